/* The oscillating signals over time, for the trace. The solver does not need their edges. */
#ifndef PANEL_DRIVERS_OSCILLATOR_TRACE_H
#define PANEL_DRIVERS_OSCILLATOR_TRACE_H

#include "drivers/gray_scale.h"
#include "drivers/monitor.h"

struct oscillator_trace {
    uint8_t ticks[WAVEFORM_MAX_SEGMENTS]; /* the signals that are high in each */
    uint32_t tick_count;                  /* 0: there is nothing to trace */
    double tick_ns;
    uint64_t start_ns; /* of the first period */
    uint64_t done_ns;  /* the trace is complete up to here */
    bool is_running;
};

void oscillator_trace_load(struct oscillator_trace *trace, const struct panel_source_driver *driver,
                           const struct analog_levels *levels);

/* A period starts with each new output. */
void oscillator_trace_restart(struct oscillator_trace *trace, struct monitor *monitor);
void oscillator_trace_stop(struct oscillator_trace *trace, struct monitor *monitor);

/* Traces the edges up to the monitor's time. The other wires have stood at `pins` and `bus`. */
void oscillator_trace_catch_up(struct oscillator_trace *trace, struct monitor *monitor,
                               uint32_t pins, uint64_t bus);

#endif
