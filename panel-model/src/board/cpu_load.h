/* How hard the firmware works, from its instruction count and its lines' deadlines. */
#ifndef PANEL_BOARD_CPU_LOAD_H
#define PANEL_BOARD_CPU_LOAD_H

#include <tconsim/panel_results.h>

#define CPU_LOAD_WAKES 16U

struct cpu_moment {
    uint64_t time_ns, instructions;
};

struct cpu_load {
    struct cpu_moment wakes[CPU_LOAD_WAKES];
    uint64_t wake_count;
    /* The first and the latest frame that began. */
    int64_t first_frame, last_frame;
    uint64_t first_instructions, last_instructions;
    double least_slack_ns, needed_mips;
};

void cpu_load_init(struct cpu_load *load);
void cpu_load_wake(struct cpu_load *load, struct cpu_moment now);
void cpu_load_frame(struct cpu_load *load, int64_t frame, uint64_t instructions);
void cpu_load_line(struct cpu_load *load, struct cpu_moment now, uint64_t deadline_ns);
void cpu_load_conclude(const struct cpu_load *load, double subpixels,
                       struct panel_results *results);

#endif
