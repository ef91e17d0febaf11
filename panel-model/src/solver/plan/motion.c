#include "solver/plan/motion.h"

/* The share of the tolerance below which a kick or a lag is left for now. */
#define NEGLIGIBLE 0.05
#define GONE_V 1e-9 /* below this a bound counts as 0, which saves working out its fading */

static double faded_v(double size_v, double duration_us, double time_us)
{
    return size_v > GONE_V ? size_v * share_left(duration_us / time_us) : 0;
}

static double lag_v(const struct drive_range *range, double gap_v, double line_us,
                    double duration_us)
{
    return gap_v > GONE_V ? gap_v * range_lag_share(range, line_us, duration_us) : 0;
}

struct unrest motion_after(const struct constants *constants, const struct drive_range *range,
                           const struct unrest *unrest, const struct census *census,
                           double duration_us)
{
    /* Neighbours that move apart load each other. */
    const double apart_us = constants->line_us * (1 + constants->mutual_pf / constants->line_pf);
    struct unrest after = {
        .line_v = faded_v(unrest->line_v, duration_us, apart_us),
        .common_v = faded_v(unrest->common_v, duration_us, constants->together_us),
        .tail_v = census->falling ? unrest->tail_v : 0,
        .edge_v = faded_v(unrest->edge_v, duration_us, constants->gate_delay_us),
    };

    if (census->on) {
        const double closed_us = greater(range->charging.opening_us - census->youngest_on_us, 0);
        const double open_us = greater(duration_us - closed_us, 0);
        const double left_v = faded_v(unrest->pixel_v, open_us, range->charging.slowest_us);
        const double new_v =
            lag_v(range, unrest->common_v, constants->together_us, duration_us) +
            lag_v(range, greater(unrest->line_v - unrest->common_v, 0), apart_us, duration_us);

        /* Behind a demux, what is left of earlier slots is other pixels' lag. */
        after.pixel_v = constants->demux > 1 && unrest->line_v >= range->swing_v
                            ? greater(left_v, new_v)
                            : left_v + new_v;
    }
    return after;
}

void motion_move_levels(struct motion *motion, const struct constants *constants,
                        const struct drive_range *range, double size_v)
{
    struct unrest *unrest = &motion->unrest;
    const double sag_share = 1 - constants->line_us / constants->together_us;

    unrest->line_v = lesser(unrest->line_v + size_v, range->swing_v);
    unrest->common_v = lesser(unrest->common_v + size_v * sag_share, range->swing_v * sag_share);
    unrest->tail_v = lesser(unrest->tail_v + size_v, range->swing_v);
    if (size_v > constants->accuracy.tolerance_v) {
        motion->quiet_us = 0;
        motion->has_settled = false;
    }
}

void motion_float_lines(struct motion *motion)
{
    motion->unrest.line_v = 0;
    motion->unrest.common_v = 0;
}

void motion_select_row(struct motion *motion, double size_v)
{
    motion->unrest.pixel_v = size_v;
    motion->quiet_us = 0;
    motion->has_settled = false;
}

/* A gate that has not quite risen falls sooner, and so lets less of the next row's data in. */
void motion_open_gate(struct motion *motion, const struct drive_range *range, double rise_v)
{
    motion->unrest.edge_v += rise_v / 2 * range->tail.constants / (1 + range->tail.constants);
}

void motion_start_fall(struct motion *motion, const struct constants *constants,
                       const struct drive_range *range, double ripple_v)
{
    struct unrest *unrest = &motion->unrest;
    const double behind_v = unrest->pixel_v + unrest->line_v + unrest->common_v + ripple_v;

    motion->fell_behind =
        behind_v * lesser(range->tail.constants, 1) > NEGLIGIBLE * constants->accuracy.tolerance_v;
    unrest->tail_v = greater(unrest->tail_v, behind_v + range->tail.kickback_v);
    unrest->line_v += range->charging.load * unrest->pixel_v; /* the pixels have drawn on it */
}

void motion_push_live_row(struct motion *motion, double size_v, bool is_delayed)
{
    motion->unrest.edge_v += is_delayed ? size_v : 0;
    motion->unrest.pixel_v += size_v;
    motion->unrest.tail_v += size_v;
    motion->has_settled = false;
}

void motion_kick_lines(struct motion *motion, float kick_v)
{
    motion->line_kick_v += kick_v;
}

void motion_kick_pixels(struct motion *motion, float kick_v)
{
    motion->pull_kick_v += kick_v;
}

/* A kick that is too small to matter waits until more have come. */
static float take_kick_v(float *kick_v, double tolerance_v)
{
    const float taken_v = fabsf(*kick_v) > NEGLIGIBLE * tolerance_v ? *kick_v : 0;

    *kick_v -= taken_v;
    return taken_v;
}

void motion_take_step(struct motion *motion, const struct constants *constants,
                      struct op_step *step, struct unrest after, double duration_us)
{
    step->last_selects = motion->last_selects;
    step->line_kick_v = take_kick_v(&motion->line_kick_v, constants->accuracy.tolerance_v);
    step->pull_kick_v = take_kick_v(&motion->pull_kick_v, constants->accuracy.tolerance_v);
    motion->unrest = after;
    motion->quiet_us += duration_us;
    motion->has_settled = motion->has_settled || step->method == STEP_SETTLES;
    motion->last_selects = step->selects;
}
