/* What a held pixel leaks over one stretch, beyond what its column's follower does. */
#include "solver/kernel/stretch.h"
#include "solver/kernel/transistor.h"

/* The follower, as if it had stood still through the stretch and leaked as much as it did. */
static void stand_follower_still(struct strip *strip, const struct op_row *op,
                                 const struct stretch *stretch)
{
    const struct leak_row *noted = &strip->leak_rows[op->index];
    const struct follower *follower = &strip->follower;
    const float per_us = 1 / most(stretch->held_us, 1e-3F);
    const float usual_pf = strip->constants->usual_pf;
    const float soft_v = strip->constants->transistor.soft_v;
    const float gate_v = stretch->gate_off_v;
    const float decay_mean = op->decay.left - 0.5F * stretch->decay_trend;

    EACH_COLUMN (at, strip) {
        const float mean_v = follower->anchor_v[at] * decay_mean +
                             usual_pf / follower->pixel_pf[at] * strip->hold.pull_v[at];
        const float conducted =
            most(follower->channel_integral[at] - noted->channel_integral[at], 0);
        const float open_v = sqrtf(conducted * per_us);
        const float earliness =
            ((follower->channel_moment[at] - noted->channel_moment[at]) * per_us -
             noted->channel_integral[at]) /
            most(conducted, 1e-20F);
        const float middle = least(most(1 - earliness, 0.02F), 0.98F);
        const float conducting_v = overdrive_for(open_v, soft_v);

        strip->leaking.drain_start[at] = most(2 * middle - 1, 0);
        strip->leaking.drain_end[at] = least(2 * middle, 1);
        strip->leaking.follower_v[at] = mean_v;
        strip->leaking.follower_open_v[at] = open_v;
        strip->leaking.follower_overdrive_v[at] =
            open_v > 1e-5F * soft_v ? conducting_v : least(gate_v - mean_v, 0);
        strip->leaking.follower_reverse_ua[at] =
            most((follower->reverse_integral[at] - noted->reverse_integral[at]) * per_us, 0);
    }
}

void KERNEL(leak_start)(struct strip *strip, const struct op_row *op, const struct stretch *stretch)
{
    stand_follower_still(strip, op, stretch);
    EACH_COLUMN (at, strip) {
        strip->leaking.leaked_pc[at] = 0;
        strip->leaking.mean_v[at] = 0;
        strip->leaking.square_v2[at] = 0;
    }
}

static inline float per_pf_of(const struct crystal *crystal, int at)
{
    return 1 / (crystal->rest_pf + crystal->tilt_pf * crystal->pixels->tilt[at]);
}

/* These find the charge that a pixel gets over one step, beyond what the follower got. The held
 * rows' decay takes r_off to drain the usual capacitance, so the first makes up for that. */
ALWAYS_INLINE void leak_past_channel(struct strip *strip, const struct crystal crystal,
                                     float duration_us, const bool reverse)
{
    const float doublings_per_v = strip->constants->transistor.reverse_doublings_per_v;
    const float per_usual_pf = 1 / strip->constants->usual_pf;
    const float plain_pf = duration_us / strip->constants->off_mohm;

    EACH_COLUMN (at, strip) {
        const float per_pf = per_pf_of(&crystal, at);
        const float solved_pc = strip->hold.mean_v[at] * strip->turning.start_pf[at];
        const float volts = (solved_pc + strip->leaking.leaked_pc[at]) * per_pf;
        float flow_pc = plain_pf * (solved_pc * per_usual_pf - volts);
        float slope_pf = plain_pf;

        if (reverse) {
            const float reverse_pc = strip->leaking.follower_reverse_ua[at] * duration_us;
            const float ratio =
                power_of_two(least(doublings_per_v * (volts - strip->leaking.follower_v[at]), 40));

            flow_pc += reverse_pc * (1 - ratio);
            slope_pf += 0.69314718F * doublings_per_v * reverse_pc * most(ratio, 1);
        }
        const float constants = slope_pf * per_pf;
        const float charge_pc =
            flow_pc / (1 + constants * (0.5F + least(constants * (1 / 12.0F), 0.5F)));

        strip->turning.step_per_pf[at] = per_pf;
        strip->leaking.step_pc[at] = charge_pc;
        strip->leaking.delay[at] = 0.5F;
        strip->leaking.above_follower_v[at] =
            volts + 0.5F * charge_pc * per_pf - strip->leaking.follower_v[at];
    }
}

/* A pixel above the follower drains only while its line is low, which may be early in the stretch
 * or late. */
static void leak_through_channel(struct strip *strip, float duration_us, float from, float to)
{
    const struct transistor law = strip->constants->transistor;
    const float per_share = 1 / (to - from);
    struct conduction *work = &strip->conduction;

    EACH_COLUMN (at, strip) {
        const bool drains = strip->leaking.above_follower_v[at] > 0;
        const float start = drains ? strip->leaking.drain_start[at] : 0;
        const float end = drains ? strip->leaking.drain_end[at] : 1;
        const float first = least(most(start, from), to);
        const float active = (least(most(end, from), to) - first) * per_share;
        const float follower_v = strip->leaking.follower_overdrive_v[at];

        strip->leaking.drain_share[at] = active;
        strip->leaking.delay[at] = (first - from) * per_share;
        work->reach_per_v[at] =
            law.gain_ua * duration_us * strip->turning.step_per_pf[at] * active / (end - start);
        work->pixel_overdrive_v[at] = follower_v - strip->leaking.above_follower_v[at];
        work->line_overdrive_v[at] = follower_v;
        work->line_open_v[at] = strip->leaking.follower_open_v[at];
    }
    KERNEL(conduct)(strip, CONDUCT_UNLOADED | CONDUCT_DELAY);
    EACH_COLUMN (at, strip) {
        strip->leaking.step_pc[at] += work->moved_v[at] / strip->turning.step_per_pf[at];
        strip->leaking.delay[at] += work->delay[at] * strip->leaking.drain_share[at];
    }
}

void KERNEL(leak_step)(struct strip *strip, const struct op_row *op, const struct stretch *stretch,
                       float from, float to)
{
    const struct crystal crystal = crystal_of(strip, op->index);
    const float duration_us = stretch->held_us * (to - from);

    if (strip->constants->transistor.reverse_ua > 0) {
        leak_past_channel(strip, crystal, duration_us, true);
    } else {
        leak_past_channel(strip, crystal, duration_us, false);
    }
    if (op->leak == LEAK_CHANNEL) {
        leak_through_channel(strip, duration_us, from, to);
    }
    EACH_COLUMN (at, strip) { /* to the crystal, a leaked charge is like one that ions screen */
        const float start_pf = strip->turning.start_pf[at];

        strip->leaking.leaked_pc[at] += strip->leaking.step_pc[at];
        strip->turning.felt_pc[at] =
            start_pf *
            felt_v(strip, crystal.pixels->ion_v[at] - strip->leaking.leaked_pc[at] / start_pf, at);
    }
}

void KERNEL(leak_sum)(struct strip *strip, float share)
{
    EACH_COLUMN (at, strip) {
        const float per_pf = strip->turning.step_per_pf[at];
        const float delay = strip->leaking.delay[at];
        const float step_v = strip->leaking.step_pc[at] * per_pf;
        const float mean_v = strip->leaking.leaked_pc[at] * per_pf - step_v * delay;
        const float solved_v = strip->hold.mean_v[at] * strip->turning.start_pf[at] * per_pf;

        strip->leaking.mean_v[at] += share * mean_v;
        strip->leaking.square_v2[at] += share * (mean_v * (2 * solved_v + mean_v) +
                                                 step_v * step_v * delay * (1 - delay) * 0.45F);
    }
}

void KERNEL(leak_end)(struct strip *strip)
{
    EACH_COLUMN (at, strip) {
        strip->hold.end_v[at] +=
            strip->leaking.leaked_pc[at] * strip->hold.end_scale[at] / strip->turning.start_pf[at];
        strip->hold.mean_v[at] += strip->leaking.mean_v[at];
        strip->hold.square_v2[at] =
            most(strip->hold.square_v2[at] + strip->leaking.square_v2[at], 0);
    }
}
