/* Decides that a firmware has hung, from panel time and instructions alone. */
#ifndef PANEL_BOARD_WATCHDOG_H
#define PANEL_BOARD_WATCHDOG_H

#include <tconsim/panel_results.h>

#define WATCHDOG_PERIOD_NS 10000000U

struct watchdog {
    double instruction_limit;
    uint64_t start_limit_ns, stop_limit_ns;
    uint64_t stop_asked_ns; /* when the firmware was asked to stop; 0: not yet */
    uint64_t accesses;      /* to registers, since the last progress */
    uint64_t instructions;  /* at the last check that found progress */
    bool progressed;
    bool allows_sleep;
};

void watchdog_init(struct watchdog *watchdog, const struct panel_setup *setup);

/* Extends the wait for frame 0. A firmware that has switched the panel off may be asleep on
 * purpose. */
void watchdog_allow_sleep(struct watchdog *watchdog);

/* Returns PANEL_RUNNING, or the way in which the firmware has hung. */
enum panel_outcome watchdog_check(struct watchdog *watchdog, uint64_t now_ns, uint64_t instructions,
                                  bool started);

#endif
