/* A row whose gate is on, over one step, by the transistor's law. Whatever moves during the step is
 * taken to move all at once, at the moment that gives the same result; the law is then solved
 * exactly. */
#include "solver/kernel/live_row.h"

/* Finds the gate's mean voltage over the step, and its push on the pixel. */
static void follow_gate(struct strip *strip, const struct charging row)
{
    struct seat *seat = &strip->seats[row.live.seat];
    const float kept_lag = row.live.lagging ? 1 : 0;

    if (!row.live.lagging && row.live.gate_edge_v == 0 && row.live.edge_pc == 0) {
        EACH_COLUMN (at, strip) {
            strip->charging.gate_at_v[at] = row.live.gate_v;
            strip->charging.kick_v[at] = 0;
            strip->charging.kick_to_come_v[at] = 0;
        }
        return;
    }
    EACH_COLUMN (at, strip) {
        const float constants = least(row.step.duration_us * strip->per_gate_delay_us[at], 1e4F);
        const float left = exp_minus(least(constants, 30));
        const float mean_left = 1 - constants * mean_rise(constants);
        const float lag_v = seat->gate_lag_v[at] * kept_lag - row.live.gate_edge_v;
        const float coming_pc = seat->coming_pc[at] * kept_lag + row.live.edge_pc;

        seat->gate_lag_v[at] = fabsf(lag_v * left) > 1e-9F ? lag_v * left : 0;
        seat->coming_pc[at] = fabsf(coming_pc * left) > 1e-12F ? coming_pc * left : 0;
        strip->charging.gate_at_v[at] = row.live.gate_v + lag_v * mean_left;
        strip->charging.kick_v[at] = coming_pc * (1 - left) * seat->per_pixel_pf[at];
        strip->charging.kick_to_come_v[at] =
            coming_pc * (mean_left - left) * seat->per_pixel_pf[at];
    }
}

/* Moves the line and the pixel to the moment at which the law is applied. */
static void prepare_row(struct strip *strip, const struct charging row)
{
    struct seat *seat = &strip->seats[row.live.seat];
    const struct strip_row *pixels = &strip->rows[seat->row];
    const struct crystal_curve curve = strip->constants->curve;
    const float duration_us = row.step.duration_us;
    const float relax_times = duration_us / strip->constants->relax_us;
    const float tilt_pf = strip->constants->tilt_pf;
    struct conduction *work = &strip->conduction;

    EACH_COLUMN (at, strip) {
        const float open_v = most(strip->charging.gate_at_v[at] - strip->step.tap_mean_v[at], 0);
        const float reach_per_v = row.law.gain_ua * duration_us * seat->per_pixel_pf[at];
        const float tilt = pixels->tilt[at];
        const float field = crystal_field(&curve, fabsf(seat->pixel_v[at] - pixels->ion_v[at]));
        const float torque = field * field;

        work->reach_per_v[at] = reach_per_v;
        strip->charging.late_share[at] = late_share(2 * reach_per_v * open_v);
        strip->charging.start_torque[at] = torque;
        strip->charging.turn[at] =
            (torque * (1 - tilt) - tilt) * relax_times / (1 + 0.5F * (1 + torque) * relax_times);
    }
    EACH_COLUMN (at, strip) {
        const float start_v = seat->pixel_v[at];
        const float twice_late = 2 * strip->charging.late_share[at];
        /* A turning crystal takes charge, as if the pixel were pushed towards zero. */
        const float creep_v =
            -start_v * strip->charging.turn[at] * tilt_pf * seat->per_pixel_pf[at];
        const float push_v = strip->charging.push_v[at];
        const float pushed_v = start_v + strip->charging.kick_v[at] + push_v + creep_v;
        const float still_to_come_v = strip->charging.kick_to_come_v[at] +
                                      push_v * (1 - row.step.mean_share) + 0.5F * creep_v;
        const float end_v = strip->step.tap_end_v[at];
        const float gate_v = strip->charging.gate_at_v[at];

        strip->charging.start_v[at] = start_v;
        work->pixel_overdrive_v[at] = gate_v - (pushed_v - twice_late * still_to_come_v);
        work->line_overdrive_v[at] =
            gate_v - (end_v - twice_late * (end_v - strip->step.tap_mean_v[at]));
        seat->pixel_v[at] = pushed_v;
    }
}

static void conduct_row(struct strip *strip, const struct charging row)
{
    struct seat *seat = &strip->seats[row.live.seat];
    const float duration_us = row.step.duration_us;
    const float driven_rise = mean_rise(duration_us * row.line_per_us);
    struct conduction *work = &strip->conduction;

    EACH_COLUMN (at, strip) {
        const struct line_give give = give_at(strip, &row, seat, at, duration_us, driven_rise,
                                              strip->charging.late_share[at]);

        work->series_per_v[at] = give.load.series_per_v;
        work->capacitance[at] = give.load.capacitance;
        strip->charging.end_give[at] = give.end_share;
        strip->charging.mean_give[at] = give.mean_share;
    }
    if (row.step.careful) {
        KERNEL(conduct)(strip, 0);
    } else {
        KERNEL(conduct_far_above_threshold)(strip);
    }
    EACH_COLUMN (at, strip) {
        seat->pixel_v[at] += work->moved_v[at];
        strip->step.load_v[at] -= work->moved_v[at] * strip->charging.end_give[at];
        strip->step.load_mean_v[at] -= work->moved_v[at] * strip->charging.mean_give[at];
    }
}

/* Simpson's rule for the torque, which is lost for a moment as the pixel changes its polarity. */
static void conclude_row(struct strip *strip, const struct charging row)
{
    struct seat *seat = &strip->seats[row.live.seat];
    const struct strip_row *pixels = &strip->rows[seat->row];
    const struct crystal_curve curve = strip->constants->curve;
    const float duration_us = row.step.duration_us;

    EACH_COLUMN (at, strip) {
        const float late = strip->charging.late_share[at];
        const float end_v = seat->pixel_v[at];
        const float change_v = end_v - strip->charging.start_v[at];
        const float gained_v = change_v - strip->charging.push_v[at];
        const float felt_v = end_v - pixels->ion_v[at];
        const float middle = crystal_field(&curve, fabsf(felt_v - change_v * 2 * late * late));
        const float end = crystal_field(&curve, fabsf(felt_v));
        const float start_weight = late * (1 / 3.0F);

        seat->gained_integral[at] += duration_us * (seat->gained_v[at] + (1 - late) * gained_v);
        seat->gained_v[at] += gained_v;
        seat->torque_integral[at] +=
            duration_us * (strip->charging.start_torque[at] * start_weight +
                           middle * middle * (2 / 3.0F) + end * end * (1 / 3.0F - start_weight));
    }
}

void KERNEL(charge_row)(struct strip *strip, const struct op_step *step,
                        const struct live_step *live)
{
    const struct charging row = charging_of(strip, step, live);
    struct seat *seat = &strip->seats[live->seat];

    find_push(strip, seat, live);
    follow_gate(strip, row);
    prepare_row(strip, row);
    prefetch_rows(strip);
    conduct_row(strip, row);
    conclude_row(strip, row);
    KERNEL(crystal_turn)(strip, seat, live->turning_us);
}
