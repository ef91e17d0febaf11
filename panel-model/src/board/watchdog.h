/* Decides that a firmware has hung, from panel time and instructions alone. */
#ifndef PANEL_BOARD_WATCHDOG_H
#define PANEL_BOARD_WATCHDOG_H

#include <tconsim/panel_results.h>

#define WATCHDOG_PERIOD_NS 10000000U

struct watchdog {
    double instruction_limit;
    uint64_t start_limit_ns, stop_limit_ns;
    uint64_t stop_asked_ns; /* 0: not yet */
    uint64_t accesses;      /* to registers, since the last progress */
    uint64_t instructions;  /* at the last check that found progress */
    bool progressed;
    bool allows_sleep;
};

void watchdog_init(struct watchdog *watchdog, const struct panel_setup *setup);

/* The firmware has switched the panel off, and may mean to show frame 0 only after a sleep. */
void watchdog_allow_sleep(struct watchdog *watchdog);

/* PANEL_RUNNING, or why not. */
enum panel_outcome watchdog_check(struct watchdog *watchdog, uint64_t now_ns, uint64_t instructions,
                                  bool started);

#endif
