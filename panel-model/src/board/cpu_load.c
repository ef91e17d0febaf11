#include "board/cpu_load.h"

#include <math.h>

/* A step runs on a little after its last line, and an interrupt takes a moment to reach the next
 * step. Up to so many instructions count as the controller's for each. */
#define STEP_EDGE_INSTRUCTIONS 200U

void cpu_load_init(struct cpu_load *load)
{
    *load = (struct cpu_load){
        .first_frame = -1, .last_frame = -1, .least_slack_ns = NAN, .needed_mips = NAN};
}

void cpu_load_wake(struct cpu_load *load, struct cpu_moment now)
{
    if (!load->is_waking ||
        now.instructions - load->last_wake.instructions > STEP_EDGE_INSTRUCTIONS) {
        load->last_wake = now;
        load->is_waking = true;
    }
}

static double mips_between(struct cpu_moment from, struct cpu_moment to)
{
    return to.time_ns > from.time_ns ? 1e3 * (double)(to.instructions - from.instructions) /
                                           (double)(to.time_ns - from.time_ns)
                                     : NAN;
}

/* A main loop that steps early wakes for every line, so the recent wakes reach only a few lines
 * back. A slower CPU would fall behind over the whole scan. */
static void keep_wake(struct cpu_load *load, struct cpu_moment wake)
{
    if (!(mips_between(load->busy_since, wake) > load->needed_mips)) {
        load->busy_since = wake;
    }
    load->wakes[load->wake_count++ % CPU_LOAD_WAKES] = wake;
}

static void count_up_to_line(struct cpu_load *load, struct cpu_moment now)
{
    if (load->is_waking) {
        const uint64_t between = load->last_wake.instructions - load->counted;

        load->instructions += between < STEP_EDGE_INSTRUCTIONS ? between : STEP_EDGE_INSTRUCTIONS;
        keep_wake(load, (struct cpu_moment){load->last_wake.time_ns, load->instructions});
        load->counted = load->last_wake.instructions;
        load->is_waking = false;
    }
    load->instructions += now.instructions - load->counted;
    load->counted = now.instructions;
}

void cpu_load_frame(struct cpu_load *load, int64_t frame, uint64_t instructions)
{
    if (load->first_frame < 0) {
        load->first_frame = frame;
        load->first_instructions = instructions;
    }
    load->last_frame = frame;
    load->last_instructions = instructions;
}

/* Finds the speed that this line needs. Work that the controller began at a wake could not have
 * begun sooner, so all its instructions from that wake until now must fit between the wake and the
 * line's deadline. Each recent wake gives such a bound, and the highest counts. */
void cpu_load_line(struct cpu_load *load, struct cpu_moment now, uint64_t deadline_ns)
{
    count_up_to_line(load, now);
    load->least_slack_ns = fmin(load->least_slack_ns, (double)(int64_t)(deadline_ns - now.time_ns));

    const struct cpu_moment due = {deadline_ns, load->instructions};

    for (uint64_t index = 0; index < CPU_LOAD_WAKES && index < load->wake_count; index++) {
        load->needed_mips = fmax(load->needed_mips, mips_between(load->wakes[index], due));
    }
    if (load->wake_count > 0) {
        load->needed_mips = fmax(load->needed_mips, mips_between(load->busy_since, due));
    }
}

void cpu_load_conclude(const struct cpu_load *load, double subpixels, struct panel_results *results)
{
    struct panel_figures *figures = &results->figures;

    if (load->last_frame > load->first_frame) {
        figures->instructions_per_subpixel =
            (double)(load->last_instructions - load->first_instructions) /
            (double)(load->last_frame - load->first_frame) / subpixels;
    }
    figures->worst_slack_us = load->least_slack_ns * 1e-3;
    /* After an underrun the firmware has skipped work, so the speed found would be too low. */
    figures->min_cpu_mips = results->underruns.count ? NAN : ceil(load->needed_mips);
}
