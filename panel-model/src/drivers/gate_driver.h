/* The gate driver: two shift registers over gate lines -1 to R, and three output levels. */
#ifndef PANEL_DRIVERS_GATE_DRIVER_H
#define PANEL_DRIVERS_GATE_DRIVER_H

#include "drivers/monitor.h"
#include "solver/array.h"

#define GATE_MAX_TOKENS 16U /* of each kind; more are dropped */
#define GATE_MAX_CHANGES (4 * GATE_MAX_TOKENS)

/* The stages that hold a token, the furthest on first. Stage n drives gate line n, unless the
 * driver scans up. */
struct tokens {
    int32_t lines[GATE_MAX_TOKENS];
    uint32_t count;
};

struct gate_level {
    float volts; /* above the off level */
    bool on;
};

struct gate_driver {
    struct monitor *monitor;
    const struct panel_gate_driver *part;
    int32_t rows;
    uint32_t start_clocks; /* in a row that have seen STV */
    float swing_v, dip_v;
    uint64_t line_ns;
    struct tokens on, dip;
    bool enabled;
    bool clocked;
    uint64_t clock_ns, enable_ns;
    struct gate_level levels[PANEL_MAX_HEIGHT + 2]; /* from line -1 */
    int32_t active[2 * GATE_MAX_TOKENS];            /* lines that are not at the off level */
    uint32_t active_count;
};

/* A rising clock edge, with the pins as they are after it. */
void gate_driver_clock(struct gate_driver *driver, uint32_t pins);
void gate_driver_enable(struct gate_driver *driver, bool enabled);

/* Brings the outputs into line with the tokens, and returns how many changed. */
uint32_t gate_driver_update(struct gate_driver *driver, struct gate_change *changes);

bool gate_driver_has_token(const struct gate_driver *driver, int32_t stage);

/* As when its supply goes. */
void gate_driver_clear(struct gate_driver *driver);

#endif
