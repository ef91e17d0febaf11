/* The source driver's digital side: a shift register and a latch. */
#ifndef PANEL_DRIVERS_SOURCE_DRIVER_H
#define PANEL_DRIVERS_SOURCE_DRIVER_H

#include "drivers/burst.h"
#include "drivers/monitor.h"

struct source_driver {
    struct monitor *monitor;
    struct panel_source_bus bus;
    uint32_t outputs, shift_group;
    uint32_t clocks;                       /* since the first edge that saw the start pulse */
    uint32_t taken;                        /* codes since then */
    bool started;                          /* and not yet latched */
    bool start_was_high;                   /* at the last clock */
    uint16_t shifted[3 * PANEL_MAX_WIDTH]; /* in the order in which they came */
    uint16_t latched[3 * PANEL_MAX_WIDTH]; /* by output */
};

void source_driver_init(struct source_driver *driver, const struct panel_setup *setup,
                        struct monitor *monitor);

/* The clock's active edge. */
void source_driver_clock(struct source_driver *driver, uint64_t bus, bool latch_is_high);

/* A whole load from the sequencer. `latch_was_high` is LD as the load began. */
void source_driver_burst(struct source_driver *driver, const struct burst *burst,
                         bool latch_was_high);

void source_driver_latch(struct source_driver *driver, bool inverted);

#endif
