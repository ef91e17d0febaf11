/* How hard the firmware works, from its instruction count and its lines' deadlines. The controller
 * works in steps, each from a wake to the last line that it queues. What runs between those steps
 * is the application's. */
#ifndef PANEL_BOARD_CPU_LOAD_H
#define PANEL_BOARD_CPU_LOAD_H

#include <tconsim/panel_results.h>

#define CPU_LOAD_WAKES 16U

struct cpu_moment {
    uint64_t time_ns, instructions;
};

struct cpu_load {
    struct cpu_moment wakes[CPU_LOAD_WAKES]; /* with the controller's instructions alone */
    uint64_t wake_count;
    struct cpu_moment busy_since; /* the wake since which a CPU of needed_mips has had no rest */
    struct cpu_moment last_wake;
    bool is_waking;        /* no line has followed that wake yet */
    uint64_t instructions; /* the controller's, */
    uint64_t counted;      /* up to this count of all instructions */
    /* The first and the latest frame that began. */
    int64_t first_frame, last_frame;
    uint64_t first_instructions, last_instructions;
    double least_slack_ns, needed_mips;
};

void cpu_load_init(struct cpu_load *load);

/* The timer has fired, or the firmware has read its inputs, as a controller does first in a step.
 */
void cpu_load_wake(struct cpu_load *load, struct cpu_moment now);
void cpu_load_frame(struct cpu_load *load, int64_t frame, uint64_t instructions);
void cpu_load_line(struct cpu_load *load, struct cpu_moment now, uint64_t deadline_ns);
void cpu_load_conclude(const struct cpu_load *load, double subpixels,
                       struct panel_results *results);

#endif
