/* The display module behind its connector: pins in, and the driver ICs and glass respond. */
#ifndef PANEL_DRIVERS_MODULE_H
#define PANEL_DRIVERS_MODULE_H

#include "drivers/gate_driver.h"
#include "drivers/glass_watch.h"
#include "drivers/gray_scale.h"
#include "drivers/oscillator_trace.h"
#include "drivers/ratings.h"
#include "drivers/settling.h"
#include "drivers/source_driver.h"
#include "drivers/supplies.h"
#include "meter/scans.h"

struct module {
    const struct panel_setup *setup;
    struct monitor *monitor;
    struct array *array;
    struct meter *meter;
    uint32_t pins;
    uint64_t bus, bus_wires;
    uint64_t latch_rose_ns, latch_fell_ns;
    struct ratings ratings;
    struct supplies supplies;
    struct source_driver source;
    struct gate_driver gate;
    struct glass_watch watch;
    struct analog_levels staged;
    struct waveform waveform;
    struct oscillator_trace oscillator;
    struct settling settling;
    bool has_levels;
    float vcom_v, common_swing_v, offset_v;
    float latched_offset_v;
    float brightness;
    bool driving; /* the drivers have done something, so the array's time runs */
    bool has_latched;
    bool latched_since_pulse;
    bool first_line_negative;
    bool all_on;
    uint64_t all_on_ns;
};

void module_init(struct module *module, const struct panel_setup *setup, struct monitor *monitor,
                 struct array *array, struct meter *meter);

/* These act at the monitor's time. */
void module_set_pins(struct module *module, uint32_t pins);
void module_set_bus(struct module *module, uint64_t bus);
void module_shift(struct module *module, const struct burst *burst); /* which has just ended */
void module_set_brightness(struct module *module, float brightness); /* 0 to 1 */

/* Brings the array up to the monitor's time. */
void module_catch_up(struct module *module);

#endif
