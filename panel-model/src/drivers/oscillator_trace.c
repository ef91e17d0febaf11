#include "drivers/oscillator_trace.h"

#include <math.h>

void oscillator_trace_load(struct oscillator_trace *trace, const struct panel_source_driver *driver,
                           const struct analog_levels *levels)
{
    const uint32_t count = (1U << driver->bits) / (driver->reference_count - 1);

    trace->tick_ns = (double)levels->oscillator_period_ns / count;
    /* The trace's unit of time is the nanosecond. */
    trace->tick_count = driver->oscillating && trace->tick_ns >= 1 ? count : 0;
    for (uint32_t tick = 0; tick < trace->tick_count; tick++) {
        trace->ticks[tick] = (uint8_t)(levels->ticks[tick] % count);
    }
}

void oscillator_trace_restart(struct oscillator_trace *trace, struct monitor *monitor)
{
    trace->start_ns = monitor->now_ns;
    trace->is_running = trace->tick_count > 0;
    monitor->oscillator = trace->is_running ? trace->ticks[0] : 0;
}

void oscillator_trace_stop(struct oscillator_trace *trace, struct monitor *monitor)
{
    trace->is_running = false;
    monitor->oscillator = 0;
}

/* The last tick that starts, to the nearest nanosecond, by then. */
static uint64_t tick_at(const struct oscillator_trace *trace, uint64_t time_ns)
{
    return (uint64_t)ceil(((double)(time_ns - trace->start_ns) + 0.5) / trace->tick_ns) - 1;
}

void oscillator_trace_catch_up(struct oscillator_trace *trace, struct monitor *monitor,
                               uint32_t pins, uint64_t bus)
{
    if (trace->is_running && monitor->tracing) {
        const uint64_t last = tick_at(trace, monitor->now_ns);
        /* A trace starts with a pin's edge, and has nothing from before it. */
        const uint64_t first = monitor->bus_free_ns ? tick_at(trace, trace->done_ns) + 1 : last + 1;

        for (uint64_t tick = first; tick <= last; tick++) {
            if (trace->ticks[tick % trace->tick_count] != monitor->oscillator) {
                const uint64_t since_ns = (uint64_t)llround((double)tick * trace->tick_ns);

                monitor->oscillator = trace->ticks[tick % trace->tick_count];
                monitor_trace(monitor, (struct panel_edge){trace->start_ns + since_ns, pins, bus});
            }
        }
        monitor->oscillator = trace->ticks[last % trace->tick_count];
    }
    trace->done_ns = monitor->now_ns;
}
