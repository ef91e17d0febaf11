/* One time step of a strip, put together from its parts. */
#include <string.h>

#include "solver/kernel/kernel.h"

static void kick_lines(struct strip *strip, float kick_v)
{
    EACH_COLUMN (at, strip) {
        strip->line_v[at] += kick_v * strip->exists[at];
    }
}

static void kick_pixels(struct strip *strip, const struct op_step *step)
{
    const float kick_v = step->pull_kick_v;
    const float kick_pc = kick_v * strip->constants->usual_pf;

    EACH_COLUMN (at, strip) {
        strip->pull_v[at] += kick_v;
    }
    for (uint32_t index = 0; index < step->live_count; index++) {
        struct seat *seat = &strip->seats[step->live[index].seat];

        EACH_COLUMN (at, strip) {
            seat->pixel_v[at] += kick_pc * seat->per_pixel_pf[at];
        }
    }
}

/* A row that settles does not care when its gate's push came. A settling step needs no help with
 * an edge that is whole. */
static void finish_edges(struct strip *strip, const struct live_step *live)
{
    struct seat *seat = &strip->seats[live->seat];
    const float *coming_pc = live->lagging ? seat->coming_pc : strip->zero;
    const float edge_pc = live->edge_pc;

    EACH_COLUMN (at, strip) {
        const float kick_v = (coming_pc[at] + edge_pc) * seat->per_pixel_pf[at];

        seat->pixel_v[at] += kick_v;
        seat->gained_v[at] += kick_v;
    }
}

static void step_settled_row(struct strip *strip, const struct op_step *step,
                             const struct op_settling *settling)
{
    const struct live_step *live = &step->live[0];

    if (live->lagging || (live->edge_pc != 0 && step->method != STEP_SETTLES)) {
        finish_edges(strip, live);
    }
    if (step->method == STEP_SETTLES) {
        KERNEL(settle)(strip, step, settling);
    } else {
        KERNEL(lines_step)(strip, step);
        KERNEL(crystal_feel)(strip, &strip->seats[live->seat], step->duration_us);
    }
}

/* The lines are solved without the pixels. Each row then charges from them, and sees what the rows
 * before it have drawn. Last, the lines take that load. */
static void step_by_law(struct strip *strip, const struct op_step *step)
{
    KERNEL(lines_find_free_change)(strip, step);
    memset(strip->step.load_v, 0, sizeof strip->step.load_v);
    memset(strip->step.load_mean_v, 0, sizeof strip->step.load_mean_v);
    if (step->leak == LEAK_CHANNEL) {
        KERNEL(tap_lines)(strip, step, NULL);
        KERNEL(follower_conduct)(strip, step);
    }
    for (const struct live_step *live = step->live; live < step->live + step->live_count; live++) {
        KERNEL(tap_lines)(strip, step, &live->tap);
        if (live->falling) {
            KERNEL(charge_tail)(strip, step, live);
        } else {
            KERNEL(charge_row)(strip, step, live);
        }
    }
    KERNEL(lines_move)(strip, step, KERNEL(lines_add_load)(strip, step));
}

void KERNEL(take_step)(struct strip *strip, const struct op_step *step,
                       const struct op_settling *settling)
{
    const bool tracked = strip->constants->track.track_mohm > 0;

    if (step->line_kick_v != 0) {
        kick_lines(strip, step->line_kick_v);
    }
    if (step->pull_kick_v != 0) {
        kick_pixels(strip, step);
    }
    if (tracked) {
        KERNEL(track_start_step)(strip, step);
    }
    if (step->leak >= LEAK_REVERSE) {
        memcpy(strip->before_v, strip->line_v, sizeof strip->before_v);
    }
    if (step->method == STEP_CONDUCTS) {
        step_by_law(strip, step);
    } else if (step->live_count > 0 && strip->constants->full) {
        step_settled_row(strip, step, settling);
    } else {
        KERNEL(lines_step)(strip, step);
    }
    if (step->leak >= LEAK_REVERSE) {
        KERNEL(follower_leak)(strip, step);
    }
    if (tracked) {
        KERNEL(track_end_step)(strip, step);
    }
    prefetch_rows(strip);
}
