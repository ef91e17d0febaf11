/* Steps in which the driven lines and the one live row get all the way, or nearly. Behind a demux
 * several follow each other, and form a run. Each step moves only the lines, and notes where they
 * were. The pixels and the running integrals catch up when the run ends. */
#include <string.h>

#include "solver/kernel/avx512.h"
#include "solver/kernel/kernel.h"
#include "vector_math.h"

/* A pixel arrives as one exponential would. Fitted: the share of its way at which its conductance
 * counts, and the share of the line's and the gate's delays. */
#define ARRIVAL_WAY 0.2F
#define ARRIVAL_DELAYS 0.7F

static void start_run(struct strip *strip, const struct op_step *step)
{
    const struct live_step *live = &step->live[0];
    const struct constants *constants = strip->constants;
    const struct seat *seat = &strip->seats[live->seat];
    const float line_pf = constants->line_pf;
    const float mutual_pf = constants->mutual_pf;
    const float next_share = constants->next_share;
    const float kept = 1 - constants->own_share; /* the rest of a pixel's charge pushes back */
    float *drawn_pc = strip->drawn_pc + STRIP_PAD;

    strip->run.sums = (struct run_sums){.live = *live,
                                        .duration_us = step->lead_us,
                                        .start_us = step->lead_us,
                                        .decay_integral_us = step->lead_us * step->decay_mean};
    EACH_COLUMN (at, strip) {
        drawn_pc[at] =
            (strip->line_v[at] - seat->pixel_v[at]) * seat->pixel_pf[at] * strip->exists[at];
        strip->run.floating_per_pf[at] =
            1 / (line_pf + kept * kept * seat->pixel_pf[at] + strip->extra_pf[at]);
    }
    EACH_COLUMN (at, strip) { /* the pixel to the left pushes on a line through c_next */
        const float per_pf = strip->run.floating_per_pf[at];

        strip->run.floating_share[at] =
            (mutual_pf + next_share * kept * seat->pixel_pf[at]) * per_pf;
        strip->run.shared_v[at] = (next_share * drawn_pc[at - 1] - kept * drawn_pc[at]) * per_pf;
    }
}

/* How far each line would move if it had no neighbours. A driven one closes `gone` of its gap. */
ALWAYS_INLINE void find_own_change(struct strip *strip, const struct op_step step, float gone,
                                   const float *shared_v, const bool leaks)
{
    const float rows = (float)(strip->constants->rows - 1);
    const float driven_leak = step.leak_pf / (step.shape_gain * strip->constants->line_pf);
    float *before_v = strip->run.before_v[strip->run.sums.count];

    EACH_COLUMN (at, strip) {
        const float line_v = strip->line_v[at];
        float driven_v = (target_v(strip, &step, at) - line_v) * gone;
        float floating_v = shared_v[at];

        if (leaks) {
            const float leak_v = held_rows_above_line_v(strip, &step, rows, at);

            driven_v += leak_v * driven_leak;
            floating_v += leak_v * step.leak_pf * strip->run.floating_per_pf[at];
        }
        before_v[at] = line_v;
        strip->own_change_v[STRIP_PAD + at] = is_driven(strip, &step, at) ? driven_v : floating_v;
    }
}

/* Jacobi sweeps, as in lines.c. The last one moves the lines. */
static void spread_change(struct strip *strip, const struct op_step step)
{
    const float *own_v = strip->own_change_v + STRIP_PAD;
    const float *change_v = own_v;

    for (uint32_t sweep = 1; sweep < step.sweeps; sweep++) {
        float *better_v = strip->change_v[sweep % 2] + STRIP_PAD;

        EACH_COLUMN (at, strip) {
            const float pushed_v =
                strip->run.floating_share[at] * (change_v[at - 1] + change_v[at + 1]);

            better_v[at] = own_v[at] + (is_driven(strip, &step, at) ? 0 : pushed_v);
        }
        change_v = better_v;
        prefetch_rows(strip);
    }
    EACH_COLUMN (at, strip) {
        const float pushed_v =
            strip->run.floating_share[at] * (change_v[at - 1] + change_v[at + 1]);

        strip->line_v[at] += own_v[at] + (is_driven(strip, &step, at) ? 0 : pushed_v);
    }
}

static void move_lines(struct strip *strip, const struct op_step *step)
{
    const uint32_t count = strip->run.sums.count;
    const float gone =
        step->lag == LAG_OF_SLOT ? 1 : 1 - step->left; /* the lag includes what is left */
    const float *shared_v = count == 0 ? strip->run.shared_v : strip->zero;

#ifdef __AVX512F__
    if (step->sweeps == 2 && step->leak_pf == 0) {
        settle_lines_in_registers(strip, step, gone, shared_v, strip->run.floating_share,
                                  strip->run.before_v[count]);
        prefetch_rows(strip);
        return;
    }
#endif
    if (step->leak_pf > 0) {
        find_own_change(strip, *step, gone, shared_v, true);
    } else {
        find_own_change(strip, *step, gone, shared_v, false);
    }
    spread_change(strip, *step);
}

static void note_lag(struct strip *strip, const struct op_step step)
{
    const float start_us = strip->run.sums.duration_us;
    const float *ripple_v = step.has_ripple ? strip->ripple_v : strip->zero;
    const float *before_v = strip->run.before_v[strip->run.sums.count];
    const float gap_share = step.lag == LAG_OF_SLOT ? 1 : 0;

    if (!strip->run.sums.lags) {
        strip->run.sums.lags = true;
        EACH_COLUMN (at, strip) {
            strip->run.last_gap_v[at] = 0;
            strip->run.last_ripple_v[at] = 0;
            strip->run.drive_start_us[at] = 0;
            strip->run.drive_end_us[at] = 0;
        }
    }
    EACH_COLUMN (at, strip) {
        const bool driven = is_driven(strip, &step, at);
        const float gap_v = (strip->line_v[at] - before_v[at] + step.sag_gap_v) * gap_share;
        const float new_ripple_v = ripple_v[at];
        const float old_gap_v = strip->run.last_gap_v[at];
        const float old_ripple_v = strip->run.last_ripple_v[at];
        const float old_start_us = strip->run.drive_start_us[at];
        const float old_end_us = strip->run.drive_end_us[at];

        strip->run.last_gap_v[at] = driven ? gap_v : old_gap_v;
        strip->run.last_ripple_v[at] = driven ? new_ripple_v : old_ripple_v;
        strip->run.drive_start_us[at] = driven ? start_us : old_start_us;
        strip->run.drive_end_us[at] = driven ? start_us + step.driven_us : old_end_us;
    }
}

/* A line and its pixel are two coupled exponentials. A pixel that rises conducts better on its way
 * than at its end, and so lags less than that says. */
static void find_lag_at_drive_end(struct strip *strip)
{
    const struct seat *seat = &strip->seats[strip->run.sums.live.seat];
    const float gate_v = strip->run.sums.live.gate_v;
    const float gain_ua = 2 * strip->constants->transistor.gain_ua;
    const float line_rate = (float)(1 / strip->constants->line_us);
    const float per_line_pf = 1 / strip->constants->line_pf;

    EACH_COLUMN (at, strip) {
        const float open_v = most(gate_v - strip->line_v[at], 1);
        const float rate = gain_ua * open_v * seat->per_pixel_pf[at];
        const float sum = line_rate + rate + gain_ua * per_line_pf * open_v;
        const float ratio = rate * (1 / line_rate);
        const float gap_v = strip->run.last_gap_v[at];
        const float stiff_v = open_v * (1 + 2 * ratio * ratio * ratio);

        strip->run.pixel_rate[at] = sum - line_rate;
        strip->run.rate_gap[at] = sqrtf(most(sum * sum - 4 * line_rate * rate, 1e-6F));
        strip->run.last_gap_v[at] = gap_v * stiff_v / most(stiff_v + 0.52F * gap_v, 0.4F * stiff_v);
    }
    EACH_COLUMN (at, strip) {
        const float driven_us = strip->run.drive_end_us[at] - strip->run.drive_start_us[at];
        const float rate_gap = strip->run.rate_gap[at];
        const float slow_rate = 0.5F * (line_rate + strip->run.pixel_rate[at] - rate_gap);
        const float scale_v = strip->run.last_gap_v[at] / rate_gap;
        const float slow_v = scale_v * exp_minus(slow_rate * driven_us);
        const float fast_v = scale_v * exp_minus((slow_rate + rate_gap) * driven_us);
        const float lag_v = line_rate * (slow_v - fast_v);

        strip->run.lag_v[at] = lag_v + strip->run.last_ripple_v[at];
        strip->run.line_short_v[at] = slow_rate * (slow_v - fast_v) + rate_gap * slow_v - lag_v;
    }
}

/* Since its select opened, each pixel has gone on drawing from its floating line. */
static void let_pixels_lag(struct strip *strip)
{
    const struct seat *seat = &strip->seats[strip->run.sums.live.seat];
    const float now_us = strip->run.sums.duration_us;
    float *own_lag_v = strip->own_change_v + STRIP_PAD;

    find_lag_at_drive_end(strip);
    EACH_COLUMN (at, strip) {
        const float lag_v = strip->run.lag_v[at];
        const float left_v =
            lag_v * exp_minus(strip->run.pixel_rate[at] * (now_us - strip->run.drive_end_us[at]));

        strip->line_v[at] -= strip->run.line_short_v[at] +
                             (lag_v - left_v) * seat->pixel_pf[at] * strip->run.floating_per_pf[at];
        own_lag_v[at] = left_v;
    }
    EACH_COLUMN (at, strip) { /* a pixel lags as much behind what the neighbours did to its line */
        strip->run.lag_v[at] =
            own_lag_v[at] + strip->run.floating_share[at] * (own_lag_v[at - 1] + own_lag_v[at + 1]);
    }
}

/* The square of the crystal's field, but for its scale. */
static inline float excess_v2(float felt_v, float threshold_v)
{
    const float excess_v = most(fabsf(felt_v) - threshold_v, 0);

    return excess_v * excess_v;
}

/* A pixel draws a current to keep up with its turning crystal and its drifting line, and lags by
 * what that takes. Its crystal also got its torque late, since the pixel took time to arrive. That
 * is an integral over the pixel's way, by Gauss's rule with two points. */
static void let_pixels_trail(struct strip *strip, const float *other_lag_v)
{
    const struct run_sums run = strip->run.sums;
    const struct constants *constants = strip->constants;
    const struct crystal_curve curve = constants->curve;
    const float per_v2 = curve.per_volt * curve.per_volt;
    const float gain_ua = constants->transistor.gain_ua;
    const float turning_pf_per_us = constants->tilt_pf / constants->relax_us;
    const float line_us = (float)constants->line_us;
    struct seat *seat = &strip->seats[run.live.seat];
    const struct strip_row *pixels = &strip->rows[seat->row];

    EACH_COLUMN (at, strip) {
        const float line_v = strip->line_v[at];
        const float pixel_pf = seat->pixel_pf[at];
        const float felt_v = line_v - pixels->ion_v[at];
        const float way_v = seat->pixel_v[at] - line_v;
        const float end_v2 = excess_v2(felt_v, curve.threshold_v);
        const float missed_v2 = 3 * end_v2 -
                                2.366F * excess_v2(felt_v + 0.2113F * way_v, curve.threshold_v) -
                                0.634F * excess_v2(felt_v + 0.7887F * way_v, curve.threshold_v);
        const float tilt = pixels->tilt[at];
        const float current_ua = run.drift.v_per_us * (pixel_pf - run.drift.carried_pf) +
                                 line_v * turning_pf_per_us * (end_v2 * per_v2 * (1 - tilt) - tilt);
        const float open_ua_per_v = 2 * gain_ua * most(run.live.gate_v - line_v, 0.1F);
        const float lag_mohm = 1 / (open_ua_per_v - run.drift.fading_per_us * pixel_pf);
        const float lag_v = current_ua * lag_mohm;
        const float arrival_us = pixel_pf / (open_ua_per_v - 2 * ARRIVAL_WAY * gain_ua * way_v) +
                                 ARRIVAL_DELAYS * (line_us + strip->gate_delay_us[at]);

        strip->run.lag_v[at] = other_lag_v[at] + lag_v * (1 - gain_ua * lag_v * lag_mohm);
        seat->torque_integral[at] -= missed_v2 * per_v2 * arrival_us;
    }
}

/* The integrals over the run. `steps` is a constant, so that the inner loop unrolls. A run that is
 * shorter is filled up with steps that take no time. */
ALWAYS_INLINE void integrate_run(struct strip *strip, const uint32_t steps)
{
    const struct run_sums run = strip->run.sums;
    const float own_share = strip->constants->own_share;
    const float next_share = strip->constants->next_share;
    const struct crystal_curve curve = strip->constants->curve;
    struct seat *seat = &strip->seats[run.live.seat];
    const float *ion_v = strip->rows[seat->row].ion_v;
    const float *start_v = strip->run.before_v[0];
    const float *after_v[RUN_STEPS];

    for (uint32_t step = 0; step < steps; step++) {
        after_v[step] = step + 1 < run.count ? strip->run.before_v[step + 1] : strip->line_v;
    }
    EACH_COLUMN (at, strip) {
        const float start_pull_v = own_share * start_v[at] + next_share * start_v[at + 1];
        float line_integral = run.start_us * start_v[at];
        float pull_integral = 0;
        float square_integral = 0;
        float torque_integral = 0;
        float pull_v = 0;

#pragma GCC unroll 8
        for (uint32_t step = 0; step < steps; step++) {
            const float line_v = after_v[step][at];
            const float next_pull_v =
                own_share * line_v + next_share * after_v[step][at + 1] - start_pull_v;
            const float change_v = next_pull_v - pull_v;

            pull_v = next_pull_v;
            line_integral += run.after_us[step] * line_v;
            pull_integral += run.after_us[step] * pull_v;
            square_integral +=
                run.after_us[step] * pull_v * pull_v - run.between_us[step] * change_v * change_v;
            torque_integral += run.step_us[step] * excess_v2(line_v - ion_v[at], curve.threshold_v);
        }
        seat->torque_integral[at] += torque_integral * (curve.per_volt * curve.per_volt);
        strip->run.line_integral[at] = line_integral;
        strip->run.pull_v[at] = pull_v;
        strip->run.pull_integral[at] = pull_integral;
        strip->run.square_integral[at] = square_integral;
    }
}

static void catch_up(struct strip *strip, const float *lag_v)
{
    const struct run_sums run = strip->run.sums;
    const float per_us = 1 / run.duration_us;
    const float gain_pf = run.live.coupling_gain * strip->constants->usual_pf;
    struct seat *seat = &strip->seats[run.live.seat];

    EACH_COLUMN (at, strip) {
        const float line_integral = strip->run.line_integral[at];
        const float change_v = strip->run.pull_v[at];
        const float change_integral = strip->run.pull_integral[at];
        const float leak_v =
            ((line_integral - change_integral) * per_us - strip->pull_v[at]) * run.leak_share;
        const float base_v = strip->pull_v[at] + 0.5F * leak_v;
        const float integral = base_v * run.duration_us + change_integral;
        const float gain = gain_pf * seat->per_pixel_pf[at];
        const float unwritten_v = seat->gained_v[at] - seat->pixel_v[at];
        const float pixel_v = strip->line_v[at] - lag_v[at];

        strip->pull_v[at] += change_v + leak_v;
        strip->recent_pull_v[at] +=
            (integral * per_us - strip->recent_pull_v[at]) * run.recent_share;
        strip->pull_integral[at] += integral;
        strip->pull_decay_integral[at] += integral * (run.decay_integral_us * per_us);
        strip->pull_square_integral[at] +=
            base_v * (integral + change_integral) + strip->run.square_integral[at];
        strip->line_integral[at] += line_integral;
        seat->gained_integral[at] +=
            unwritten_v * run.duration_us + line_integral - gain * change_integral -
            (strip->run.before_v[0][at] - seat->pixel_v[at]) * run.start_us;
        seat->gained_v[at] = unwritten_v + pixel_v - gain * change_v;
        seat->pixel_v[at] = pixel_v;
    }
}

void KERNEL(settling_end_run)(struct strip *strip)
{
    const struct run_sums *run = &strip->run.sums;

    if (run->lags) {
        let_pixels_lag(strip);
    }
    if (run->drifts) {
        let_pixels_trail(strip, run->lags ? strip->run.lag_v : strip->zero);
    }
    if (run->count == 1) {
        integrate_run(strip, 1);
    } else if (run->count <= RUN_STEPS / 2) {
        integrate_run(strip, RUN_STEPS / 2);
    } else {
        integrate_run(strip, RUN_STEPS);
    }
    prefetch_rows(strip);
    catch_up(strip, run->lags || run->drifts ? strip->run.lag_v : strip->zero);
    strip->run.sums.count = 0;
}

static void add_to_sums(struct run_sums *run, const struct op_step *step)
{
    const float after_us = step->duration_us * step->mean_share;

    *(run->count ? &run->after_us[run->count - 1] : &run->start_us) += step->duration_us - after_us;
    run->step_us[run->count] = step->duration_us;
    run->after_us[run->count] = after_us;
    run->between_us[run->count] =
        after_us * (1 - step->mean_share) - step->duration_us * step->share_variance;
    run->count++;
    run->drifts = step->lag == LAG_OF_DRIFT;
    run->drift = step->drift;
    run->duration_us += step->duration_us;
    run->decay_integral_us += step->duration_us * step->decay_mean;
    run->leak_share += step->leak_share * (1 - run->leak_share);
    run->recent_share += step->recent_share * (1 - run->recent_share);
}

void KERNEL(settling_step)(struct strip *strip, const struct op_step *step)
{
    const uint32_t count = strip->run.sums.count;

    if (count == 0) {
        start_run(strip, step);
    }
    prefetch_rows(strip);
    move_lines(strip, step);
    if (step->lag == LAG_OF_SLOT || step->has_ripple || strip->run.sums.lags) {
        note_lag(strip, *step);
    }
    if (step->counts_charge) {
        float *change_v = strip->change_v[0] + STRIP_PAD;

        EACH_COLUMN (at, strip) {
            change_v[at] = strip->line_v[at] - strip->run.before_v[count][at];
        }
        KERNEL(lines_count_charge)(strip, step, change_v);
    }
    add_to_sums(&strip->run.sums, step);
}
