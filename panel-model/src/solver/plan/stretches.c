#include "solver/plan/stretches.h"

#include <math.h>

#define SMALLEST_DECAY 0.05 /* anchors are divided by it */

/* The crystal turns fastest just after it is written, so its steps grow. The first takes this share
 * of the relax time, over the number of steps. */
#define FIRST_TILT_STEP 0.36
#define LEAST_TILT_GROWTH 1.7
#define FINE_TILT_STEPS 6U  /* times as many */
#define FAST_LEAK_STEPS 4.0 /* for a pixel that has just been written, and may drain at once */

/* The factor by which each of so many steps exceeds the last, if they make `total` first steps. */
static double growth_for(double total, uint32_t steps)
{
    double growth = pow(total, 1.0 / (steps - 1));

    for (int round = 0; round < 4; round++) { /* Newton's method, from above */
        double sum = 0;
        double slope = 0;

        for (uint32_t done = 0; done < steps; done++) {
            slope = slope * growth + sum;
            sum = sum * growth + 1;
        }
        growth -= (sum - total) / slope;
    }
    return growth;
}

static void plan_tilt_steps(const struct planner *planner, struct stretch *stretch)
{
    const struct constants *constants = planner->constants;
    const double relax_times = stretch->duration_us / constants->relax_us;
    const bool drains = planner->range.leak == LEAK_CHANNEL && !stretch->follows;
    double steps = fmin(constants->tilt_steps,
                        ceil(2 * relax_times * constants->tilt_steps / FIRST_TILT_STEP));
    double sum = 0;

    if (stretch->follows && planner->range.leak == LEAK_CHANNEL) { /* its fastest turning is over */
        steps = fmin(steps, ceil(relax_times / FIRST_TILT_STEP));
    }
    steps = fmax(steps, drains ? FAST_LEAK_STEPS : 1) * (constants->fine ? FINE_TILT_STEPS : 1);
    stretch->steps = (uint32_t)steps;
    stretch->growth = 1;
    if (steps > 1) {
        const double firsts = fmax(relax_times / FIRST_TILT_STEP, drains ? 8 : LEAST_TILT_GROWTH);

        stretch->growth = (float)growth_for(steps * firsts, stretch->steps);
    }
    for (uint32_t done = 0; done < stretch->steps; done++) {
        sum = sum * stretch->growth + 1;
    }
    stretch->first_share = (float)(1 / sum);
}

/* The crystal ends at the tilt of the stretch's last part, which may lie off its mean. */
static void plan_trend(const struct planner *planner, struct stretch *stretch)
{
    const double duration_us = stretch->held_us;
    const double passed = fmin(duration_us / planner->constants->leak_us, 1);

    if (duration_us > 3 * planner->constants->memory_us) {
        stretch->trend_gain =
            (float)(duration_us / (duration_us / 2 - planner->constants->memory_us));
    }
    stretch->decay_trend = (float)(-planner->epoch.left * passed * (1 + passed / 2));
}

static struct stretch end_stretch(struct planner *planner, int32_t row, const struct hold_end *hold)
{
    struct stretch stretch = holds_end_stretch(&planner->holds, row, planner->queue.now_ns, hold);

    stretch.instant = stretch.held_us <= 1e-3 * planner->epoch.age_us || stretch.held_us < 1e-4F;
    stretch.gate_off_v = planner_gate_v(planner, 0);
    if (planner->constants->full) {
        plan_tilt_steps(planner, &stretch);
        plan_trend(planner, &stretch);
    }
    return stretch;
}

struct op *stretches_end_hold(struct planner *planner, enum op_kind kind, int32_t row)
{
    const double now_ns = planner->queue.now_ns;
    const double duration_us = (now_ns - planner->holds.rows[row].hold_start_ns) * 1e-3;
    const double retention_us = planner->constants->retention_us;
    void *input = NULL;
    struct op *op = queue_add(&planner->queue, kind, planner->constants->columns, &input);
    struct ending *ending = kind == OP_SELECT ? &op->select.ending : &op->soak.ending;

    op->row = planner_row(planner, row);
    ending->hold = (struct hold_end){
        .duration_us = (float)duration_us,
        .ion_share = retention_us > 0 ? (float)-expm1(-duration_us / retention_us) : 0};
    planner->listener.describe(planner->listener.context, (uint32_t)row, &ending->hold, input);
    ending->stretch = end_stretch(planner, row, &ending->hold);
    holds_start(&planner->holds, row, now_ns);
    return op;
}

void stretches_start_epoch(struct planner *planner, bool cuts)
{
    for (int32_t row = 0; row < (int32_t)planner->constants->rows; row++) {
        if (seats_of_row(&planner->seats, row) != NO_SEAT) {
            continue;
        }
        if (cuts) {
            struct op *op = planner_add_row_op(planner, OP_CUT, row);

            op->cut = end_stretch(planner, row, NULL);
        } else {
            planner_add_row_op(planner, OP_REBASE, row)->rebase.held_us =
                (float)((planner->queue.now_ns - planner->holds.rows[row].held_since_ns) * 1e-3);
        }
    }
    queue_add(&planner->queue, OP_EPOCH, 0, NULL)->epoch = epoch_decay(&planner->epoch);
    epoch_restart(&planner->epoch);
}

void stretches_keep_up(struct planner *planner)
{
    if (planner->epoch.left < SMALLEST_DECAY ||
        planner->epoch.age_us > planner->range.longest_epoch_us) {
        stretches_start_epoch(planner, planner->range.cuts_holds);
    }
    const float share = epoch_take_leak_share(&planner->epoch, planner->constants);

    for (int32_t row = 0; share > 0 && row < (int32_t)planner->constants->rows; row++) {
        if (seats_of_row(&planner->seats, row) == NO_SEAT) {
            planner_add_row_op(planner, OP_SHARE_LEAK, row)->share_leak.share = share;
        }
    }
}
