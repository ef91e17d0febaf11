#include "solver/plan/choose_stretch.h"

/* Fitted like the factors in effects.c: the error of one stretch for a whole frame, as a share of
 * what a frame can leak or pull. */
#define SMOOTH_LEAK 0.15
#define CHANNEL_LEAK 3.0
#define UNEVEN_PULL 0.07
#define WHOLE_HOLD_PULL 0.03
#define CUT_HOLD_PULL 0.6
#define YOUNG_HOLD 0.075 /* the same for a stretch that is as long as its hold is old */
/* A channel that can drain so many swings in a frame loads its line, which then depends on every
 * held pixel, and not on the follower alone. */
#define OPEN_CHANNEL_SWINGS 10.0
#define MOST_GROWTH 4.0 /* a stretch is not cut to make way for a span this many times as long */
#define MOST_STRETCHES 1024.0 /* in a frame */

/* The crystal's steps, with times in relax times under the torque that 4.6 V gives a TN crystal. A
 * hold longer than LONG_HOLD needs no more of them. They grow, since the crystal turns fastest just
 * after it is written: the first, times their number, lasts FIRST_STEP, and a little more in a long
 * hold. */
#define USUAL_TORQUE 8.3
#define LONG_HOLD 0.12
#define FIRST_STEP 0.3
#define LEAST_TILT_STEPS 1.25
#define STEPS_FOR_VARYING 5.0
#define BRIEF_STEPS 0.42 /* the share of them that a stretch under 1 % of a frame needs */
#define LEAST_GROWTH 1.6
#define DRAINING_STEPS 4.0 /* for a pixel that has just been written, and may drain at once */
#define DRAINING_GROWTH 8.0

/* An error in the tilt counts as the error in voltage that it causes, or that would cause it. */
static double volts_per_tilt(const struct constants *constants, const struct drive_range *range)
{
    return greater(range->crystal.v_per_tilt, 1 / constants->curve.per_volt);
}

/* The RMS of a voltage that ripples by s gives a torque that is short by up to (s / width)^2 / 2.
 */
static bool is_uneven(const struct constants *constants, const struct drive_range *range)
{
    const double field = (range->pull_v / 2 + lesser(range->leak.channel_v, range->swing_v) / 2) *
                         constants->curve.per_volt;

    return field * field / 8 * volts_per_tilt(constants, range) >
           constants->accuracy.tolerance_v / 4;
}

/* A stretch takes its leak and its pull as even. The first error falls with the square of its
 * length, and the second more slowly. */
static double stretches_in_frame(const struct constants *constants, const struct drive_range *range)
{
    const struct leak_range *leak = &range->leak;
    const double tolerance_v = constants->accuracy.tolerance_v;
    const double varying = constants->tilt_pf / constants->usual_pf;
    const double smooth_v = leak->plain_v * varying + lesser(leak->reverse_v, range->swing_v);
    const double channel_v = lesser(leak->channel_v, range->swing_v);
    /* A pull that changes also decides the tilt at the hold's end, and so the light. One stretch
     * errs less by that than two or three do, since their trends overshoot a sudden change. */
    const bool is_one_enough = WHOLE_HOLD_PULL * range->pull_v <= tolerance_v;
    const double for_light = is_one_enough ? 0 : sqrt(CUT_HOLD_PULL * range->pull_v / tolerance_v);

    return greater(for_light,
                   sqrt((SMOOTH_LEAK * smooth_v + CHANNEL_LEAK * channel_v) / tolerance_v) +
                       UNEVEN_PULL * range->pull_v * varying /
                           sqrt(tolerance_v * PANEL_TOLERANCE_V));
}

struct stretch_limit choose_stretch_limit(const struct constants *constants,
                                          const struct drive_range *range)
{
    const double wanted = stretches_in_frame(constants, range);
    /* A pixel that has just been written may drain within a few lines. */
    const double young_v = YOUNG_HOLD * lesser(range->leak.channel_v, range->swing_v);
    const double tolerance_v = constants->accuracy.tolerance_v;
    const double longest_us = wanted * constants->longest_frame_us > constants->frame_us
                                  ? constants->frame_us / lesser(wanted, MOST_STRETCHES)
                                  : INFINITY;

    return (struct stretch_limit){
        .longest_us = longest_us,
        .age_share = young_v > tolerance_v ? sqrt(tolerance_v / young_v) : INFINITY,
        .memory_us = lesser(constants->relax_us / 3, lesser(constants->frame_us, longest_us) / 5),
        .is_uneven = is_uneven(constants, range),
        .spreads_creep =
            2 * constants->vertical_share * range->crystal.v_per_tilt > tolerance_v / 2,
        .caps = (wanted > MOST_STRETCHES ? CAP(STRETCHES) : 0) |
                (range->leak.channel_v > OPEN_CHANNEL_SWINGS * range->swing_v ? CAP(FOLLOWERS) : 0),
    };
}

bool choose_cut(const struct constants *constants, const struct stretch_limit *limit,
                double length_us, double age_us, double ahead_us, double rested_us)
{
    /* A channel leaks quite otherwise once the lines move again after a long rest. */
    const bool resumes = isfinite(limit->age_share) &&
                         rested_us > limit->longest_us / 2 + 2 * constants->line_time_us;

    return length_us * MOST_GROWTH > ahead_us &&
           (resumes || length_us + ahead_us >
                           lesser(limit->longest_us, limit->age_share * (age_us + ahead_us)));
}

/* A stretch takes its RMS voltage as standing throughout. That puts the shorter side's torque at
 * the wrong time, takes the RMS where the threshold wants the mean, and scales that side's voltage
 * by the wrong capacitance. */
static bool mixes_badly(const struct constants *constants, const struct drive_range *range,
                        double edge_v, double before_us, double after_us)
{
    const struct crystal_curve *curve = &constants->curve;
    const struct crystal_range *crystal = &range->crystal;
    const double size_v = fabs(edge_v);
    const double torque = range_torque(constants, crystal->highest_v + size_v);
    const double shorter_us = lesser(before_us, after_us);
    const double pulled_v = size_v * range->pull_v * shorter_us / constants->frame_us / 2;

    if (!constants->full) {
        return pulled_v > constants->accuracy.tolerance_v;
    }
    const double relax_times = (before_us + after_us) / constants->relax_us;
    const double mistimed =
        (torque - crystal->torque) * lesser(relax_times * (1 + crystal->torque), 1);
    const double rectified =
        curve->per_volt * curve->per_volt * size_v * lesser(curve->threshold_v, size_v / 4);
    /* The crystal soon forgets a torque that came early in a stretch. */
    const double kept =
        before_us < after_us
            ? lesser(3 * constants->relax_us / (1 + crystal->torque) / constants->frame_us, 1)
            : 1;
    const double tilt = kept * (mistimed + rectified) * shorter_us / constants->relax_us /
                        (1 + crystal->torque * shorter_us / constants->relax_us);
    const double scaled_v = size_v * shorter_us / constants->frame_us * constants->tilt_pf /
                            constants->usual_pf * lesser(torque * relax_times, 1) / 2;

    return tilt * volts_per_tilt(constants, range) + scaled_v + pulled_v >
           constants->accuracy.tolerance_v;
}

enum edge_choice choose_at_edge(const struct constants *constants, const struct drive_range *range,
                                struct edge edge, double stretch_us, double ahead_us)
{
    /* An edge is late by the gate's delay, and some of it may be left from an earlier stretch. */
    const double delay_us = constants->gate_delay_us;
    const double earlier_us = edge.age_us - stretch_us;
    const double size_v =
        earlier_us > 1e-3 ? edge.size_v * exp(-earlier_us / delay_us) : edge.size_v;
    const double before_us = greater(-earlier_us, 0) + delay_us / 2;
    const double after_us = lesser(edge.age_us, stretch_us) + ahead_us;

    if (!mixes_badly(constants, range, size_v, before_us, after_us + constants->longest_frame_us)) {
        return EDGE_IS_HARMLESS;
    }
    return stretch_us > delay_us && mixes_badly(constants, range, size_v, before_us, after_us)
               ? EDGE_NEEDS_CUT
               : EDGE_CAN_WAIT;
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

/* The error falls as the third power of the steps, and rises with the share of the capacitance that
 * varies. That of a brief stretch counts only in the tilt that it leaves. */
static double tilt_steps(const struct constants *constants, double relax_times, double duration_us)
{
    const double finer = cbrt(PANEL_TOLERANCE_V / constants->accuracy.tolerance_v);
    const double varying = constants->tilt_pf / constants->rest_pf;
    const double long_hold = LEAST_TILT_STEPS + varying * (STEPS_FOR_VARYING + varying);
    const double brief = duration_us < constants->frame_us / 100 ? BRIEF_STEPS : 1;

    return ceil(finer * long_hold * sqrt(lesser(brief * brief * relax_times / LONG_HOLD, 1)));
}

/* The crystal ends at the tilt of the stretch's last part, which may lie off its mean. The recent
 * pull tells that part from the mean only in a stretch that is much longer than its memory. */
static void find_trend(const struct constants *constants, double memory_us, double decay_left,
                       struct stretch *stretch)
{
    const double duration_us = stretch->held_us;
    const double passed = lesser(duration_us / constants->leak_us, 1);
    const double lever_us = greater(duration_us / 2 - memory_us, 0);
    const double doubt_us = memory_us / 2;

    stretch->trend_gain =
        (float)(duration_us * lever_us / (lever_us * lever_us + doubt_us * doubt_us));
    stretch->decay_trend = (float)(-decay_left * passed * (1 + passed / 2));
}

void choose_tilt_steps(const struct constants *constants, const struct drive_range *range,
                       double memory_us, double decay_left, struct stretch *stretch)
{
    const double torque =
        range_torque(constants, range->crystal.highest_v + sqrtf(fabsf(stretch->push.square_v2)));
    const double relax_times =
        stretch->duration_us / constants->relax_us * greater(torque / USUAL_TORQUE, 1);
    const bool drains = range->leak.kind == LEAK_CHANNEL && !stretch->follows;
    const double steps = greater(tilt_steps(constants, relax_times, stretch->duration_us),
                                 drains ? DRAINING_STEPS : 1);
    const double growth =
        greater(relax_times / lesser(FIRST_STEP + relax_times / 10, 2 * FIRST_STEP),
                drains ? DRAINING_GROWTH : LEAST_GROWTH);
    double sum = 0;

    stretch->steps = (uint32_t)steps;
    stretch->growth = steps > 1 ? (float)growth_for(steps * growth, stretch->steps) : 1;
    for (uint32_t done = 0; done < stretch->steps; done++) {
        sum = sum * stretch->growth + 1;
    }
    stretch->first_share = (float)(1 / sum);
    find_trend(constants, memory_us, decay_left, stretch);
}
