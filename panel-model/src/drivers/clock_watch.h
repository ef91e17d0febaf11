/* Times one clock or strobe, and the pins that it reads, against a driver's limits. */
#ifndef PANEL_DRIVERS_CLOCK_WATCH_H
#define PANEL_DRIVERS_CLOCK_WATCH_H

#include "drivers/monitor.h"

struct clock_watch {
    struct monitor *monitor;
    const struct panel_clock_limits *limits;
    enum panel_violation too_fast, too_narrow, setup, hold;
    /* The earliest that each may next happen. */
    double active_ns, setup_end_ns, edge_ns, hold_end_ns;
};

/* What changed at the monitor's time. */
struct clock_event {
    bool edge, is_active, data;
};

void clock_watch_note(struct clock_watch *watch, struct clock_event event);

/* An even clock, whose data change at its other edge. */
void clock_watch_note_even(const struct clock_watch *watch, double half_period_ns);

#endif
