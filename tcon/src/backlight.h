/* The backlight's enable pin, which is high only while the glass holds valid data. */
#ifndef TCON_BACKLIGHT_H
#define TCON_BACKLIGHT_H

#include <tconsim/tcon_config.h>

enum backlight_state {
    BACKLIGHT_WAITING, /* for a whole frame on the glass */
    BACKLIGHT_DUE,     /* at time_ns */
    BACKLIGHT_LIT,
    BACKLIGHT_UNWANTED, /* it goes off with the next line */
    BACKLIGHT_DARK,     /* since time_ns */
};

struct backlight {
    const struct tcon_config *config;
    enum backlight_state state;
    uint32_t time_ns;
    bool is_lit; /* in the lines that are queued from now on */
};

/* A whole frame will be on the glass at `end_ns`. */
void backlight_after_frame(struct backlight *backlight, uint32_t end_ns);

/* Before an even frame whose first line starts at `start_ns`. */
void backlight_before_pair(struct backlight *backlight, uint32_t start_ns);

/* Returns the pin for a line that starts then. */
uint32_t backlight_pin(struct backlight *backlight, uint32_t start_ns);

/* Asks for the dark, and returns whether it will have lasted for the configured delay by then. */
bool backlight_put_out(struct backlight *backlight, uint32_t time_ns);

#endif
