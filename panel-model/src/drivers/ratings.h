/* The driver ICs' limits on times and voltages. */
#ifndef PANEL_DRIVERS_RATINGS_H
#define PANEL_DRIVERS_RATINGS_H

#include "drivers/clock_watch.h"
#include "solver/array.h"

struct ratings {
    const struct panel_setup *setup;
    struct monitor *monitor;
    struct clock_watch bus_clock, latch, gate_clock, enable;
    double lowest_v, highest_v; /* of the source outputs, against ground */
};

void ratings_init(struct ratings *ratings, const struct panel_setup *setup,
                  struct monitor *monitor);

/* These act at the monitor's time. */
void ratings_note_pins(struct ratings *ratings, uint32_t before, uint32_t pins);
void ratings_note_bus(struct ratings *ratings, uint64_t before, uint64_t bus);
void ratings_note_levels(struct ratings *ratings, const struct waveform *waveform, float offset_v);

/* Called as a token enters the gate driver, so that a capture of any one frame shows these. */
void ratings_check_voltages(const struct ratings *ratings, float dip_v);

#endif
