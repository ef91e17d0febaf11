/* The source driver's digital side: a shift register and a latch. */
#ifndef PANEL_DRIVERS_SOURCE_DRIVER_H
#define PANEL_DRIVERS_SOURCE_DRIVER_H

#include <tconsim/registers.h>

#include "drivers/monitor.h"

struct source_driver {
    struct monitor *monitor;
    uint32_t outputs;
    uint32_t taken;      /* codes since the start pulse */
    bool started;        /* and not yet latched */
    bool start_was_high; /* at the last clock */
    uint16_t shifted[3 * PANEL_MAX_WIDTH];
    uint16_t latched[3 * PANEL_MAX_WIDTH];
};

/* A rising clock edge on the data bus. */
void source_driver_clock(struct source_driver *driver, uint32_t bus);

/* A whole load from the sequencer, which shifts a pixel, three codes, at each clock. `codes` holds
 * source_load_bytes of them. */
void source_driver_burst(struct source_driver *driver, const struct tcon_load_descriptor *load,
                         const uint8_t *codes, uint32_t outputs, uint32_t start_clocks);
uint32_t source_load_bytes(const struct tcon_load_descriptor *load, uint32_t outputs);

void source_driver_latch(struct source_driver *driver, bool inverted);

#endif
