/* What the backlight has given, as a mean for each frame and from moment to moment. */
#ifndef PANEL_METER_BACKLIGHT_H
#define PANEL_METER_BACKLIGHT_H

#include <stdbool.h>
#include <stdint.h>

#define BACKLIGHT_EDGES 65536U /* two frames of pulses at up to 1 MHz */

struct backlight_edge {
    uint64_t time_ns;
    float level; /* from then on, from 0 to 1 */
};

/* All 0 is a backlight that has never been lit. */
struct backlight {
    bool is_lit, has_been_lit;
    float brightness; /* what it gives while it is lit */
    uint64_t mean_since_ns, summed_until_ns;
    double lit_ns; /* the level's integral between those two */
    uint64_t newest;
    struct backlight_edge edges[BACKLIGHT_EDGES]; /* a ring */
};

struct backlight_sample {
    float mean, least, most;
};

void backlight_set(struct backlight *backlight, uint64_t now_ns, bool is_lit, float brightness);

/* The mean level since the last call. */
float backlight_take_mean(struct backlight *backlight, uint64_t now_ns);

/* Leaves the light so far out of the next mean, if the backlight is off by now. */
void backlight_drop_if_off(struct backlight *backlight);

/* The level around `count` evenly spaced moments. */
void backlight_sample(const struct backlight *backlight, double start_ns, double interval_ns,
                      uint32_t count, struct backlight_sample *samples);

#endif
