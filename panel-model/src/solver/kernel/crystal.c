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

/* Here and below, a loop ends where it divides or takes a root. Nothing then waits for that slow
 * result, and the processor can overlap many columns. */
static void start_stretch(struct strip *strip, const struct crystal crystal, bool ripples)
{
    struct turning_work *work = &strip->turning;

    EACH_COLUMN (at, strip) {
        const float size = size_at(&crystal, crystal.pixels->tilt[at]);
        const float trend_v = strip->stretch.trend_v[at];

        work->start_size[at] = size;
        work->per_size[at] = 1 / size;
        work->felt_trend_v[at] = strip->stretch.mean_v[at] < 0 ? -trend_v : trend_v;
    }
    find_felt(strip, crystal, strip->zero, ripples);
    EACH_COLUMN (at, strip) {
        const struct turning turning =
            turning_at(&crystal, crystal.pixels->tilt[at], work->per_size[at],
                       work->felt_v[at] - 0.5F * work->felt_trend_v[at]);

        work->rate[at] = turning.rate;
        work->stiffness[at] = turning.stiffness;
        work->scale[at] = 0;
        work->square_scale[at] = 0;
        work->tilt_variance[at] = 0;
    }
}

static inline float by_length(float relax_times, float of_long, float of_short)
{
    return of_short + (of_long - of_short) * least(relax_times * (1 / LONG_STEP), 1);
}

/* The step as it would go if the rate were linear in the tilt. */
static inline void predict_tilt(struct strip *strip, const struct crystal crystal,
                                float relax_times, float share)
{
    EACH_COLUMN (at, strip) {
        strip->turning.mean_rise[at] = exact_mean_rise(strip->turning.stiffness[at] * relax_times);
    }
    prefetch_rows(strip);
    EACH_COLUMN (at, strip) {
        const float rise = strip->turning.mean_rise[at] * relax_times;
        const float faded = rise * strip->turning.stiffness[at];
        const float rate = strip->turning.rate[at];
        const float turn = rate * relax_times * (1 - faded);
        const float before = crystal.pixels->tilt[at];

        crystal.pixels->tilt[at] = before + turn;
        strip->turning.per_size[at] = 1 / size_at(&crystal, before + turn);
        strip->turning.mean_tilt[at] = before + rate * rise;
        strip->turning.rate[at] = rate - strip->turning.stiffness[at] * turn;
        strip->turning.bend[at] = 1 / (3 * FADE_SHARE) + (1 - 1 / (3 * FADE_SHARE)) * faded;
        strip->turning.tilt_variance[at] +=
            turn * turn * (share * by_length(relax_times, LONG_VARIANCE, SHORT_VARIANCE));
    }
}

/* The rate found at the step's end corrects it to the third order. `along` is the share of the
 * stretch that has passed by then. */
static inline void correct_tilt(struct strip *strip, const struct crystal crystal,
                                float relax_times, float share, float along)
{
    const float per_fade = 1 / most(FADE_SHARE * relax_times, 1e-12F);

    EACH_COLUMN (at, strip) {
        const struct turning end = turning_at(
            &crystal, crystal.pixels->tilt[at], strip->turning.per_size[at],
            strip->turning.felt_v[at] + (along - 0.5F) * strip->turning.felt_trend_v[at]);

        /* The correction fades more slowly where the stiffness has fallen. */
        strip->turning.bend[at] = strip->turning.bend[at] * (end.rate - strip->turning.rate[at]) /
                                  (per_fade + end.stiffness);
        strip->turning.rate[at] = end.rate;
        strip->turning.stiffness[at] = end.stiffness;
    }
    prefetch_rows(strip);
    EACH_COLUMN (at, strip) {
        const float bend = strip->turning.bend[at];
        const float mean_tilt =
            strip->turning.mean_tilt[at] + by_length(relax_times, LONG_BEND, SHORT_BEND) * bend;
        const float per_size = 1 / size_at(&crystal, mean_tilt);
        const float weighted = share * per_size;

        crystal.pixels->tilt[at] = least(most(crystal.pixels->tilt[at] + bend, 0), 1);
        strip->turning.rate[at] -= strip->turning.stiffness[at] * bend;
        strip->turning.scale[at] += weighted;
        strip->turning.square_scale[at] += weighted * per_size;
        strip->turning.per_size[at] = per_size;
    }
}

static void add_mean_tilt(struct strip *strip, float kept, float share, float bend_share)
{
    EACH_COLUMN (at, strip) {
        strip->hold.mean_tilt[at] =
            strip->hold.mean_tilt[at] * kept +
            share * (strip->turning.mean_tilt[at] + bend_share * strip->turning.bend[at]);
    }
}

static void follow_stretch(struct strip *strip, const struct op_row *op,
                           const struct stretch *stretch)
{
    const struct crystal crystal = crystal_of(strip, op->index);
    const float relax_times = stretch->duration_us / strip->constants->relax_us;
    const bool logs = is_logged(strip, stretch);
    struct light_trace trace =
        logs ? KERNEL(log_start)(strip, op, stretch) : (struct light_trace){0};
    float share = stretch->first_share;
    float along = 0;

    for (uint32_t done = 1; done <= stretch->steps; done++) {
        const float step_times = least(relax_times * share, AT_ONCE);

        along += share;
        if (op->leak != LEAK_PLAIN) {
            KERNEL(leak_step)(strip, op, stretch, along - share, along);
        }
        predict_tilt(strip, crystal, step_times, share);
        prefetch_rows(strip);
        correct_tilt(strip, crystal, step_times, share, along);
        if (op->leak != LEAK_PLAIN) {
            KERNEL(leak_sum)(strip, along - share, along);
        }
        if (shows_mean_tilt(strip)) {
            add_mean_tilt(strip, done == 1 ? 0 : 1, share,
                          by_length(step_times, LONG_BEND, SHORT_BEND));
        }
        if (logs) {
            KERNEL(log_step)
            (strip, op, stretch, &trace, done == stretch->steps ? 1 : along, step_times);
        }
        prefetch_rows(strip);
        share *= stretch->growth;
    }
}

static void end_stretch(struct strip *strip, const struct op_row *op)
{
    const float tilt_size = crystal_of(strip, op->index).tilt_size;
    struct turning_work *work = &strip->turning;

    EACH_COLUMN (at, strip) {
        const float swing = tilt_size * work->scale[at];
        const float variance = swing * swing * work->tilt_variance[at];
        const float scale = work->scale[at] * (1 + variance);

        work->scale[at] = scale;
        strip->hold.mean_v[at] = strip->stretch.mean_v[at] * scale;
        strip->hold.square_v2[at] =
            most(strip->stretch.square_v2[at], 0) * work->square_scale[at] * (1 + 3 * variance);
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
    start_stretch(strip, crystal_of(strip, op->index), stretch->ripples);
    if (op->leak != LEAK_PLAIN) {
        KERNEL(leak_start)(strip, op, stretch);
    }
    follow_stretch(strip, op, stretch);
    end_stretch(strip, op);
    if (op->leak != LEAK_PLAIN) {
        KERNEL(leak_end)(strip);
    }
}
