/* The power sequences, as a state machine that never waits: it says when to call it again.
 *
 *     up:    for VDD, AVDD, VGL, VGH:  RAIL_ON -> RAIL_RISING -> RAIL_DELAY
 *            and before AVDD's delay:  LEVELS_LOAD -> LEVELS_LOADED
 *     down:  BACKLIGHT_OFF -> BACKLIGHT_DELAY -> DISCHARGE -> REST
 *            for VGH, VGL, AVDD, VDD:  RAIL_OFF -> RAIL_FALLING -> REST
 *
 * A failure ends the way up. The way down goes on after any failure but one: a rail that the port
 * will not cut. The rails below it then stay on, since the drivers would latch up without them. */
#ifndef TCON_POWER_H
#define TCON_POWER_H

#include "levels.h"

enum power_stage {
    POWER_IDLE,
    POWER_RAIL_ON,
    POWER_RAIL_RISING,
    POWER_LEVELS_LOAD,
    POWER_LEVELS_LOADED,
    POWER_RAIL_DELAY,
    POWER_BACKLIGHT_OFF,
    POWER_BACKLIGHT_DELAY,
    POWER_DISCHARGE,
    POWER_RAIL_OFF,
    POWER_RAIL_FALLING,
    POWER_REST_BEGINS,
    POWER_REST,
};

struct power {
    const struct tcon_config *config;
    struct health *health;
    struct levels levels;
    enum power_stage stage;
    uint32_t rail;     /* that the stage concerns */
    uint32_t pins;     /* that the port has taken */
    uint32_t refusals; /* of the present pin change */
    bool has_begun;    /* the stage, at began_ns */
    bool yields;       /* until due_ns */
    bool is_held;      /* the next stage must not begin before due_ns */
    uint32_t began_ns, due_ns;
    int32_t rest_us;
    uint32_t rest_end_ns;
};

void power_start_up(struct power *power, struct levels levels);

/* After a power-up that failed: the pixels hold no charge. */
void power_start_down(struct power *power);

/* After a scan, whose lines run until `idle_ns`. */
void power_start_down_after_scan(struct power *power, bool is_lit, uint32_t idle_ns);

/* False: the sequence has ended, and the health says how. */
bool power_step(struct power *power, uint32_t *due_ns);

/* False: something has failed, or one of the enabled rails is not good in `inputs`. */
bool power_is_good(struct power *power, uint32_t inputs);

#endif
