/* What a held pixel leaks over one stretch, beyond what its column's follower does. Charges are in
 * volts at the usual capacitance. */
#include "solver/kernel/stretch.h"
#include "solver/kernel/transistor.h"

#define STEP_VARIANCE 0.45F /* of a leak within a step, over that of one jump; a ramp has 1/3 */

/* The follower, as if it had stood still through the stretch and leaked as much as it did. */
static void stand_follower_still(struct strip *strip, const struct op_row *op,
                                 const struct stretch *stretch)
{
    const struct leak_integrals *noted = &strip->leak_rows[op->index];
    const struct follower *follower = &strip->follower;
    const struct leak_integrals *now = &follower->integrals;
    const double stretch_per_us = 1 / fmax(stretch->held_us, 1e-3);
    const float per_us = (float)stretch_per_us;
    const float soft_v = strip->constants->transistor.soft_v;
    const float gate_v = stretch->gate_off_v;
    const float decay_mean = op->decay.left - 0.5F * stretch->decay_trend;
    struct leaking_work *work = &strip->leaking;

    EACH_COLUMN (at, strip) {
        const float mean_v =
            (follower->anchor_v[at] * decay_mean + strip->stretch.pull_v[at]) / follower->size[at];
        const float conducted = (float)(now->channel[at] - noted->channel[at]);
        const float open_v = sqrtf(most(conducted, 0) * per_us);
        const float earliness =
            (float)((now->channel_moment[at] - noted->channel_moment[at]) * stretch_per_us -
                    noted->channel[at]) /
            most(conducted, 1e-20F);
        const float middle = least(most(1 - earliness, 0.02F), 0.98F);
        const float conducting_v = overdrive_for(open_v, soft_v);

        work->drain_start[at] = most(2 * middle - 1, 0);
        work->drain_end[at] = least(2 * middle, 1);
        work->follower_v[at] = mean_v;
        work->follower_open_v[at] = open_v;
        work->follower_overdrive_v[at] =
            open_v > 1e-5F * soft_v ? conducting_v : least(gate_v - mean_v, 0);
        work->follower_reverse_ua[at] = most((now->reverse[at] - noted->reverse[at]) * per_us, 0);
    }
}

void KERNEL(leak_start)(struct strip *strip, const struct op_row *op, const struct stretch *stretch)
{
    if (op->leak >= LEAK_REVERSE) {
        stand_follower_still(strip, op, stretch);
    }
    EACH_COLUMN (at, strip) {
        strip->leaking.leaked_v[at] = 0;
        strip->leaking.mean_v[at] = 0;
        strip->leaking.square_v2[at] = 0;
    }
}

/* These find the charge that a pixel gets over one step, beyond what the follower got. The held
 * rows' decay takes r_off to drain the usual capacitance, so the first makes up for that. `off` is
 * by how much the step's middle lies past the stretch's, as a share of the stretch. */
ALWAYS_INLINE void leak_past_channel(struct strip *strip, const struct crystal crystal,
                                     float duration_us, float off, const bool reverse)
{
    const struct constants *constants = strip->constants;
    const struct transistor law = constants->transistor;
    const float plain = duration_us / (float)constants->leak_us;
    const float v_per_ua = duration_us / constants->usual_pf;
    const float half_times = 0.5F * duration_us / constants->relax_us;
    struct leaking_work *work = &strip->leaking;

    EACH_COLUMN (at, strip) {
        const float turn =
            strip->turning.rate[at] * half_times / (1 + strip->turning.stiffness[at] * half_times);
        const float per_size = 1 / size_at(&crystal, crystal.pixels->tilt[at] + turn);
        const float solved_v = strip->stretch.mean_v[at] + off * strip->stretch.trend_v[at];
        const float volts = (solved_v + work->leaked_v[at]) * per_size;
        const float passed = plain * per_size;
        float step_v =
            plain * (solved_v - volts) / (1 + passed * (0.5F + least(passed * (1 / 12.0F), 0.5F)));

        if (reverse) {
            const float above_v =
                (strip->stretch.mean_v[at] + work->leaked_v[at]) * per_size - work->follower_v[at];
            const float ratio = power_of_two(least(law.reverse_doublings_per_v * above_v, 40));

            step_v +=
                reverse_step_v(&law, ratio, work->follower_reverse_ua[at] * v_per_ua * per_size) /
                per_size;
        }
        strip->turning.per_size[at] = per_size;
        work->step_v[at] = step_v;
        work->delay[at] = 0.5F;
        work->above_follower_v[at] =
            (strip->stretch.mean_v[at] + work->leaked_v[at] + 0.5F * step_v) * per_size -
            work->follower_v[at];
    }
}

/* A pixel above the follower drains only while its line is low, which may be early in the stretch
 * or late. */
static void leak_through_channel(struct strip *strip, float duration_us, float from, float to)
{
    const struct constants *constants = strip->constants;
    const float reach_per_v = constants->transistor.gain_ua * duration_us / constants->usual_pf;
    const float per_share = 1 / (to - from);
    struct leaking_work *work = &strip->leaking;
    struct conduction *law = &strip->conduction;

    EACH_COLUMN (at, strip) {
        const bool drains = work->above_follower_v[at] > 0;
        const float start = drains ? work->drain_start[at] : 0;
        const float end = drains ? work->drain_end[at] : 1;
        const float first = least(most(start, from), to);
        const float active = (least(most(end, from), to) - first) * per_share;
        const float follower_v = work->follower_overdrive_v[at];

        work->drain_share[at] = active;
        work->delay[at] = (first - from) * per_share;
        law->reach_per_v[at] = reach_per_v * strip->turning.per_size[at] * active / (end - start);
        law->pixel_overdrive_v[at] = follower_v - work->above_follower_v[at];
        law->line_overdrive_v[at] = follower_v;
        law->line_open_v[at] = work->follower_open_v[at];
    }
    KERNEL(conduct)(strip, CONDUCT_UNLOADED | CONDUCT_DELAY);
    EACH_COLUMN (at, strip) {
        work->step_v[at] += law->moved_v[at] / strip->turning.per_size[at];
        work->delay[at] += law->delay[at] * work->drain_share[at];
    }
}

void KERNEL(leak_step)(struct strip *strip, const struct op_row *op, const struct stretch *stretch,
                       float from, float to)
{
    const struct crystal crystal = crystal_of(strip, op->index);
    const float duration_us = (float)stretch->held_us * (to - from);
    const float off = (from + to - 1) / 2;
    struct leaking_work *work = &strip->leaking;

    if (op->leak >= LEAK_REVERSE && strip->constants->transistor.reverse_ua > 0) {
        leak_past_channel(strip, crystal, duration_us, off, true);
    } else {
        leak_past_channel(strip, crystal, duration_us, off, false);
    }
    if (op->leak == LEAK_CHANNEL) {
        leak_through_channel(strip, duration_us, from, to);
    }
    EACH_COLUMN (at, strip) {
        work->leaked_v[at] += work->step_v[at];
    }
    find_felt(strip, crystal, work->leaked_v, stretch->is_uneven);
}

/* The trend counts here too, since the capacitance is not the same early and late. */
void KERNEL(leak_sum)(struct strip *strip, float from, float to)
{
    const float share = to - from;
    const float off = (from + to - 1) / 2;
    struct leaking_work *work = &strip->leaking;

    EACH_COLUMN (at, strip) {
        const float per_size = strip->turning.per_size[at];
        const float delay = work->delay[at];
        const float step_v = work->step_v[at] * per_size;
        const float leaked_v = work->leaked_v[at] * per_size - step_v * delay;
        const float trend_v = off * strip->stretch.trend_v[at] * per_size;
        const float solved_v = strip->stretch.mean_v[at] * per_size;

        work->mean_v[at] += share * (leaked_v + trend_v);
        work->square_v2[at] +=
            share * (leaked_v * (2 * (solved_v + trend_v) + leaked_v) + 2 * solved_v * trend_v +
                     step_v * (step_v * delay * (1 - delay) * STEP_VARIANCE +
                               strip->stretch.trend_v[at] * per_size * share * (1 / 6.0F)));
    }
}

void KERNEL(leak_end)(struct strip *strip)
{
    EACH_COLUMN (at, strip) {
        strip->stretch.end_v[at] += strip->leaking.leaked_v[at];
        strip->hold.mean_v[at] += strip->leaking.mean_v[at];
        strip->hold.square_v2[at] =
            most(strip->hold.square_v2[at] + strip->leaking.square_v2[at], 0);
    }
}
