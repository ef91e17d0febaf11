/* Decides that a firmware has hung, or has slept for good, from panel time and instructions alone.
 */
#ifndef PANEL_BOARD_WATCHDOG_H
#define PANEL_BOARD_WATCHDOG_H

#include "board/cpu_load.h"

#define WATCHDOG_PERIOD_NS 10000000U

struct watchdog {
    double instruction_limit;
    uint64_t start_limit_ns, stop_limit_ns;
    uint64_t stop_asked_ns; /* when the firmware was asked to stop; 0: not yet */
    uint64_t accesses;      /* to registers, since the last progress */
    uint64_t instructions;  /* at the last check that found progress */
    bool progressed;
    double longest_sleep_s;   /* 0: as long as waiting is cheap */
    struct cpu_moment asleep; /* when the panel was last switched off; 0: never */
};

void watchdog_init(struct watchdog *watchdog, const struct panel_setup *setup);

/* A firmware that has switched the panel off may be asleep on purpose. It then gets longer to start
 * frame 0. */
void watchdog_begin_sleep(struct watchdog *watchdog, struct cpu_moment now);
bool watchdog_sleep_is_over(const struct watchdog *watchdog, struct cpu_moment now);

/* Returns PANEL_RUNNING, or the way in which the firmware has hung. */
enum panel_outcome watchdog_check(struct watchdog *watchdog, struct cpu_moment now, bool started);

#endif
