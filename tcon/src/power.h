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
    uint32_t rail;     /* the rail that this stage switches or waits for */
    uint32_t pins;     /* the last pin word that the port accepted */
    uint32_t refusals; /* how often the port has refused the present pin change */
    bool has_begun;    /* the stage has begun, at began_ns */
    bool yields;       /* there is nothing to do until due_ns */
    bool is_held;      /* the next stage must not begin before due_ns */
    uint32_t began_ns, due_ns;
    int32_t rest_us; /* the length of POWER_REST */
    uint32_t rest_end_ns;
};

void power_start_up(struct power *power, struct levels levels);

/* Powers down after a power-up that failed. The pixels hold no charge, so there is no discharge. */
void power_start_down(struct power *power);

/* Powers down after a scan, whose queued lines run until `idle_ns`. */
void power_start_down_after_scan(struct power *power, bool is_lit, uint32_t idle_ns);

/* Does what is due. Returns false once the sequence has ended; `health` says whether it failed. */
bool power_step(struct power *power, uint32_t *due_ns);

/* Returns false if something has failed, or if an enabled rail's power-good is low in `inputs`. */
bool power_is_good(struct power *power, uint32_t inputs);

#endif
