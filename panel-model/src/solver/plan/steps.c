#include "solver/plan/steps.h"

#include <math.h>
#include <string.h>

#include "solver/plan/gates.h"
#include "solver/plan/stretches.h"

/* A driven line moves as 1 - e^(-t / tau). The shares are the mean and variance of that curve,
 * scaled to end at 1. With nothing driven it is a straight ramp. */
static void shape_step(struct op_step *step, double constants)
{
    const double gone = share_gone(constants);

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

static void list_live_rows(const struct planner *planner, const struct choice *choice,
                           struct op_step *step, bool falling)
{
    for (int8_t seat = 0; seat < planner->seats.end; seat++) {
        const struct seat_plan *plan = &planner->seats.plans[seat];

        if (plan->row != NO_ROW && plan->falling == falling) {
            step->live[step->live_count++] = (struct live_step){
                .seat = (uint8_t)seat,
                .falling = falling,
                .has_fallen = plan->age_us > 0,
                .lagging = plan->lagging,
                .pieces = choice->pieces,
                .gate_v = planner_gate_v(planner, plan->gate_v),
                .gate_edge_v = plan->gate_edge_v,
                .edge_pc = plan->edge_pc,
                .turning_us = (float)plan->turning_us + step->duration_us,
                .coupling_gain = plan->coupling_gain,
                .tap = plan->tap,
            };
        }
    }
}

/* The sag moves the common electrode against the gate rails too. */
static void add_sag(struct planner *planner, struct op_step *step, struct op_settling *settling,
                    struct slot *slot)
{
    const struct constants *constants = planner->constants;
    const bool on = step->live_count > 0 && !step->live[0].falling;
    const struct sag_change change =
        sag_step(&planner->sag, step, on ? planner->seats.plans[step->live[0].seat].row : NO_ROW);
    const float gate_fall_v =
        (float)(step->method == STEP_CONDUCTS ? change.mean_rise_v : change.rise_v);

    if (settling->lag == LAG_OF_SLOT) {
        const double alone =
            range_lag_share(&planner->range, constants->line_us, step->duration_us);
        const double together =
            range_lag_share(&planner->range, constants->together_us, step->duration_us);

        slot->sag_gap_v = (float)(change.gap_v * (together / greater(alone, 1e-30) - 1));
    }
    if (range_follows_sag(constants, &planner->range)) {
        settling->drift = change.drift;
    }
    step->gate_off_v -= gate_fall_v;
    for (uint32_t index = 0; index < step->live_count; index++) {
        step->live[index].gate_v -= gate_fall_v;
    }
    motion_kick_pixels(&planner->motion, -constants->rail_share * (float)change.rise_v);
}

static void time_jump(struct op_settling *settling, const struct op_step *step)
{
    settling->late_us = step->selects ? step->duration_us * (1 - step->mean_share) : 0;
    settling->between_us = step->selects ? settling->late_us * step->mean_share -
                                               step->duration_us * step->share_variance
                                         : 0;
}

void steps_take(struct planner *planner, const struct choice *choice)
{
    const struct constants *constants = planner->constants;
    const struct drive *drive = &planner->drive;
    const double duration_us = choice->duration_us;
    struct op_step step = {
        .method = choice->method,
        .leak = planner->range.leak.kind,
        .duration_us = (float)duration_us,
        .selects = drive_connected(drive),
        .sweeps = choice->sweeps,
        .load_sweeps = choice->load_sweeps,
        .careful = choice->careful,
        .counts_charge = planner->queue.counts_charge,
        .accounted = planner->queue.accounted,
        .target_gain = drive->shorted ? 0 : 1,
        .target_base_v = drive->shorted ? 0 : drive_base_v(drive),
        .common_v = drive->common_v,
        .leak_pf = choice->leak_pf,
        .recent_share = (float)share_gone(duration_us / planner->stretch_limit.memory_us),
        .gate_off_v = planner_gate_v(planner, 0),
        .tail_knee_v = (float)planner->range.tail.knee_v,
    };
    struct slot slot = {.selects = step.selects, .driven_us = step.duration_us};
    struct op_settling settling = {
        .slot_count = 1, .slots = &slot, .lag = choice->lag, .has_ripple = choice->has_ripple};

    list_live_rows(planner, choice, &step, false);
    list_live_rows(planner, choice, &step, true);
    shape_step(&step,
               step.selects && step.method != STEP_REST ? duration_us / constants->line_us : 0);
    epoch_take_step(&planner->epoch, constants, &step, duration_us);
    if (planner->sag.followed && (step.method != STEP_REST || step.selects == 0)) {
        add_sag(planner, &step, &settling, &slot);
    }
    /* After the sag, whose kick this step takes. */
    motion_take_step(&planner->motion, constants, &step, choice->after, duration_us);
    seats_take_step(&planner->seats, step.method, duration_us);
    if (step.method == STEP_SETTLES) {
        slot.base_v = step.target_base_v;
        settling.reach = step.sweeps <= USUAL_REACH ? USUAL_REACH : MOST_REACH;
        time_jump(&settling, &step);
    }
    queue_add_step(&planner->queue, &step, &settling, duration_us);
    tally_step(&planner->tally);
    tally_shortcuts(&planner->tally, choice->shortcuts);
    tally_caps(&planner->tally, choice->caps);
    gates_end_tails(planner, 0);
    stretches_keep_up(planner);
}

struct op_drive *steps_send_targets(struct planner *planner, const float *volts, double span_us,
                                    size_t extra_bytes, void **extra)
{
    const struct drive *drive = &planner->drive;
    const size_t bytes = planner->constants->columns / planner->constants->demux * sizeof(uint16_t);
    void *data = NULL;
    struct op *op =
        queue_add_drive(&planner->queue, drive->selects, span_us, extra_bytes + bytes, &data);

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
    struct op_drive *drive = steps_send_targets(planner, volts, duration_us,
                                                amplifiers->count * sizeof(float), &outputs_v);

    drive->outputs_v = outputs_v;
    amplifiers_run(amplifiers, duration_us, drive_middle_v(&planner->drive), outputs_v);
    sag_note_outputs(&planner->sag, outputs_v);
}

bool steps_note_levels(struct planner *planner, double span_us)
{
    struct drive *drive = &planner->drive;
    const bool has_moved = drive->moved_v > 0;

    if (!drive_connected(drive)) {
        motion_float_lines(&planner->motion);
    } else if (has_moved) {
        motion_move_levels(&planner->motion, planner->constants, &planner->range, drive->moved_v);
    }
    drive_note_sent(drive);
    if (has_moved && !planner->sag.followed && planner->constants->shared_mohm > 0) {
        const struct situation now = planner_situation(planner);

        if (choose_slight_sag(&now, span_us, ripple_largest_v(&planner->ripple, drive))) {
            tally_shortcuts(&planner->tally, SHORTCUT(SLIGHT_SAG));
        } else {
            sag_follow(&planner->sag);
        }
    }
    return has_moved;
}

void steps_send_levels(struct planner *planner, const float *volts, double span_us)
{
    const struct drive *drive = &planner->drive;

    if (planner->amplifiers.count) {
        amplifiers_aim(&planner->amplifiers, volts, drive->levels, drive_middle_v(drive),
                       drive->reference_gain);
    } else if (drive->selects) {
        steps_send_targets(planner, volts, span_us, 0, NULL);
        sag_note_levels(&planner->sag, volts, drive->levels);
    }
}

void steps_solve(struct planner *planner, const float *volts, struct span span)
{
    struct situation now = planner_situation(planner);

    if (choose_quiet_tail(&now, span.length_us)) {
        gates_end_tails(planner, span.length_us);
        tally_shortcuts(&planner->tally, SHORTCUT(QUIET_TAIL));
    } else {
        gates_spread_before_tail(planner);
    }
    for (span.left_us = span.length_us; span.left_us > 0; span.steps++) {
        now = planner_situation(planner);

        const struct choice choice = choose_step(&now, &span);

        if (planner->amplifiers.has_moved) {
            run_amplifiers(planner, volts, choice.duration_us);
        }
        steps_take(planner, &choice);
        if (now.slewing_us > 0) {
            motion_move_levels(&planner->motion, planner->constants, &planner->range,
                               now.slew_v_per_us * choice.duration_us);
        }
        span.left_us -= choice.duration_us;
    }
}
