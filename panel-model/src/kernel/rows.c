/* A row of pixels: the start and end of its hold, and the pushes that it gets in between. */
#include <string.h>

#include "kernel/kernel.h"
#include "kernel/vector_math.h"

/* A copy of what a loop needs, which the compiler can keep in registers. */
struct row_view {
    struct strip_row *pixels;
    struct decay decay;
    float rest_pf, tilt_pf, gain_pf;
};

static struct row_view view_of(const struct strip *strip, const struct op_row *op)
{
    const struct constants *constants = strip->constants;

    return (struct row_view){&strip->rows[op->row], op->decay, constants->rest_pf,
                             constants->tilt_pf, op->coupling_gain * constants->usual_pf};
}

static inline float capacitance_pf(const struct row_view *row, int at)
{
    return row->rest_pf + row->tilt_pf * row->pixels->tilt[at];
}

static inline float held_v(const struct strip *strip, const struct row_view *row, int at,
                           float gain)
{
    return row->pixels->anchor_v[at] * row->decay.left + gain * strip->pull_v[at];
}

/* The integrals of v and v^2 since the epoch, had the anchor always been what it is now. */
static inline float running_integral(const struct strip *strip, const struct row_view *row, int at,
                                     float gain)
{
    return row->pixels->anchor_v[at] * row->decay.integral_us + gain * strip->pull_integral[at];
}

static inline float running_square_integral(const struct strip *strip, const struct row_view *row,
                                            int at, float gain)
{
    const float anchor_v = row->pixels->anchor_v[at];

    return anchor_v * (anchor_v * row->decay.square_integral_us +
                       2 * gain * strip->pull_decay_integral[at]) +
           gain * gain * strip->pull_square_integral[at];
}

static void end_hold(struct strip *strip, const struct op_row *op)
{
    const struct row_view row = view_of(strip, op);
    const float per_us = op->hold.instant ? 0 : 1 / op->hold.duration_us;
    const float instant = op->hold.instant ? 1 : 0;

    EACH_COLUMN (at, strip) {
        const float gain = row.gain_pf / capacitance_pf(&row, at);
        const float end_v = held_v(strip, &row, at, gain);
        const float integral = row.pixels->integral[at] + running_integral(strip, &row, at, gain);
        const float square_integral =
            row.pixels->square_integral[at] + running_square_integral(strip, &row, at, gain);

        strip->scratch[HOLD_END_V][at] = end_v;
        strip->scratch[HOLD_MEAN_V][at] = integral * per_us + end_v * instant;
        strip->scratch[HOLD_SQUARE_V2][at] =
            most(square_integral * per_us + end_v * end_v * instant, 0);
        strip->anchor_sum_v[at] -= row.pixels->anchor_v[at];
    }
    KERNEL(crystal_respond)(strip, op);
    if (op->hold.flags & HOLD_METERED) {
        KERNEL(light_measure)(strip, op);
    }
}

static inline void start_hold(struct strip *strip, const struct row_view *row, int at, float per_pf,
                              float volts)
{
    const float gain = row->gain_pf * per_pf;
    const float anchor_v = (volts - gain * strip->pull_v[at]) * (1 / row->decay.left);

    row->pixels->anchor_v[at] = anchor_v;
    row->pixels->integral[at] = -running_integral(strip, row, at, gain);
    row->pixels->square_integral[at] = -running_square_integral(strip, row, at, gain);
    strip->anchor_sum_v[at] += anchor_v;
}

/* Moves a held pixel from now on, and leaves its integrals so far as they were. */
static inline void shift_held(const struct strip *strip, const struct row_view *row, int at,
                              float gain, float shift_v)
{
    const float anchor_v = row->pixels->anchor_v[at];
    const float change_v = shift_v * (1 / row->decay.left);

    row->pixels->anchor_v[at] = anchor_v + change_v;
    row->pixels->integral[at] -= change_v * row->decay.integral_us;
    row->pixels->square_integral[at] -=
        change_v * ((2 * anchor_v + change_v) * row->decay.square_integral_us +
                    2 * gain * strip->pull_decay_integral[at]);
}

void KERNEL(row_select)(struct strip *strip, const struct op_row *op)
{
    const struct row_view row = view_of(strip, op);
    const float charge_pc = op->charge_pc;
    const int32_t coming = op->row + (int32_t)strip->constants->vertical_reach + 1;

    if (coming + 1 < (int32_t)strip->constants->rows) {
        strip->prefetch = (const char *)&strip->rows[coming];
        strip->prefetch_end = (const char *)strip->rows[coming].light_sum;
    }
    end_hold(strip, op);
    strip->selected_row = op->row;
    EACH_COLUMN (at, strip) {
        const float pixel_pf = capacitance_pf(&row, at);
        const float per_pf = 1 / pixel_pf;

        strip->pixel_pf[at] = pixel_pf;
        strip->per_pixel_pf[at] = per_pf;
        strip->pixel_v[at] = strip->scratch[HOLD_END_V][at] + charge_pc * per_pf;
        strip->gained_v[at] = charge_pc * per_pf;
        strip->gained_integral[at] = 0;
    }
}

/* Where the gate falls slowly, the transistor conducts on the way down to its threshold, and takes
 * back part of the feedthrough from that stretch. */
void KERNEL(row_release)(struct strip *strip, const struct op_row *op)
{
    const struct row_view row = view_of(strip, op);
    const struct constants circuit = *strip->constants;
    const float mid_v = op->mid_v;
    const float charge_pc = op->charge_pc;
    const float per_fall_v = 1 / most(op->gate_fall_v, 1e-3F);
    const float constants_scale = 0.5F * per_fall_v * circuit.channel_slope / circuit.on_mohm;

    strip->selected_row = NO_ROW;
    EACH_COLUMN (at, strip) {
        const float per_pf = strip->per_pixel_pf[at];
        const float overdrive_v = most(circuit.overdrive_v - (strip->pixel_v[at] - mid_v), 0);
        const float constants =
            strip->gate_delay_us[at] * overdrive_v * overdrive_v * per_pf * constants_scale;
        const float taken_back = least(overdrive_v * per_fall_v, 1) * constants / (1 + constants);
        const float kick_v = charge_pc * per_pf * (1 - taken_back);

        strip->gained_v[at] += kick_v;
        start_hold(strip, &row, at, per_pf, strip->pixel_v[at] + kick_v);
    }
}

/* The push came while the other row was charging, not now, and the integrals make up for that. */
void KERNEL(row_spread)(struct strip *strip, const struct op_row *op)
{
    const struct row_view row = view_of(strip, op);
    const float share_pf = op->share * strip->constants->usual_pf;

    EACH_COLUMN (at, strip) {
        const float per_pf = 1 / capacitance_pf(&row, at);
        const float gain = row.gain_pf * per_pf;
        const float share = share_pf * per_pf;
        const float shift_v = share * strip->gained_v[at];
        const float earlier = share * strip->gained_integral[at];

        row.pixels->integral[at] += earlier;
        row.pixels->square_integral[at] += earlier * (2 * held_v(strip, &row, at, gain) + shift_v);
        shift_held(strip, &row, at, gain, shift_v);
    }
}

void KERNEL(row_kick)(struct strip *strip, const struct op_row *op)
{
    const struct row_view row = view_of(strip, op);
    const float own_pc = op->charge_pc;
    const float charge_pc = op->charge_pc + op->neighbour_pc;

    if (op->row == strip->selected_row) {
        EACH_COLUMN (at, strip) {
            strip->pixel_v[at] += charge_pc * strip->per_pixel_pf[at];
            strip->gained_v[at] += own_pc * strip->per_pixel_pf[at];
        }
        return;
    }
    EACH_COLUMN (at, strip) {
        const float per_pf = 1 / capacitance_pf(&row, at);

        shift_held(strip, &row, at, row.gain_pf * per_pf, charge_pc * per_pf);
    }
}

/* What they leak with the column's pull is in the pull itself, so only their anchors count. */
void KERNEL(row_share_leak)(struct strip *strip, const struct op_row *op)
{
    const struct row_view row = view_of(strip, op);
    const float share = op->share * op->decay.left;

    for (int32_t other = op->row - 1; other <= op->row + 1; other += 2) {
        if (other < 0 || other >= (int32_t)strip->constants->rows || other == strip->selected_row) {
            continue;
        }
        EACH_COLUMN (at, strip) {
            shift_held(strip, &row, at, row.gain_pf / capacitance_pf(&row, at),
                       -share * strip->rows[other].anchor_v[at]);
        }
    }
}

void KERNEL(row_soak)(struct strip *strip, const struct op_row *op)
{
    const struct row_view row = view_of(strip, op);
    const float conducted_pf = op->on_us / strip->constants->on_mohm;

    end_hold(strip, op);
    EACH_COLUMN (at, strip) {
        const float per_pf = 1 / capacitance_pf(&row, at);
        const float end_v = strip->scratch[HOLD_END_V][at];
        const float followed = 1 - exp_minus(conducted_pf * per_pf);

        start_hold(strip, &row, at, per_pf, end_v + (strip->line_v[at] - end_v) * followed);
    }
}

void KERNEL(row_rebase)(struct strip *strip, const struct op_row *op)
{
    const struct row_view row = view_of(strip, op);
    float *new_sum_v = strip->scratch[HOLD_WORK];
    const float counted = op->row == strip->selected_row ? 0 : 1;

    if (op->row == 0) {
        memset(new_sum_v, 0, sizeof strip->scratch[HOLD_WORK]);
    }
    EACH_COLUMN (at, strip) {
        const float gain = row.gain_pf / capacitance_pf(&row, at);
        const float volts = held_v(strip, &row, at, gain) * counted;

        row.pixels->integral[at] += running_integral(strip, &row, at, gain);
        row.pixels->square_integral[at] += running_square_integral(strip, &row, at, gain);
        row.pixels->anchor_v[at] = volts;
        new_sum_v[at] += volts;
    }
}

void KERNEL(rows_start_epoch)(struct strip *strip)
{
    EACH_COLUMN (at, strip) {
        strip->anchor_sum_v[at] = strip->scratch[HOLD_WORK][at];
        strip->pull_v[at] = 0;
        strip->pull_integral[at] = 0;
        strip->pull_square_integral[at] = 0;
        strip->pull_decay_integral[at] = 0;
    }
}
