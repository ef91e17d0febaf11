#include "drivers/clock_watch.h"

#include <math.h>

/* Times are whole nanoseconds, so an edge may seem early by anything less than one. */
#define EARLY_NS 0.999

static bool is_early(const struct clock_watch *watch, double earliest_ns,
                     enum panel_violation violation)
{
    const bool early = earliest_ns - (double)watch->monitor->now_ns > EARLY_NS;

    if (early) {
        monitor_violation(watch->monitor, violation);
    }
    return early;
}

/* What each period lacks is carried on, so a clock that is fast by less than 1 ns shows too. */
static void note_active_edge(struct clock_watch *watch, double now_ns)
{
    const struct panel_clock_limits *limits = watch->limits;

    if (limits->max_hz > 0) {
        const bool early = is_early(watch, watch->active_ns, watch->too_fast);

        watch->active_ns = (early ? now_ns : fmax(watch->active_ns, now_ns)) + 1e9 / limits->max_hz;
    }
    is_early(watch, watch->setup_end_ns, watch->setup);
    watch->hold_end_ns = now_ns + 1e9 * limits->hold_s;
}

void clock_watch_note(struct clock_watch *watch, struct clock_event event)
{
    const double now_ns = (double)watch->monitor->now_ns;

    if (event.edge) {
        is_early(watch, watch->edge_ns, watch->too_narrow);
        watch->edge_ns = now_ns + 1e9 * watch->limits->min_width_s;
    }
    if (event.data) {
        watch->setup_end_ns = now_ns + 1e9 * watch->limits->setup_s;
    }
    if (event.edge && event.is_active) {
        note_active_edge(watch, now_ns);
    }
    if (event.data) {
        is_early(watch, watch->hold_end_ns, watch->hold);
    }
}

void clock_watch_note_even(const struct clock_watch *watch, double half_period_ns)
{
    const struct panel_clock_limits *limits = watch->limits;
    const double least_s[] = {limits->max_hz > 0 ? 0.5 / limits->max_hz : 0, limits->min_width_s,
                              limits->setup_s, limits->hold_s};
    const enum panel_violation violations[] = {watch->too_fast, watch->too_narrow, watch->setup,
                                               watch->hold};

    for (size_t index = 0; index < sizeof least_s / sizeof *least_s; index++) {
        if (half_period_ns < 1e9 * least_s[index]) {
            monitor_violation(watch->monitor, violations[index]);
        }
    }
}
