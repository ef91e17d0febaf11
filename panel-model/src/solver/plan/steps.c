#include "solver/plan/steps.h"

#include <math.h>
#include <string.h>

#include "solver/plan/gates.h"
#include "solver/plan/stretches.h"

#define MAX_SWEEPS 64U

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

static void list_live_rows(const struct planner *planner, struct op_step *step, bool falling)
{
    const struct drive_range *range = &planner->range;

    for (uint8_t seat = 0; seat < SEATS; seat++) {
        const struct seat_plan *plan = &planner->seats.plans[seat];

        if (plan->row != NO_ROW && plan->falling == falling) {
            const double tail_share = fmin(step->duration_us / fmax(range->tail_us, 1e-9), 1);

            step->live[step->live_count++] = (struct live_step){
                .seat = seat,
                .falling = falling,
                .lagging = plan->lagging,
                .pieces = (uint8_t)fmax(ceil(range->tail_pieces * sqrt(tail_share)),
                                        plan->age_us == 0 ? 2 : 1),
                .gate_v = planner_gate_v(planner, plan->gate_v),
                .gate_edge_v = plan->gate_edge_v,
                .edge_pc = plan->edge_pc,
                .age_us = (float)plan->age_us,
                .turning_us = (float)plan->turning_us + step->duration_us,
                .coupling_gain = plan->coupling_gain,
                .tap = plan->tap,
            };
        }
    }
}

/* The sag moves the common electrode against the gate rails too. */
static void add_sag(struct planner *planner, struct op_step *step)
{
    const struct constants *constants = planner->constants;
    const bool on = step->live_count > 0 && !step->live[0].falling;
    const double rise_v =
        sag_step(&planner->sag, step, on ? planner->seats.plans[step->live[0].seat].row : NO_ROW);

    if (step->leaves_lag) {
        const double alone =
            range_lag_share(constants, &planner->range, constants->line_us, step->duration_us);
        const double together =
            range_lag_share(constants, &planner->range, constants->together_us, step->duration_us);

        step->sag_gap_v = (float)(planner->sag.last_gap_v * (together / alone - 1));
    }
    motion_kick_pixels(&planner->motion, -constants->rail_share * (float)rise_v);
}

void steps_take(struct planner *planner, const struct choice *choice)
{
    const struct constants *constants = planner->constants;
    const struct drive *drive = &planner->drive;
    const double duration_us = choice->duration_us;
    struct op_step step = {
        .method = choice->method,
        .leak = planner->range.leak,
        .duration_us = (float)duration_us,
        .selects = drive_connected(drive),
        .careful = choice->careful,
        .counts_charge = planner->queue.counts_charge,
        .accounted = planner->queue.accounted,
        .leaves_lag = choice->leaves_lag,
        .has_ripple = choice->has_ripple,
        .driven_us = choice->method == STEP_SETTLES ? (float)duration_us : 0,
        .target_gain = drive->shorted ? 0 : 1,
        .target_base_v = drive->shorted ? 0 : drive_base_v(drive),
        .common_v = drive->common_v,
        .leak_pf = choice->leak_pf,
        .gate_off_v = planner_gate_v(planner, 0),
    };

    list_live_rows(planner, &step, false);
    list_live_rows(planner, &step, true);
    shape_step(&step, step.selects ? duration_us / constants->line_us : 0);
    step.sweeps = sweeps_needed(constants, step.neighbour_gain);
    epoch_take_step(&planner->epoch, constants, &step, duration_us);
    if (planner->sag.followed) {
        add_sag(planner, &step);
    }
    motion_take_step(&planner->motion, &step, duration_us);
    seats_take_step(&planner->seats, step.method, duration_us);
    queue_add_step(&planner->queue, &step, duration_us);
    gates_end_tails(planner, 0);
    stretches_keep_up(planner);
}

struct op_drive *steps_send_targets(struct planner *planner, const float *volts, size_t extra_bytes,
                                    void **extra)
{
    const struct drive *drive = &planner->drive;
    const size_t bytes = planner->constants->columns / planner->constants->demux * sizeof(uint16_t);
    void *data = NULL;
    struct op *op = queue_add(&planner->queue, OP_DRIVE, extra_bytes + bytes, &data);

    op->drive = (struct op_drive){
        .levels = memcpy((char *)data + extra_bytes, drive->levels, bytes),
        .volts = volts,
        .selects = drive->selects,
        .mean_volts = drive->waveform->mean_volts,
        .base_v = drive_base_v(drive),
    };
    if (extra) {
        *extra = data;
    }
    return &op->drive;
}

static void run_amplifiers(struct planner *planner, const float *volts, double duration_us)
{
    struct amplifiers *amplifiers = &planner->amplifiers;
    void *outputs_v = NULL;
    struct op_drive *drive =
        steps_send_targets(planner, volts, amplifiers->count * sizeof(float), &outputs_v);

    drive->outputs_v = outputs_v;
    amplifiers_run(amplifiers, duration_us, drive_middle_v(&planner->drive), outputs_v);
    sag_note_outputs(&planner->sag, outputs_v);
}

static void change_levels(struct planner *planner, const float *volts, double span_us)
{
    const struct drive_range *range = &planner->range;
    struct drive *drive = &planner->drive;

    /* A stretch takes the lines' effect as even, so it had best end when they change. */
    if (range->cuts_holds && planner->epoch.age_us + span_us > range->longest_epoch_us &&
        planner->epoch.age_us > range->longest_epoch_us / 8) {
        stretches_start_epoch(planner, true);
    }
    sag_note_span(&planner->sag, span_us);
    if (planner->amplifiers.count) {
        amplifiers_aim(&planner->amplifiers, volts, drive->levels, drive_middle_v(drive),
                       drive->reference_gain);
    } else {
        steps_send_targets(planner, volts, 0, NULL);
        sag_note_levels(&planner->sag, volts, drive->levels);
    }
    drive_note_sent(drive, volts);
    motion_disturb(&planner->motion);
}

void steps_solve(struct planner *planner, const float *volts, struct span span)
{
    if (volts && (planner->drive.selects || planner->amplifiers.count) &&
        volts != planner->drive.sent_volts) {
        change_levels(planner, volts, span.length_us);
    }
    struct situation now = planner_situation(planner);

    if (choose_quiet_tail(&now, &planner->seats.plans[0], span.length_us)) {
        gates_end_tails(planner, span.length_us);
    }
    for (span.left_us = span.length_us; span.left_us > 0;) {
        now = planner_situation(planner);

        const struct choice choice = choose_step(&now, &span);

        if (planner->amplifiers.has_moved) {
            run_amplifiers(planner, volts, choice.duration_us);
        }
        steps_take(planner, &choice);
        if (now.slewing_us > 0) {
            motion_disturb(&planner->motion);
        }
        span.left_us -= choice.duration_us;
    }
}
