/* Cuts the time between two pin changes into steps, and works out each step's coefficients. */
#include <math.h>
#include <string.h>

#include "array/array_private.h"

#define MAX_SWEEPS 64U
#define SETTLED_CONSTANTS 11.0 /* 10 V is then within 0.2 mV */
#define NEGLIGIBLE_LEAK 5e-6   /* share of its way that leakage moves a line in a step */
#define LEAK_SHARED 1e-5
#define MOST_SHARES_IN_EPOCH 200
#define MOST_STEPS 4096.0
#define MOST_RESOLVED_PERIODS 128.0
#define SMALLEST_DECAY 0.05 /* anchors are divided by it */

static uint32_t driven_selects(const struct array *array)
{
    if (array->shorted) {
        return (1U << array->constants.demux) - 1;
    }
    return array->waveform ? array->selects : 0;
}

static double slowest_us(const struct array *array)
{
    const struct constants *constants = &array->constants;

    return fmax(constants->line_us, array->selected_row == NO_ROW ? 0 : constants->pixel_us);
}

/* Whether the lines and the selected row have stopped moving, `ahead_us` from now. */
static bool settled(const struct array *array, double ahead_us)
{
    const struct constants *constants = &array->constants;
    const double needed_us = (constants->fine ? 16 : 8) * slowest_us(array);
    const double open_us = array->gate_age_us - constants->dead_delays * constants->gate_delay_us;

    return array->quiet_us + ahead_us >= needed_us &&
           (array->selected_row == NO_ROW || open_us + ahead_us >= 8 * constants->pixel_us);
}

/* Steps are short after a disturbance, and grow. */
static double step_for_transient_us(const struct array *array, double span_us, double left_us)
{
    const struct constants *constants = &array->constants;
    const bool selected = array->selected_row != NO_ROW;
    const double line_us = driven_selects(array) ? constants->line_us : INFINITY;

    if ((!selected && !driven_selects(array)) || settled(array, constants->fine ? 0 : left_us)) {
        return left_us;
    }
    if (constants->fine) {
        const double fastest_us = fmin(line_us, selected ? constants->pixel_us : INFINITY);

        return fmax(fastest_us / 4, 0.2 * array->quiet_us);
    }
    return fmax(fmax(2 * line_us, span_us / 16), 2 * array->quiet_us);
}

/* The time in which all rows' leakage moves a floating line. */
static double floating_leak_us(const struct constants *constants)
{
    return (double)constants->off_mohm * constants->line_pf / constants->rows;
}

static double next_step_us(const struct array *array, double span_us, double left_us)
{
    const struct constants *constants = &array->constants;
    const double leak_us =
        fmin(constants->leak_us, constants->demux > 1 ? floating_leak_us(constants) : INFINITY);
    const double step_us = fmax(
        fmin(step_for_transient_us(array, span_us, left_us), leak_us / (constants->fine ? 32 : 8)),
        span_us / MOST_STEPS);

    return left_us < 1.3 * step_us ? left_us : step_us;
}

static uint32_t sweeps_needed(const struct constants *constants, float neighbour_gain)
{
    const bool floating = constants->demux > 1;
    const float share = constants->mutual_pf / constants->line_pf * (floating ? 1 : neighbour_gain);
    /* Behind a demux, a change mostly travels away from the driven line, in one direction. */
    const float passed_on = floating && !constants->fine && share < 0.1F ? share : 2 * share;
    const float tolerance_v = constants->fine ? 5e-5F : 1e-3F;
    float error_v = 10 * passed_on;
    uint32_t sweeps = 0;

    for (; error_v > tolerance_v && sweeps < MAX_SWEEPS; sweeps++) {
        error_v *= passed_on;
    }
    return sweeps;
}

/* A driven line moves as 1 - e^(-t / tau). The shares are the mean and variance of that curve,
 * scaled to end at 1. With nothing driven it is a straight ramp. */
static void shape_step(struct op_step *step, double constants)
{
    const double gone = -expm1(-constants);

    if (constants < 1e-3) {
        step->shape_gain = (float)(1 + constants / 2);
        step->mean_share = 0.5F;
        step->share_variance = 1 / 12.0F;
    } else {
        step->shape_gain = (float)(constants / gone);
        step->mean_share = (float)(1 / gone - 1 / constants);
        step->share_variance = (float)(((2 - gone) / (2 * gone) - 1 / constants) / constants);
    }
    step->constants = (float)constants;
    step->left = (float)(1 - gone);
    step->neighbour_gain = step->shape_gain * step->left;
}

static void leak_step(struct array *array, struct op_step *step, double duration_us)
{
    const struct constants *constants = &array->constants;
    const double gone = -expm1(-duration_us / constants->leak_us);
    const double integral_us = array->decay_left * gone * constants->leak_us;
    const double stable_us = 0.5 * floating_leak_us(constants);

    array->decay_integral_us += integral_us;
    array->decay_square_integral_us += integral_us * array->decay_left * (1 - gone / 2);
    array->decay_left *= 1 - gone;
    array->epoch_us += duration_us;
    step->leak_share =
        (float)-expm1(-duration_us / constants->leak_us * (1 + 2 * constants->vertical_share));
    step->leak_pf = duration_us < NEGLIGIBLE_LEAK * floating_leak_us(constants)
                        ? 0
                        : (float)(fmin(duration_us, stable_us) / constants->off_mohm);
    step->decay_mean = (float)(integral_us / duration_us);
    step->decay_left = (float)array->decay_left;
}

/* All the lines' current returns through the common electrode's resistance, which slows whatever
 * they do together. This is the loss of drive that has the same effect over the step. */
static float common_sag_v(struct array *array, const struct op_step *step, double duration_us)
{
    const struct constants *constants = &array->constants;
    const double outputs = (double)constants->columns / constants->demux;

    if (array->common_mohm == 0 || step->selects == 0 || step->left == 1) {
        return 0;
    }
    double *line_v = &array->mean_line_v[__builtin_ctz(step->selects)];
    const double gap_v = array->mean_output_v * step->target_gain + step->target_base_v - *line_v;
    const double together_us =
        constants->line_us + outputs * array->common_mohm * constants->line_pf;
    const double gone = -expm1(-duration_us / together_us);

    *line_v += gap_v * gone;
    return (float)(gap_v * (1 - gone / -expm1(-duration_us / constants->line_us)));
}

static void start_epoch(struct array *array)
{
    for (uint32_t row = 0; row < array->constants.rows; row++) {
        array_add_row_op(array, OP_REBASE, (int32_t)row, NULL);
    }
    array_add_op(array, OP_EPOCH, 0, NULL);
    array->decay_left = 1;
    array->decay_integral_us = 0;
    array->decay_square_integral_us = 0;
    array->epoch_us = 0;
}

/* A leaking row drags its neighbours along. That is slow and small, so it is caught up with
 * whenever it could have come to LEAK_SHARED of a pixel's voltage, but only so often in a frame. */
static void share_leakage(struct array *array, double duration_us)
{
    const struct constants *constants = &array->constants;

    array->unshared_leak_us += duration_us;

    const double share =
        constants->vertical_share * fmin(array->unshared_leak_us / constants->leak_us, 1);

    if (!constants->fine || share < LEAK_SHARED ||
        array->unshared_leak_us < array->longest_epoch_us / MOST_SHARES_IN_EPOCH) {
        return;
    }
    for (int32_t row = 0; row < (int32_t)constants->rows; row++) {
        if (row != array->selected_row) {
            array_add_row_op(array, OP_SHARE_LEAK, row, NULL)->share = (float)share;
        }
    }
    array->unshared_leak_us = 0;
}

static float output_base_v(const struct array *array)
{
    return array->middle_v + array->offset_v - array->common_v;
}

/* Whether even the slowest pixel, the most tilted at the highest voltage, is charged in time. */
static bool settles_in(const struct array *array, double duration_us)
{
    const struct constants *constants = &array->constants;
    const double dead_us = constants->dead_delays * constants->gate_delay_us - array->gate_age_us;
    const double open_us = dead_us > 0 ? duration_us - dead_us : duration_us;

    if (constants->fine || !array->waveform ||
        duration_us < SETTLED_CONSTANTS * constants->line_us) {
        return false;
    }
    const double conductance =
        1 - constants->channel_slope * (array->waveform->highest_v + fabsf(array->offset_v));

    return open_us * conductance >
           SETTLED_CONSTANTS * constants->on_mohm * (constants->rest_pf + constants->tilt_pf);
}

/* A rest only prolongs the end of the step before it. */
static void prolong(struct op_step *step, const struct op_step *rest)
{
    const float duration_us = step->duration_us + rest->duration_us;
    const float rested = rest->duration_us / duration_us;
    const float square_share = step->share_variance + step->mean_share * step->mean_share;

    step->duration_us = duration_us;
    step->mean_share += (1 - step->mean_share) * rested;
    step->share_variance =
        square_share + (1 - square_share) * rested - step->mean_share * step->mean_share;
    step->leak_share += rest->leak_share * (1 - step->leak_share);
    step->decay_mean += (rest->decay_mean - step->decay_mean) * rested;
    step->decay_left = rest->decay_left;
}

void array_send_last_step(struct array *array)
{
    if (array->has_last_step) {
        array->has_last_step = false;
        array_add_op(array, OP_STEP, 0, NULL)->step = array->last_step;
    }
}

static void add_step(struct array *array, const struct op_step *step)
{
    if (array->has_last_step && array->last_step.settles && step->at_rest &&
        step->line_kick_v == 0) {
        prolong(&array->last_step, step);
    } else {
        array_send_last_step(array);
        array->last_step = *step;
        array->has_last_step = true;
    }
}

static void take_step(struct array *array, double duration_us)
{
    const struct constants *constants = &array->constants;
    const bool selected = array->selected_row != NO_ROW;
    const double pixel_constants = duration_us / constants->pixel_us;
    struct op_step step = {
        .duration_us = (float)duration_us,
        .selects = driven_selects(array),
        .counts_charge = array->counts_charge,
        .settles = settles_in(array, duration_us),
        .target_gain = array->shorted ? 0 : 1,
        .target_base_v = array->shorted ? 0 : output_base_v(array),
        .line_kick_v = array->line_kick_v,
        .gate_age_us = (float)(array->gate_age_us + duration_us),
        .lag_share = (float)(-expm1(-pixel_constants) / pixel_constants),
        .mid_v = array->middle_v - array->common_v,
        .coupling_gain = selected ? array->rows[array->selected_row].gain : 0,
    };

    step.at_rest = step.selects == 0 && (!selected || settled(array, 0)) &&
                   duration_us < NEGLIGIBLE_LEAK * floating_leak_us(constants);
    shape_step(&step, step.selects ? duration_us / constants->line_us : 0);
    step.sweeps = sweeps_needed(constants, step.neighbour_gain);
    step.target_base_v -= common_sag_v(array, &step, duration_us);
    leak_step(array, &step, duration_us);
    array->line_kick_v = 0;
    array->quiet_us += duration_us;
    array->gate_age_us += duration_us;
    add_step(array, &step);
    array->solved_ns += duration_us * 1e3;
    if (array->decay_left < SMALLEST_DECAY || array->epoch_us > array->longest_epoch_us) {
        start_epoch(array);
    }
    share_leakage(array, duration_us);
}

static void send_targets(struct array *array, const float *volts)
{
    const size_t bytes = array->constants.columns / array->constants.demux * sizeof(uint16_t);
    void *levels = NULL;
    struct op *op = array_add_op(array, OP_DRIVE, bytes, &levels);

    memcpy(levels, array->levels, bytes);
    op->drive = (struct op_drive){levels, volts, array->selects, array->waveform->mean_volts,
                                  output_base_v(array)};
    array->sent_volts = volts;
    array->quiet_us = 0;
}

static void solve_steady(struct array *array, const float *volts, double span_us)
{
    if (volts && array->selects && volts != array->sent_volts) {
        send_targets(array, volts);
    }
    for (double left_us = span_us; left_us > 0;) {
        const double step_us = next_step_us(array, span_us, left_us);

        take_step(array, step_us);
        left_us -= step_us;
    }
}

/* Ripple is forgotten within a few time constants, so only the last periods of a long span are
 * followed tick by tick, and the earlier ones by their mean. */
static void solve_oscillating(struct array *array, double duration_us)
{
    const struct waveform *waveform = array->waveform;
    const double period_us = waveform->end_us[waveform->segment_count - 1];
    const double periods =
        fmin(ceil((array->constants.fine ? 7 : 4) * slowest_us(array) / period_us),
             MOST_RESOLVED_PERIODS);
    const double averaged_us = fmax(floor(duration_us / period_us) - periods, 0) * period_us;
    double phase_us = fmod(array->output_age_us, period_us);
    double left_us = duration_us - averaged_us;
    uint32_t segment = 0;

    solve_steady(array, waveform->mean_volts, averaged_us);
    while (left_us > 1e-7) {
        const double span_us = fmin(waveform->end_us[segment] - phase_us, left_us);

        if (span_us > 0) {
            solve_steady(array, waveform->volts[segment], span_us);
            left_us -= span_us;
            phase_us += span_us;
        }
        if (++segment == waveform->segment_count) {
            segment = 0;
            phase_us = 0;
        }
    }
}

void array_solve(struct array *array, double duration_us)
{
    const struct waveform *waveform = array->waveform;

    if (waveform && waveform->segment_count > 1 && array->selects && !array->shorted) {
        solve_oscillating(array, duration_us);
    } else {
        solve_steady(array, waveform ? waveform->mean_volts : NULL, duration_us);
    }
    array->output_age_us += duration_us;
}
