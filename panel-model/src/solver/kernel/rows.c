/* A row of pixels: the start and end of its hold, and the pushes that it gets in between. */
#include <string.h>

#include "solver/kernel/transistor.h"

/* The mean square of a pixel's way down its tail, over its mean times its height. That is a half
 * for the kickback's exponential, and more where the pixel waits for the next row's data. */
#define TAIL_FULLNESS 0.65F

/* A copy of what a loop needs, which the compiler can keep in registers. */
struct row_view {
    struct strip_row *pixels;
    struct decay decay;
    float rest_pf, tilt_pf, gain_pf;
};

static struct row_view view_of(const struct strip *strip, const struct op_row *op)
{
    const struct constants *constants = strip->constants;

    return (struct row_view){&strip->rows[op->index], op->decay, constants->rest_pf,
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

/* For a loop that follows. A division at a loop's end holds nothing up. */
static const float *find_per_pf(struct strip *strip, const struct row_view row)
{
    float *per_pf = strip->hold.work;

    EACH_COLUMN (at, strip) {
        per_pf[at] = 1 / capacitance_pf(&row, at);
    }
    return per_pf;
}

ALWAYS_INLINE void sum_stretch(struct strip *strip, const struct op_row *op,
                               const struct stretch *stretch, const bool instant)
{
    const struct row_view row = view_of(strip, op);
    const float per_us = instant ? 0 : 1 / stretch->duration_us;
    const float per_held_us = instant ? 0 : 1 / stretch->held_us;
    const float *per_pf = find_per_pf(strip, row);

    EACH_COLUMN (at, strip) {
        const float gain = row.gain_pf * per_pf[at];
        const float end_v = held_v(strip, &row, at, gain);
        const float integral = row.pixels->integral[at] + running_integral(strip, &row, at, gain);
        const float square_integral =
            row.pixels->square_integral[at] + running_square_integral(strip, &row, at, gain);
        const float pull_integral = strip->pull_integral[at] - row.pixels->pull_integral[at];

        strip->hold.end_v[at] = end_v;
        strip->hold.mean_v[at] = instant ? end_v : integral * per_us;
        strip->hold.square_v2[at] = instant ? end_v * end_v : most(square_integral * per_us, 0);
        strip->hold.pull_v[at] = instant ? strip->pull_v[at] : pull_integral * per_held_us;
        strip->anchor_sum_v[at] -= row.pixels->anchor_v[at];
    }
}

static void end_stretch(struct strip *strip, const struct op_row *op, const struct stretch *stretch)
{
    if (stretch->instant) {
        sum_stretch(strip, op, stretch, true);
    } else {
        sum_stretch(strip, op, stretch, false);
    }
    KERNEL(crystal_respond)(strip, op, stretch);
}

static void add_earlier_stretches(struct strip *strip, const struct op_row *op,
                                  const struct ending *ending)
{
    const struct leak_row *earlier = &strip->leak_rows[op->index];
    const float per_us = 1 / ending->hold.duration_us;
    const float last_us = ending->stretch.duration_us;

    EACH_COLUMN (at, strip) {
        strip->hold.mean_v[at] =
            (earlier->integral[at] + strip->hold.mean_v[at] * last_us) * per_us;
        strip->hold.square_v2[at] =
            (earlier->square_integral[at] + strip->hold.square_v2[at] * last_us) * per_us;
    }
}

static void end_hold(struct strip *strip, const struct op_row *op, const struct ending *ending)
{
    const float retention = strip->constants->retention;
    const float ion_share = ending->hold.ion_share;
    float *ion_v = strip->rows[op->index].ion_v;

    end_stretch(strip, op, &ending->stretch);
    if (ending->stretch.follows) {
        add_earlier_stretches(strip, op, ending);
    }
    EACH_COLUMN (at, strip) {
        ion_v[at] += (retention * strip->hold.mean_v[at] - ion_v[at]) * ion_share;
    }
    if (ending->hold.flags & HOLD_METERED) {
        KERNEL(light_measure)(strip, op->index, &ending->hold);
    }
}

static void note_follower(struct strip *strip, const struct op_row *op)
{
    if (op->leak != LEAK_PLAIN) {
        struct leak_row *noted = &strip->leak_rows[op->index];

        memcpy(noted->channel_integral, strip->follower.channel_integral,
               sizeof noted->channel_integral);
        memcpy(noted->channel_moment, strip->follower.channel_moment, sizeof noted->channel_moment);
        memcpy(noted->reverse_integral, strip->follower.reverse_integral,
               sizeof noted->reverse_integral);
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
    row->pixels->pull_integral[at] = strip->pull_integral[at];
    strip->anchor_sum_v[at] += anchor_v;
}

/* Moves a held pixel from now on. Its integrals so far stay as they were, plus what is given. */
static inline void shift_held(const struct strip *strip, const struct row_view *row, int at,
                              float gain, float shift_v, float integral, float square_integral)
{
    const float anchor_v = row->pixels->anchor_v[at];
    const float change_v = shift_v * (1 / row->decay.left);
    const float shifted_v = anchor_v + change_v;

    row->pixels->anchor_v[at] = shifted_v;
    row->pixels->integral[at] += integral - change_v * row->decay.integral_us;
    row->pixels->square_integral[at] +=
        square_integral - change_v * ((anchor_v + shifted_v) * row->decay.square_integral_us +
                                      (gain + gain) * strip->pull_decay_integral[at]);
}

static void fetch_row_ahead(struct strip *strip, int32_t row)
{
    if (row + 1 < (int32_t)strip->constants->rows) {
        strip->prefetch = (const char *)&strip->rows[row];
        strip->prefetch_end = (const char *)strip->rows[row].light_sum;
    }
}

void KERNEL(row_select)(struct strip *strip, const struct op_row *op,
                        const struct op_select *select)
{
    const struct row_view row = view_of(strip, op);
    const float charge_pc = select->rise_pc;
    const float share_pf = select->folded_share * strip->constants->usual_pf;
    struct seat *seat = &strip->seats[op->seat];

    /* Storage on a gate line reaches one row further than a charge spreads. */
    fetch_row_ahead(strip, op->index + (int32_t)strip->constants->vertical_reach + 2);
    end_hold(strip, op, &select->ending);
    seat->row = op->index;
    EACH_COLUMN (at, strip) {
        const float pixel_pf = capacitance_pf(&row, at);
        const float per_pf = 1 / pixel_pf;

        seat->pixel_pf[at] = pixel_pf;
        seat->per_pixel_pf[at] = per_pf;
        seat->pixel_v[at] =
            strip->hold.end_v[at] + (charge_pc + share_pf * seat->gained_v[at]) * per_pf;
        seat->gained_v[at] = charge_pc * per_pf;
        seat->gained_integral[at] = 0;
        seat->torque_integral[at] = 0;
        seat->tail_moment[at] = 0;
    }
}

/* The hold began when the gate started to fall. Its integrals make up for the time since then. */
void KERNEL(row_release)(struct strip *strip, const struct op_row *op,
                         const struct op_release *release)
{
    const struct row_view row = view_of(strip, op);
    struct seat *seat = &strip->seats[op->seat];
    const float *coming_pc = release->lagging ? seat->coming_pc : strip->zero;
    const float charge_pc = release->edge_pc;
    const float fall_pc = release->fall_pc;
    const float tail_us = release->tail_us;
    const float *fall_v = tail_us > 0 ? seat->fall_v : seat->pixel_v;

    seat->row = NO_ROW;
    EACH_COLUMN (at, strip) {
        const float per_pf = seat->per_pixel_pf[at];
        const float kick_v = (charge_pc + coming_pc[at]) * per_pf;
        const float volts = seat->pixel_v[at] + kick_v;
        const float missed = seat->tail_moment[at] + fall_pc * per_pf * strip->gate_delay_us[at];

        seat->gained_v[at] += kick_v;
        start_hold(strip, &row, at, per_pf, volts);
        row.pixels->integral[at] += volts * tail_us - missed;
        row.pixels->square_integral[at] += volts * (volts * tail_us - 2 * missed) +
                                           TAIL_FULLNESS * fabsf(missed * (fall_v[at] - volts));
    }
    note_follower(strip, op);
}

/* The push came while the other row was charging, not now, and the integrals make up for that. */
void KERNEL(row_spread)(struct strip *strip, const struct op_row *op,
                        const struct op_spread *spread)
{
    const struct row_view row = view_of(strip, op);
    const struct seat *from = &strip->seats[spread->from_seat];
    const float share_pf = spread->share * strip->constants->usual_pf;
    const float stretch_share = spread->stretch_share;

    if (op->seat != NO_SEAT) {
        struct seat *seat = &strip->seats[op->seat];

        EACH_COLUMN (at, strip) {
            seat->pixel_v[at] += share_pf * seat->per_pixel_pf[at] * from->gained_v[at];
        }
        return;
    }
    const float *per_pf = find_per_pf(strip, row);

    EACH_COLUMN (at, strip) {
        const float gain = row.gain_pf * per_pf[at];
        const float shift_v = share_pf * from->gained_v[at] * per_pf[at];
        const float earlier = share_pf * stretch_share * from->gained_integral[at] * per_pf[at];
        const float volts = held_v(strip, &row, at, gain);

        shift_held(strip, &row, at, gain, shift_v, earlier, earlier * (volts + volts + shift_v));
    }
}

/* A held row takes a gate's edge at once, and its integrals make up for the gate's delay. */
void KERNEL(row_kick)(struct strip *strip, const struct op_row *op, const struct op_kick *kick)
{
    const struct row_view row = view_of(strip, op);
    const float own_pc = kick->charge_pc;
    const float charge_pc = kick->charge_pc + kick->neighbour_pc;

    if (op->seat != NO_SEAT) {
        struct seat *seat = &strip->seats[op->seat];

        EACH_COLUMN (at, strip) {
            seat->pixel_v[at] += charge_pc * seat->per_pixel_pf[at];
            seat->gained_v[at] += own_pc * seat->per_pixel_pf[at];
        }
        return;
    }
    const float *per_pf = find_per_pf(strip, row);

    EACH_COLUMN (at, strip) {
        const float gain = row.gain_pf * per_pf[at];
        const float kick_v = charge_pc * per_pf[at];
        const float early = -kick_v * strip->gate_delay_us[at];
        const float volts = held_v(strip, &row, at, gain);

        shift_held(strip, &row, at, gain, kick_v, early, early * (volts + volts + 1.5F * kick_v));
    }
}

/* What they leak with the column's pull is in the pull itself, so only their anchors count. */
void KERNEL(row_share_leak)(struct strip *strip, const struct op_row *op,
                            const struct op_share_leak *share_leak)
{
    const struct row_view row = view_of(strip, op);
    const float share = share_leak->share * op->decay.left;

    for (int32_t other = op->index - 1; other <= op->index + 1; other += 2) {
        if (other < 0 || other >= (int32_t)strip->constants->rows || strip_seat_of(strip, other)) {
            continue;
        }
        EACH_COLUMN (at, strip) {
            shift_held(strip, &row, at, row.gain_pf / capacitance_pf(&row, at),
                       -share * strip->rows[other].anchor_v[at], 0, 0);
        }
    }
}

static void soak_through_switch(struct strip *strip, const struct op_soak *soak)
{
    const float followed = 1 - exp_minus(soak->on_us / (float)strip->constants->pixel_us);

    EACH_COLUMN (at, strip) {
        strip->hold.work[at] = (strip->line_v[at] - strip->hold.end_v[at]) * followed;
    }
}

static void soak_by_law(struct strip *strip, const struct op_row *op, const struct op_soak *soak)
{
    const struct row_view row = view_of(strip, op);
    const struct transistor law = strip->constants->transistor;
    const float reach_pf_per_v = law.gain_ua * soak->on_us;
    const float gate_v = soak->gate_v;
    struct conduction *work = &strip->conduction;

    EACH_COLUMN (at, strip) {
        work->reach_per_v[at] = reach_pf_per_v / capacitance_pf(&row, at);
        work->pixel_overdrive_v[at] = gate_v - strip->hold.end_v[at];
        work->line_overdrive_v[at] = gate_v - strip->line_v[at];
        work->series_per_v[at] = 0;
        work->capacitance[at] = 0;
    }
    KERNEL(conduct)(strip, 0);
    memcpy(strip->hold.work, work->moved_v, sizeof work->moved_v);
}

void KERNEL(row_soak)(struct strip *strip, const struct op_row *op, const struct op_soak *soak)
{
    const struct row_view row = view_of(strip, op);

    end_hold(strip, op, &soak->ending);
    if (strip->constants->full) {
        soak_by_law(strip, op, soak);
    } else {
        soak_through_switch(strip, soak);
    }
    EACH_COLUMN (at, strip) {
        start_hold(strip, &row, at, 1 / capacitance_pf(&row, at),
                   strip->hold.end_v[at] + strip->hold.work[at]);
    }
    note_follower(strip, op);
}

void KERNEL(row_rebase)(struct strip *strip, const struct op_row *op,
                        const struct op_rebase *rebase)
{
    const struct row_view row = view_of(strip, op);
    const float held_us = rebase->held_us;
    const float *per_pf = find_per_pf(strip, row);

    EACH_COLUMN (at, strip) {
        const float gain = row.gain_pf * per_pf[at];
        const float volts = held_v(strip, &row, at, gain);

        row.pixels->integral[at] += running_integral(strip, &row, at, gain);
        row.pixels->square_integral[at] += running_square_integral(strip, &row, at, gain);
        row.pixels->pull_integral[at] += strip->pull_v[at] * held_us - strip->pull_integral[at];
        row.pixels->anchor_v[at] = volts;
        strip->next_anchor_sum_v[at] += volts;
    }
    if (op->leak != LEAK_PLAIN) {
        struct leak_row *noted = &strip->leak_rows[op->index];

        EACH_COLUMN (at, strip) {
            noted->channel_moment[at] +=
                strip->follower.channel_integral[at] * held_us - strip->follower.channel_moment[at];
            noted->channel_integral[at] -= strip->follower.channel_integral[at];
            noted->reverse_integral[at] -= strip->follower.reverse_integral[at];
        }
    }
}

void KERNEL(row_cut)(struct strip *strip, const struct op_row *op, const struct stretch *stretch)
{
    const struct row_view row = view_of(strip, op);
    struct leak_row *leak = &strip->leak_rows[op->index];
    const float kept = stretch->follows ? 1 : 0;
    const float duration_us = stretch->duration_us;

    end_stretch(strip, op, stretch);
    EACH_COLUMN (at, strip) {
        leak->integral[at] = leak->integral[at] * kept + strip->hold.mean_v[at] * duration_us;
        leak->square_integral[at] =
            leak->square_integral[at] * kept + strip->hold.square_v2[at] * duration_us;
        leak->channel_integral[at] = 0;
        leak->channel_moment[at] = 0;
        leak->reverse_integral[at] = 0;
        row.pixels->integral[at] = 0;
        row.pixels->square_integral[at] = 0;
        row.pixels->pull_integral[at] = 0;
        row.pixels->anchor_v[at] = strip->hold.end_v[at];
        strip->next_anchor_sum_v[at] += strip->hold.end_v[at];
        strip->follower.summed_pf[at] += capacitance_pf(&row, at);
    }
    strip->follower.summed_rows++;
}

static void restart_follower(struct strip *strip, float decay_left)
{
    struct follower *follower = &strip->follower;
    const float usual_pf = strip->constants->usual_pf;
    const float rows = (float)follower->summed_rows;

    EACH_COLUMN (at, strip) {
        const float pixel_pf = follower->pixel_pf[at];

        follower->anchor_v[at] =
            follower->anchor_v[at] * decay_left + usual_pf / pixel_pf * strip->pull_v[at];
        follower->pixel_pf[at] = rows > 0 ? follower->summed_pf[at] / most(rows, 1) : pixel_pf;
        follower->summed_pf[at] = 0;
        follower->channel_integral[at] = 0;
        follower->channel_moment[at] = 0;
        follower->reverse_integral[at] = 0;
    }
    follower->summed_rows = 0;
}

void KERNEL(rows_start_epoch)(struct strip *strip, const struct decay *decay)
{
    restart_follower(strip, decay->left);
    EACH_COLUMN (at, strip) {
        strip->anchor_sum_v[at] = strip->next_anchor_sum_v[at];
        strip->next_anchor_sum_v[at] = 0;
        strip->recent_pull_v[at] -= strip->pull_v[at];
        strip->pull_v[at] = 0;
        strip->pull_integral[at] = 0;
        strip->pull_square_integral[at] = 0;
        strip->pull_decay_integral[at] = 0;
        strip->line_integral[at] = 0;
    }
}
