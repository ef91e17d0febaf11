/* The held rows: where their holds and stretches start and end, and how they decay through r_off.
 */
#include <math.h>

#include "array/array_private.h"

#define LEAK_SHARED 1e-5
#define MOST_SHARES_IN_FRAME (100 / 3.0)

/* The crystal turns fastest just after it is written, so its steps grow. The first takes this share
 * of the relax time, over the number of steps. */
#define FIRST_TILT_STEP 0.36
#define LEAST_TILT_GROWTH 1.7
#define FINE_TILT_STEPS 6U  /* times as many */
#define FAST_LEAK_STEPS 4.0 /* for a pixel that has just been written, and may drain at once */

void array_start_hold(struct array *array, int32_t row)
{
    struct row_plan *plan = &array->rows[row];

    plan->hold_start_ns = plan->stretch_start_ns = plan->held_since_ns = array->solved_ns;
    plan->is_cut = false;
}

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

static void plan_tilt_steps(const struct array *array, struct stretch *stretch)
{
    const struct constants *constants = &array->constants;
    const double relax_times = stretch->duration_us / constants->relax_us;
    const bool drains = stretch->leak == LEAK_CHANNEL && !stretch->follows;
    double steps = fmin(constants->tilt_steps,
                        ceil(2 * relax_times * constants->tilt_steps / FIRST_TILT_STEP));
    double sum = 0;

    if (stretch->follows && stretch->leak == LEAK_CHANNEL) { /* its fastest turning is over */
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
static void plan_trend(const struct array *array, struct stretch *stretch)
{
    const double duration_us = stretch->held_us;
    const double passed = fmin(duration_us / array->constants.leak_us, 1);

    if (duration_us > 3 * array->memory_us) {
        stretch->trend_gain = (float)(duration_us / (duration_us / 2 - array->memory_us));
    }
    stretch->decay_trend = (float)(-array->decay_left * passed * (1 + passed / 2));
}

static void end_stretch(struct array *array, struct op_row *op)
{
    struct row_plan *plan = &array->rows[op->row];
    struct stretch *stretch = &op->stretch;
    const struct panel_span *logged_rows = &array->constants.spot.down.span;

    stretch->duration_us = (float)((array->solved_ns - plan->stretch_start_ns) * 1e-3);
    stretch->held_us = (float)((array->solved_ns - plan->held_since_ns) * 1e-3);
    stretch->instant = stretch->held_us <= 1e-3 * array->epoch_us || stretch->held_us < 1e-4F;
    stretch->follows = plan->is_cut;
    stretch->gate_off_v = array_gate_v(array, 0);
    if (array->constants.full) {
        plan_tilt_steps(array, stretch);
        plan_trend(array, stretch);
    }
    if ((uint32_t)op->row - logged_rows->first < logged_rows->count) {
        const double end_ns = op->hold.flags & HOLD_METERED
                                  ? 1e3 * op->hold.frame_us
                                  : array->solved_ns - plan->log_origin_ns;
        const double start_ns = fmin(plan->stretch_start_ns - plan->log_origin_ns, end_ns);

        stretch->log_since = (float)((plan->logged_ns - plan->log_origin_ns) * array->log.per_ns);
        stretch->log_start = (float)(start_ns * array->log.per_ns);
        stretch->log_end = (float)(end_ns * array->log.per_ns);
        stretch->log_page = plan->log_page;
    }
    if (op->hold.flags & HOLD_METERED) {
        plan->log_origin_ns = array->solved_ns;
        plan->log_page ^= 1;
    }
    plan->stretch_start_ns = plan->held_since_ns = plan->logged_ns = array->solved_ns;
}

struct op_row *array_end_hold(struct array *array, enum op_kind kind, int32_t row)
{
    void *input = NULL;
    struct op_row *op = array_add_row_op(array, kind, row, &input);
    const double duration_us = (array->solved_ns - array->rows[row].hold_start_ns) * 1e-3;

    op->hold.duration_us = (float)duration_us;
    op->hold.ion_share =
        array->retention_us > 0 ? (float)-expm1(-duration_us / array->retention_us) : 0;
    array->listener.describe(array->listener.context, (uint32_t)row, &op->hold, input);
    end_stretch(array, op);
    array_start_hold(array, row);
    return op;
}

void array_start_epoch(struct array *array, bool cuts)
{
    double last_since_ns = 0;
    bool last_was_cut = false;

    for (int32_t row = 0; row < (int32_t)array->constants.rows; row++) {
        struct row_plan *plan = &array->rows[row];

        if (plan->seat != NO_SEAT) {
            continue;
        }
        if (cuts) {
            struct op_row *op = array_add_row_op(array, OP_CUT, row, NULL);

            op->stretch.like_last =
                plan->held_since_ns == last_since_ns && plan->is_cut && last_was_cut;
            last_since_ns = plan->held_since_ns;
            last_was_cut = plan->is_cut;
            end_stretch(array, op);
            plan->is_cut = plan->stretch_start_ns > plan->hold_start_ns;
        } else {
            array_add_row_op(array, OP_REBASE, row, NULL)->elapsed_us =
                (float)((array->solved_ns - plan->held_since_ns) * 1e-3);
        }
    }
    array_add_row_op(array, OP_EPOCH, 0, NULL)->ledger_page = NO_PAGE;
    array->decay_left = 1;
    array->decay_integral_us = 0;
    array->decay_square_integral_us = 0;
    array->epoch_us = 0;
}

void array_leak(struct array *array, struct op_step *step, double duration_us)
{
    const struct constants *constants = &array->constants;
    const double gone = -expm1(-duration_us / constants->leak_us);
    const double integral_us = array->decay_left * gone * constants->leak_us;
    const double stable_us = 0.5 * array_floating_leak_us(array);

    array->decay_integral_us += integral_us;
    array->decay_square_integral_us += integral_us * array->decay_left * (1 - gone / 2);
    array->decay_left *= 1 - gone;
    array->epoch_us += duration_us;
    step->leak_share =
        (float)-expm1(-duration_us / constants->leak_us * (1 + 2 * constants->vertical_share));
    step->leak_pf = duration_us < NEGLIGIBLE_LEAK * array_floating_leak_us(array)
                        ? 0
                        : (float)(fmin(duration_us, stable_us) / constants->off_mohm);
    step->recent_share =
        (float)(duration_us /
                (array->memory_us +
                 duration_us * (1 - 1 / (2 + duration_us / (array->memory_us + 1e-9)))));
    step->decay_mean = (float)(integral_us / duration_us);
    step->decay_left = (float)array->decay_left;
}

/* A leaking row drags its neighbours along. That is slow and small, so it is caught up with
 * whenever it could have come to LEAK_SHARED of a pixel's voltage, but only so often in a frame. */
void array_share_leakage(struct array *array, double duration_us)
{
    const struct constants *constants = &array->constants;

    array->unshared_leak_us += duration_us;

    const double share =
        constants->vertical_share * fmin(array->unshared_leak_us / constants->leak_us, 1);

    if (!constants->fine || share < LEAK_SHARED ||
        array->unshared_leak_us < array->frame_us / MOST_SHARES_IN_FRAME) {
        return;
    }
    for (int32_t row = 0; row < (int32_t)constants->rows; row++) {
        if (array->rows[row].seat == NO_SEAT) {
            array_add_row_op(array, OP_SHARE_LEAK, row, NULL)->share = (float)share;
        }
    }
    array->unshared_leak_us = 0;
}
