/* The liquid crystal. A stretch of a hold is first solved at the capacitance that it began with. As
 * the crystal tilts, the same charge gives another voltage; and that voltage sets the leakage. */
#include "solver/kernel/stretch.h"

#define AT_ONCE 1e2F /* a step of so many time constants ends settled */

/* Over a step that is longer than LONG_STEP, the first of each pair holds, and over a very short
 * one the second. The first are fitted, and the second are those of a ramp and of a cubic. */
#define LONG_STEP 0.15F      /* in relax times */
#define LONG_VARIANCE 0.065F /* of the tilt over a step that turns it by 1 */
#define SHORT_VARIANCE (1 / 12.0F)
#define LONG_BEND 0.7F /* the share of a step's correction that its mean gets */
#define SHORT_BEND 0.25F

#define FADE_SHARE 0.6F /* of a step, over which that correction fades before its end */

/* The mean of (1 - e^-zt) / z for t from 0 to 1. That of e^-zt is 1 - z times this. Both are within
 * 0.03 %, for any z. */
static inline float exact_mean_rise(float z)
{
    return (43.787791F + z * (18.237715F + z * (4.109255F + z))) /
           (87.575582F + z * (65.458417F + z * (23.383923F + z * (5.109255F + z))));
}

void KERNEL(crystal_feel)(struct strip *strip, struct seat *seat, float duration_us)
{
    const struct crystal crystal = crystal_of(strip, seat->row);

    EACH_COLUMN (at, strip) {
        const float field =
            crystal_field(&crystal.curve, fabsf(seat->pixel_v[at] - crystal.pixels->ion_v[at]));

        seat->torque_integral[at] += field * field * duration_us;
    }
}

/* The transistor is on, so the pixel keeps its voltage and not its charge. */
void KERNEL(crystal_turn)(struct strip *strip, struct seat *seat, float duration_us)
{
    const struct crystal crystal = crystal_of(strip, seat->row);
    const float usual_pf = strip->constants->usual_pf;
    const float per_relax_us = 1 / strip->constants->relax_us;
    const float relax_times = duration_us * per_relax_us;

    EACH_COLUMN (at, strip) {
        const float torque = seat->torque_integral[at] * per_relax_us;
        const float constants = torque + relax_times;
        const float series = 1 + constants * (0.5F + least(constants, AT_ONCE) * (1 / 6.0F));
        const float before = crystal.pixels->tilt[at];
        const float tilt =
            before + (torque - constants * before) * series / (1 + constants * series);
        const float pixel_pf = usual_pf * size_at(&crystal, tilt);

        crystal.pixels->tilt[at] = tilt;
        seat->torque_integral[at] = 0;
        seat->pixel_pf[at] = pixel_pf;
        seat->per_pixel_pf[at] = 1 / pixel_pf;
    }
}

struct turning {
    float rate, stiffness;
};

/* d tilt / dt = (torque (1 - tilt) - tilt) / relax time. The torque falls as the tilt raises the
 * capacitance. */
static inline struct turning turning_at(const struct crystal *crystal, float tilt, float per_size,
                                        float charge_v)
{
    const float volts = charge_v * per_size;
    const float field = crystal_field(&crystal->curve, volts);
    const float lever = field * (1 - tilt);
    const float feedback = 2 * crystal->curve.per_volt * crystal->tilt_size;

    return (struct turning){lever * field - tilt,
                            1 + field * field + lever * (volts * (feedback * per_size))};
}

/* One step of the crystal, with all that is alike for every column. */
struct tilt_step {
    float share, along; /* of the stretch: that it takes, and that has passed at its end */
    float relax_times, next_relax_times;
    float variance_share, bend_share;
};

static float by_length(float relax_times, float of_long, float of_short)
{
    return of_short + (of_long - of_short) * least(relax_times * (1 / LONG_STEP), 1);
}

static struct tilt_step tilt_step_of(const struct strip *strip, const struct stretch *stretch,
                                     float share, float along)
{
    const float stretch_times = stretch->duration_us / strip->constants->relax_us;
    const float relax_times = least(stretch_times * share, AT_ONCE);

    return (struct tilt_step){
        .share = share,
        .along = along,
        .relax_times = relax_times,
        .next_relax_times = least(stretch_times * share * stretch->growth, AT_ONCE),
        .variance_share = share * by_length(relax_times, LONG_VARIANCE, SHORT_VARIANCE),
        .bend_share = by_length(relax_times, LONG_BEND, SHORT_BEND),
    };
}

/* Here and below, a loop ends where it divides or takes a root. Nothing then waits for that slow
 * result, and the processor can overlap many columns. */
static void start_stretch(struct strip *strip, const struct crystal crystal, bool is_uneven,
                          float relax_times)
{
    struct turning_work *work = &strip->turning;

    EACH_COLUMN (at, strip) {
        const float size = size_at(&crystal, crystal.pixels->tilt[at]);
        const float trend_v = strip->stretch.trend_v[at];

        work->start_size[at] = size;
        work->per_size[at] = 1 / size;
        work->felt_trend_v[at] = strip->stretch.mean_v[at] < 0 ? -trend_v : trend_v;
        work->felt_v[at] = rms_less_v(strip, crystal.pixels->ion_v[at] * size, at);
    }
    if (is_uneven) {
        find_felt(strip, crystal, strip->zero, true);
    }
    EACH_COLUMN (at, strip) {
        const struct turning turning =
            turning_at(&crystal, crystal.pixels->tilt[at], work->per_size[at],
                       work->felt_v[at] - 0.5F * work->felt_trend_v[at]);

        work->rate[at] = turning.rate;
        work->stiffness[at] = turning.stiffness;
        work->mean_rise[at] = exact_mean_rise(turning.stiffness * relax_times);
    }
}

/* The step as it would go if the rate were linear in the tilt. */
ALWAYS_INLINE void predict_tilt(struct strip *strip, const struct crystal crystal,
                                const struct tilt_step step, const bool is_first)
{
    struct turning_work *work = &strip->turning;

    EACH_COLUMN (at, strip) {
        const float rise = work->mean_rise[at] * step.relax_times;
        const float faded = rise * work->stiffness[at];
        const float rate = work->rate[at];
        const float turn = rate * step.relax_times * (1 - faded);
        const float before = crystal.pixels->tilt[at];
        const float variance = turn * turn * step.variance_share;

        crystal.pixels->tilt[at] = before + turn;
        work->per_size[at] = 1 / size_at(&crystal, before + turn);
        work->mean_tilt[at] = before + rate * rise;
        work->rate[at] = rate - work->stiffness[at] * turn;
        work->bend[at] = 1 / (3 * FADE_SHARE) + (1 - 1 / (3 * FADE_SHARE)) * faded;
        work->tilt_variance[at] = is_first ? variance : work->tilt_variance[at] + variance;
    }
}

/* The rate found at the step's end corrects it to the third order. */
static void find_bend(struct strip *strip, const struct crystal crystal,
                      const struct tilt_step step)
{
    const float per_fade = 1 / most(FADE_SHARE * step.relax_times, 1e-12F);
    const float off = step.along - 0.5F;
    struct turning_work *work = &strip->turning;

    EACH_COLUMN (at, strip) {
        const struct turning end =
            turning_at(&crystal, crystal.pixels->tilt[at], work->per_size[at],
                       work->felt_v[at] + off * work->felt_trend_v[at]);

        /* The correction fades more slowly where the stiffness has fallen. */
        work->bend[at] = work->bend[at] * (end.rate - work->rate[at]) / (per_fade + end.stiffness);
        work->rate[at] = end.rate;
        work->stiffness[at] = end.stiffness;
    }
}

/* Adds the step to the stretch's sums, and prepares the next step or gives the voltages. */
ALWAYS_INLINE void finish_step(struct strip *strip, const struct crystal crystal,
                               const struct tilt_step step, const bool is_first, const bool is_last,
                               const bool sums_tilt)
{
    struct turning_work *work = &strip->turning;

    EACH_COLUMN (at, strip) {
        const float bend = work->bend[at];
        const float tilt = crystal.pixels->tilt[at] + bend;
        const float mean_tilt = work->mean_tilt[at] + step.bend_share * bend;
        const float per_size = 1 / size_at(&crystal, mean_tilt);
        const float weighted = step.share * per_size;
        const float scale = is_first ? weighted : work->scale[at] + weighted;
        const float square_scale =
            is_first ? weighted * per_size : work->square_scale[at] + weighted * per_size;

        work->per_size[at] = per_size;
        if (sums_tilt) {
            strip->hold.mean_tilt[at] = is_first
                                            ? step.share * mean_tilt
                                            : strip->hold.mean_tilt[at] + step.share * mean_tilt;
        }
        if (is_last) {
            const float swing = crystal.tilt_size * scale;
            const float variance = swing * swing * work->tilt_variance[at];

            crystal.pixels->tilt[at] = least(most(tilt, 0), 1);
            work->scale[at] = scale * (1 + variance);
            strip->hold.mean_v[at] = strip->stretch.mean_v[at] * (scale * (1 + variance));
            strip->hold.square_v2[at] =
                most(strip->stretch.square_v2[at], 0) * square_scale * (1 + 3 * variance);
        } else {
            crystal.pixels->tilt[at] = tilt;
            work->scale[at] = scale;
            work->square_scale[at] = square_scale;
            work->rate[at] -= work->stiffness[at] * bend;
            work->mean_rise[at] = exact_mean_rise(work->stiffness[at] * step.next_relax_times);
        }
    }
}

/* The flags are constants in each call, so that each loop is compiled without what it does not
 * need. */
ALWAYS_INLINE void take_tilt_step(struct strip *strip, const struct crystal crystal,
                                  const struct tilt_step step, const bool is_first, bool is_last)
{
    const bool sums_tilt = shows_mean_tilt(strip);

    prefetch_rows(strip);
    predict_tilt(strip, crystal, step, is_first);
    prefetch_rows(strip);
    find_bend(strip, crystal, step);
    prefetch_rows(strip);
    if (is_last && sums_tilt) {
        finish_step(strip, crystal, step, is_first, true, true);
    } else if (is_last) {
        finish_step(strip, crystal, step, is_first, true, false);
    } else if (sums_tilt) {
        finish_step(strip, crystal, step, is_first, false, true);
    } else {
        finish_step(strip, crystal, step, is_first, false, false);
    }
    prefetch_rows(strip);
}

static void follow_stretch(struct strip *strip, const struct op_row *op,
                           const struct stretch *stretch, struct tilt_step step)
{
    const struct crystal crystal = crystal_of(strip, op->index);
    const bool logs = is_logged(strip, stretch);
    struct light_trace trace =
        logs ? KERNEL(log_start)(strip, op, stretch) : (struct light_trace){0};

    for (uint32_t done = 1; done <= stretch->steps; done++) {
        const bool is_last = done == stretch->steps;
        const float next_share = step.share * stretch->growth;

        if (op->leak != LEAK_PLAIN) {
            KERNEL(leak_step)(strip, op, stretch, step.along - step.share, step.along);
        }
        if (done == 1) {
            take_tilt_step(strip, crystal, step, true, is_last);
        } else {
            take_tilt_step(strip, crystal, step, false, is_last);
        }
        if (op->leak != LEAK_PLAIN) {
            KERNEL(leak_sum)(strip, step.along - step.share, step.along);
        }
        if (logs) {
            KERNEL(log_step)
            (strip, op, stretch, &trace, is_last ? 1 : step.along, step.relax_times);
        }
        step = tilt_step_of(strip, stretch, next_share, step.along + next_share);
    }
}

/* The linear model's crystal has no capacitance of its own to change. */
static void keep_charge(struct strip *strip)
{
    EACH_COLUMN (at, strip) {
        strip->hold.mean_v[at] = strip->stretch.mean_v[at];
        strip->hold.square_v2[at] = most(strip->stretch.square_v2[at], 0);
        strip->turning.start_size[at] = 1;
        strip->turning.scale[at] = 1;
    }
}

/* Nor does it take time. */
void KERNEL(crystal_settle)(struct strip *strip, const struct op_row *op,
                            const struct stretch *stretch)
{
    const struct crystal crystal = crystal_of(strip, op->index);

    EACH_COLUMN (at, strip) {
        const float field = crystal_field(&crystal.curve, sqrtf(strip->hold.square_v2[at]));

        crystal.pixels->tilt[at] = field * field / (1 + field * field);
    }
    if (is_logged(strip, stretch)) {
        KERNEL(log_steady)(strip, op, stretch);
    }
}

void KERNEL(crystal_respond)(struct strip *strip, const struct op_row *op,
                             const struct stretch *stretch)
{
    if (!strip->constants->full) {
        keep_charge(strip);
        return;
    }
    const struct tilt_step first =
        tilt_step_of(strip, stretch, stretch->first_share, stretch->first_share);

    start_stretch(strip, crystal_of(strip, op->index), stretch->is_uneven, first.relax_times);
    if (op->leak != LEAK_PLAIN) {
        KERNEL(leak_start)(strip, op, stretch);
    }
    follow_stretch(strip, op, stretch, first);
    if (op->leak != LEAK_PLAIN) {
        KERNEL(leak_end)(strip);
    }
}
