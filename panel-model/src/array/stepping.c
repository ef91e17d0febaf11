#include "array/stepping.h"

#include <math.h>
#include <string.h>

#include "array/pacing.h"
#include "array/range.h"

#define MAX_SWEEPS 64U
#define EDGE_OVER_DELAYS 14.0 /* a gate is then within 0.02 mV of its driver */
#define SMALLEST_DECAY 0.05   /* anchors are divided by it */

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

static double mean_output_v(const float *volts, const uint16_t *levels, uint32_t count)
{
    float sums_v[4] = {0};
    uint32_t output = 0;

    for (; output + 4 <= count; output += 4) {
        for (uint32_t lane = 0; lane < 4; lane++) {
            sums_v[lane] += volts[levels[output + lane]];
        }
    }
    for (; output < count; output++) {
        sums_v[0] += volts[levels[output]];
    }
    return ((double)sums_v[0] + sums_v[1] + sums_v[2] + sums_v[3]) / count;
}

float stepping_output_base_v(const struct array *array)
{
    return array->middle_v + array->offset_v - array->common_v;
}

static void list_live_rows(struct array *array, struct op_step *step, bool falling)
{
    for (uint8_t index = 0; index < SEATS; index++) {
        const struct seat_plan *seat = &array->seats[index];

        if (seat->row != NO_ROW && seat->falling == falling) {
            const struct row_plan *row = &array->rows[seat->row];

            step->live[step->live_count++] = (struct live_step){
                .seat = index,
                .falling = falling,
                .lagging = seat->lagging,
                .gate_v = array_gate_v(array, row->gate_v),
                .gate_edge_v = seat->gate_edge_v,
                .edge_pc = seat->edge_pc,
                .age_us = (float)seat->age_us,
                .turning_us = (float)seat->turning_us + step->duration_us,
                .coupling_gain = row->gain,
                .tap = row->tap,
            };
        }
    }
}

static void age_live_rows(struct array *array, const struct op_step *step, double duration_us)
{
    for (uint32_t index = 0; index < step->live_count; index++) {
        struct seat_plan *seat = &array->seats[step->live[index].seat];
        const bool has_edge = seat->gate_edge_v != 0 || seat->edge_pc != 0;

        seat->edge_age_us = (has_edge ? 0 : seat->edge_age_us) + duration_us;
        seat->lagging = step->kind == STEP_CONDUCTS &&
                        (seat->falling ||
                         seat->edge_age_us < EDGE_OVER_DELAYS * array->constants.gate_delay_us);
        seat->age_us += duration_us;
        seat->turning_us = step->kind == STEP_CONDUCTS ? 0 : seat->turning_us + duration_us;
        seat->gate_edge_v = 0;
        seat->edge_pc = 0;
    }
}

/* The sag moves the common electrode against the gate rails too. */
static void add_sag(struct array *array, struct op_step *step)
{
    const bool on = step->live_count > 0 && !step->live[0].falling;
    const double before_v = array->sag.sag_v;

    sag_step(&array->sag, step, on ? array->seats[step->live[0].seat].row : NO_ROW);
    if (step->leaves_lag) {
        const double alone = array_lag_share(array, array->constants.line_us, step->duration_us);
        const double together =
            array_lag_share(array, sag_together_us(&array->sag), step->duration_us);

        step->sag_gap_v = (float)(array->sag.last_gap_v * (together / alone - 1));
    }
    if (step->kind != STEP_SETTLES || fabs(before_v) > 1e-4) {
        array->pull_kick_v -= array->constants.rail_share * (float)(array->sag.sag_v - before_v);
    } else {
        array->sag.sag_v = before_v;
    }
}

void stepping_take_step(struct array *array, double duration_us)
{
    const struct constants *constants = &array->constants;
    struct op_step step = {
        .leak = array->range.leak,
        .duration_us = (float)duration_us,
        .selects = array_driven_selects(array),
        .last_selects = array->last_selects,
        .counts_charge = array->counts_charge,
        .accounted = array->accounted,
        .target_gain = array->shorted ? 0 : 1,
        .target_base_v = array->shorted ? 0 : stepping_output_base_v(array),
        .line_kick_v = array->line_kick_v,
        .common_v = array->common_v,
        .gate_off_v = array_gate_v(array, 0),
    };

    list_live_rows(array, &step, false);
    list_live_rows(array, &step, true);
    shape_step(&step, step.selects ? duration_us / constants->line_us : 0);
    step.sweeps = sweeps_needed(constants, step.neighbour_gain);
    array_leak(array, &step, duration_us);
    pacing_choose_kind(array, &step);
    if (array->sag.followed) {
        add_sag(array, &step);
    }
    step.pull_kick_v = array->pull_kick_v;
    array->line_kick_v = array->pull_kick_v = 0;
    array->last_selects = step.selects;
    array->quiet_us += duration_us;
    array->has_settled |= step.kind == STEP_SETTLES;
    age_live_rows(array, &step, duration_us);
    array_add_step(array, &step);
    array->solved_ns += duration_us * 1e3;
    array_end_tails(array, 0);
    if (array->decay_left < SMALLEST_DECAY || array->epoch_us > array->longest_epoch_us) {
        array_start_epoch(array, array->range.cuts_holds);
    }
    array_share_leakage(array, duration_us);
}

struct op_drive *stepping_send_targets(struct array *array, const float *volts, float **outputs_v)
{
    const size_t outputs = array->constants.columns / array->constants.demux;
    const size_t volts_bytes = outputs_v ? outputs * sizeof(float) : 0;
    void *data = NULL;
    struct op *op = array_add_op(array, OP_DRIVE, volts_bytes + outputs * sizeof(uint16_t), &data);
    void *levels = memcpy((char *)data + volts_bytes, array->levels, outputs * sizeof(uint16_t));

    op->drive = (struct op_drive){levels,
                                  volts,
                                  outputs_v ? data : NULL,
                                  NULL,
                                  array->selects,
                                  array->waveform->mean_volts,
                                  stepping_output_base_v(array)};
    if (outputs_v) {
        *outputs_v = data;
    }
    return &op->drive;
}

void stepping_find_mean_output(struct array *array, const float *volts)
{
    const uint32_t outputs = array->constants.columns / array->constants.demux;

    if (array->sag.followed) {
        array->sag.mean_output_v = mean_output_v(volts, array->levels, outputs);
        array->sag.edge_outputs_v = volts[array->levels[0]] + volts[array->levels[outputs - 1]];
    }
}

static void run_amplifiers(struct array *array, const float *volts, double duration_us)
{
    struct amplifiers *amplifiers = &array->amplifiers;
    float *outputs_v = NULL;
    double sum_v = 0;

    array->amplifiers_moved = amplifiers->slewing_us > 0;
    stepping_send_targets(array, volts, &outputs_v);
    amplifiers_run(amplifiers, duration_us, array->middle_v + array->offset_v, outputs_v);
    for (uint32_t output = 0; array->sag.followed && output < amplifiers->count; output++) {
        sum_v += outputs_v[output];
    }
    array->sag.mean_output_v = sum_v / amplifiers->count;
    array->sag.edge_outputs_v = outputs_v[0] + outputs_v[amplifiers->count - 1];
}

void stepping_solve_steady(struct array *array, const float *volts, double span_us)
{
    if (volts && (array->selects || array->amplifiers.count) && volts != array->sent_volts) {
        /* A stretch takes the lines' effect as even, so it had best end when they change. */
        if (array->range.cuts_holds && array->epoch_us + span_us > array->longest_epoch_us &&
            array->epoch_us > array->longest_epoch_us / 8) {
            array_start_epoch(array, true);
        }
        sag_note_span(&array->sag, span_us);
        if (array->amplifiers.count) {
            amplifiers_aim(&array->amplifiers, volts, array->levels,
                           array->middle_v + array->offset_v, array->reference_gain);
            array->amplifiers_moved = true;
        } else {
            stepping_send_targets(array, volts, NULL);
            stepping_find_mean_output(array, volts);
        }
        array->sent_volts = volts;
        array_disturb(array);
    }
    if (pacing_tail_is_quiet(array, span_us)) {
        array_end_tails(array, span_us);
    }
    for (double left_us = span_us; left_us > 0;) {
        const double step_us = pacing_next_step_us(array, span_us, left_us);
        const bool slewed = array->amplifiers.slewing_us > 0;

        if (array->amplifiers_moved) {
            run_amplifiers(array, volts, step_us);
        }
        stepping_take_step(array, step_us);
        if (slewed) {
            array_disturb(array);
        }
        left_us -= step_us;
    }
}
