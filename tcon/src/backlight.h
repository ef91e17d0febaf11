/* The backlight's enable pin, which is high only while the glass holds valid data. */
#ifndef TCON_BACKLIGHT_H
#define TCON_BACKLIGHT_H

#include <tconsim/tcon_config.h>

enum backlight_state {
    BACKLIGHT_WAITING, /* off, until a whole frame has been written */
    BACKLIGHT_DUE,     /* off, and turns on at time_ns */
    BACKLIGHT_LIT,
    BACKLIGHT_UNWANTED, /* turns off with the next line */
    BACKLIGHT_DARK,     /* off since time_ns */
};

struct backlight {
    const struct tcon_config *config;
    enum backlight_state state;
    uint32_t time_ns;
    bool is_lit; /* in the lines that are queued from now on */
};

/* Starts the backlight's on-delay from `end_ns`, when a whole frame will have been written. */
void backlight_after_frame(struct backlight *backlight, uint32_t end_ns);

/* Call this before each even frame, whose first line starts at `start_ns`. */
void backlight_before_pair(struct backlight *backlight, uint32_t start_ns);

/* Returns TCON_PIN_BACKLIGHT or 0, for a line that starts at `start_ns`. */
uint32_t backlight_pin(struct backlight *backlight, uint32_t start_ns);

/* Turns the backlight off from the next line on. Returns whether the scan may end at `time_ns`: the
 * backlight was not lit, or will by then have been off for backlight_off_delay_us. */
bool backlight_put_out(struct backlight *backlight, uint32_t time_ns);

#endif
