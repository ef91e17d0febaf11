/* What the transistors that are off let through, besides r_off. Each column follows one pixel that
 * is never written, and all its held pixels get the charge that this one gets. */
#include "solver/kernel/transistor.h"

/* Every held row draws this current, so the lines carry it many times over. */
static void prepare_follower(struct strip *strip, const struct op_step step)
{
    const float reach_pf_per_v = strip->constants->transistor.gain_ua * step.duration_us;
    const float usual_pf = strip->constants->usual_pf;
    const float held_rows = (float)(strip->constants->rows - step.live_count);
    const float driven_rise = mean_rise(step.constants);
    const struct follower *follower = &strip->follower;
    struct conduction *work = &strip->conduction;

    EACH_COLUMN (at, strip) {
        const float per_size = 1 / follower->size[at];

        strip->following.pixel_overdrive_v[at] =
            step.gate_off_v -
            (follower->anchor_v[at] * step.decay_mean + strip->pull_v[at]) * per_size;
        strip->following.pixel_share[at] =
            held_rows * usual_pf * follower->size[at] * strip->per_line_pf[at];
        work->reach_per_v[at] = reach_pf_per_v * (1 / usual_pf) * per_size;
    }
    EACH_COLUMN (at, strip) {
        const bool driven = is_driven(strip, &step, at);
        const float open_v = most(step.gate_off_v - strip->step.tap_mean_v[at], 0);
        const struct line_give give =
            line_give(driven ? step.constants : 0, driven ? driven_rise : 0.5F,
                      strip->following.pixel_share[at], work->reach_per_v[at], 0);

        strip->following.late_share[at] =
            late_share(2 * work->reach_per_v[at] * open_v / (1 + open_v * give.load.series_per_v));
        strip->following.end_give[at] = strip->following.pixel_share[at] * give.end_share;
        strip->following.mean_give[at] = strip->following.pixel_share[at] * give.mean_share;
        work->series_per_v[at] = give.load.series_per_v;
        work->capacitance[at] = give.load.capacitance;
    }
    EACH_COLUMN (at, strip) {
        const float late = strip->following.late_share[at];
        const float end_v = strip->step.tap_end_v[at];

        work->pixel_overdrive_v[at] = strip->following.pixel_overdrive_v[at];
        work->line_overdrive_v[at] =
            step.gate_off_v - (end_v - 2 * late * (end_v - strip->step.tap_mean_v[at]));
        work->capacitance[at] *= 1 - late;
    }
}

static void conclude_follower(struct strip *strip, float duration_us)
{
    const float soft_v = strip->constants->transistor.soft_v;
    const float us_v2_per_v = strip->constants->usual_pf / strip->constants->transistor.gain_ua;
    const struct conduction *work = &strip->conduction;
    struct follower *follower = &strip->follower;

    EACH_COLUMN (at, strip) {
        const float overdrive_v = strip->following.pixel_overdrive_v[at];

        strip->following.first_ratio[at] = knee_ratio(knee_tail(overdrive_v, soft_v));
        strip->following.last_ratio[at] =
            knee_ratio(knee_tail(overdrive_v - work->moved_v[at], soft_v));
    }
    EACH_COLUMN (at, strip) {
        const float overdrive_v = strip->following.pixel_overdrive_v[at];
        const float moved_v = work->moved_v[at];
        const float first_v = opening_v(overdrive_v, strip->following.first_ratio[at], soft_v);
        const float last_v =
            opening_v(overdrive_v - moved_v, strip->following.last_ratio[at], soft_v);
        const float mean_v = last_v + (first_v - last_v) * work->delay[at];
        /* A pixel far above the follower must get back exactly what the follower's rise gave it. */
        const float fed_v2 = work->line_open_v[at] * work->line_open_v[at];
        const float balanced = duration_us * fed_v2 + moved_v * follower->size[at] * us_v2_per_v;
        const float added = moved_v > 0 ? balanced : duration_us * mean_v * mean_v;

        strip->step.drift_v[at] = moved_v;
        strip->step.drift_delay[at] = work->delay[at];
        strip->step.load_v[at] -= moved_v * strip->following.end_give[at];
        strip->step.load_mean_v[at] -= moved_v * strip->following.mean_give[at];
        follower->integrals.channel_moment[at] +=
            duration_us * (follower->integrals.channel[at] + 0.5F * added);
        follower->integrals.channel[at] += added;
    }
}

void KERNEL(follower_conduct)(struct strip *strip, const struct op_step *step)
{
    prepare_follower(strip, *step);
    KERNEL(conduct)(strip, CONDUCT_DELAY);
    conclude_follower(strip, step->duration_us);
}

/* Adds a drift to the pull after the step, and to its integrals as if it had come during it. */
static inline void drift(struct strip *strip, const struct op_step *step, int at, float drift_v,
                         float delay_share)
{
    const float integral = drift_v * step->duration_us * (1 - delay_share);

    strip->pull_integral[at] += integral;
    strip->pull_decay_integral[at] += integral * step->decay_mean;
    strip->pull_square_integral[at] +=
        integral * (2 * strip->pull_v[at] + drift_v * (1 - delay_share * (2 / 3.0F)));
    strip->pull_v[at] += drift_v;
}

static void leak_in_reverse(struct strip *strip, const struct op_step step)
{
    const struct transistor law = strip->constants->transistor;
    const float usual_pf = strip->constants->usual_pf;
    const float line_share = step.selects ? step.mean_share : 0.5F;
    const float rows = (float)strip->constants->rows;
    struct follower *follower = &strip->follower;

    EACH_COLUMN (at, strip) {
        const float gain = 1 / follower->size[at];
        const float pixel_v = (follower->anchor_v[at] * step.decay_mean + strip->pull_v[at]) * gain;
        const float pixel_ua = reverse_ua(&law, pixel_v - step.gate_off_v);
        const float start_v = strip->before_v[at] - step.gate_off_v;
        const float end_v = strip->line_v[at] - step.gate_off_v;
        /* Two points that have the mean and the spread of the line's curve. */
        const float near_end =
            step.share_variance / ((1 - line_share) * (1 - line_share) + step.share_variance);
        const float other_v =
            end_v + (start_v - end_v) * (1 - line_share) / most(1 - near_end, 1e-9F);
        const float line_ua =
            near_end * reverse_ua(&law, end_v) + (1 - near_end) * reverse_ua(&law, other_v);
        const float damping = 0.69314718F * law.reverse_doublings_per_v * most(line_ua, pixel_ua) *
                              step.duration_us * gain * (1 / usual_pf);
        const float fed_v = line_ua * step.duration_us * gain * (1 / usual_pf);
        const float charge_pc =
            reverse_step_v(&law, pixel_ua / line_ua, fed_v) * follower->size[at] * usual_pf;

        follower->integrals.reverse[at] += line_ua * step.duration_us - charge_pc;
        drift(strip, &step, at, charge_pc * (1 / usual_pf), 0.5F);
        strip->line_v[at] -= is_driven(strip, &step, at)
                                 ? 0
                                 : charge_pc * rows * strip->per_line_pf[at] / (1 + damping * rows);
    }
}

void KERNEL(follower_leak)(struct strip *strip, const struct op_step *step)
{
    if (strip->constants->transistor.reverse_ua > 0) {
        leak_in_reverse(strip, *step);
    }
    if (step->leak == LEAK_CHANNEL) {
        EACH_COLUMN (at, strip) {
            drift(strip, step, at, strip->step.drift_v[at] * strip->follower.size[at],
                  strip->step.drift_delay[at]);
        }
    }
}
