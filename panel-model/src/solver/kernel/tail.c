/* A row whose gate is falling. */
#include "solver/kernel/live_row.h"

/* The mean square of what a step lets in, over its mean times its height. A ramp has 2/3. */
#define INFLOW_FULLNESS 0.65F
#define LEAST_CUT_OFF_V 0.02F /* a gate that ends nearer to conducting counts as never off */

/* A driven line recovers from what the row has drawn. This share of it is left. */
ALWAYS_INLINE float still_drawn(const struct strip *strip, const struct charging *row, int at,
                                float duration_us)
{
    const float constants = is_driven(strip, &row->step, at) ? duration_us * row->line_per_us : 0;

    return 1 / (1 + constants * (1 + 0.5F * constants));
}

/* Gates near the driver fall sooner than those at the far end, and a high pixel stops conducting
 * sooner than a low one. So each pixel cuts only the time that it conducts into pieces. */
static void time_tail(struct strip *strip, const struct charging row)
{
    struct seat *seat = &strip->seats[row.live.seat];
    const float kept_lag = row.live.lagging ? 1 : 0;
    const float per_piece = 1 / (float)row.live.pieces;
    const float knee_v = row.step.tail_knee_v;

    EACH_COLUMN (at, strip) {
        const float lag_v = seat->gate_lag_v[at] * kept_lag - row.live.gate_edge_v;
        const float coming_pc = seat->coming_pc[at] * kept_lag + row.live.edge_pc;
        const float line_v = least(strip->step.tap_start_v[at], strip->step.tap_end_v[at]);
        const float kicked_v =
            seat->pixel_v[at] + least(0.25F * coming_pc * seat->per_pixel_pf[at], 0);
        const float cut_off_v = least(line_v, kicked_v) - knee_v - row.live.gate_v;
        const float delays = 0.69314718F * log_two(most(lag_v / most(cut_off_v, 1e-3F), 1));
        const float conducts_us =
            cut_off_v > LEAST_CUT_OFF_V ? delays * strip->gate_delay_us[at] : 1e30F;

        seat->gate_lag_v[at] = lag_v;
        seat->coming_pc[at] = coming_pc;
        strip->tail.piece_us[at] = least(conducts_us, row.step.duration_us) * per_piece;
        strip->charging.start_v[at] = seat->pixel_v[at];
        strip->tail.drawn_v[at] = 0;
        strip->tail.moment[at] = 0;
        strip->tail.start_coming_pc[at] = coming_pc;
    }
    EACH_COLUMN (at, strip) {
        const float constants = least(strip->tail.piece_us[at] * strip->per_gate_delay_us[at], 30);

        strip->tail.gate_left[at] = exp_minus(constants);
        strip->tail.gate_mean[at] = 1 - constants * mean_rise(constants);
    }
    EACH_COLUMN (at, strip) {
        const float piece_us = strip->tail.piece_us[at];
        const struct line_give give =
            give_at(strip, &row, seat, at, piece_us, mean_rise(piece_us * row.line_per_us), 0);

        strip->tail.line_kept[at] = still_drawn(strip, &row, at, piece_us);
        strip->tail.piece_series[at] = give.load.series_per_v;
        strip->tail.piece_capacitance[at] = give.load.capacitance;
        strip->charging.end_give[at] = give.end_share;
    }
}

static void prepare_piece(struct strip *strip, const struct charging row, float pieces_done)
{
    struct seat *seat = &strip->seats[row.live.seat];
    const float per_us = 1 / row.step.duration_us;
    struct conduction *work = &strip->conduction;

    EACH_COLUMN (at, strip) { /* the line follows a parabola through its start, mean and end */
        const float start_v = strip->step.tap_start_v[at];
        const float change_v = strip->step.tap_end_v[at] - start_v;
        const float bulge_v = 6 * (strip->step.tap_mean_v[at] - start_v) - 3 * change_v;
        const float share = strip->tail.piece_us[at] * per_us;
        const float along = share * (pieces_done + 0.5F);

        strip->tail.line_v[at] = start_v + along * (change_v + bulge_v * (1 - along));
        strip->tail.line_change_v[at] = (change_v + bulge_v * (1 - 2 * along)) * share;
    }
    EACH_COLUMN (at, strip) { /* the gate falls during the piece, so most current flows early */
        const float lag_v = seat->gate_lag_v[at];
        const float gate_v = row.live.gate_v + lag_v * strip->tail.gate_mean[at];
        const float reach_per_v =
            row.law.gain_ua * strip->tail.piece_us[at] * seat->per_pixel_pf[at];
        const float open_v = most(gate_v - least(strip->tail.line_v[at], seat->pixel_v[at]), 0);
        const float fall_v = most(lag_v * (1 - strip->tail.gate_left[at]), 1e-6F);

        work->reach_per_v[at] = reach_per_v;
        strip->tail.twice_late[at] =
            2 * late_share(2 * reach_per_v * open_v) * (1 + fall_v / most(6 * open_v, 3 * fall_v));
    }
    EACH_COLUMN (at, strip) {
        const float piece_us = strip->tail.piece_us[at];
        const float left = strip->tail.gate_left[at];
        const float mean_left = strip->tail.gate_mean[at];
        const float twice_late = strip->tail.twice_late[at];
        const float gate_v = row.live.gate_v + seat->gate_lag_v[at] * mean_left;
        const float coming_v = seat->coming_pc[at] * seat->per_pixel_pf[at];
        const float push_v = strip->charging.push_v[at] * piece_us * per_us;
        const float pushed_v = seat->pixel_v[at] + coming_v * (1 - left) + push_v;
        const float drawn_v = strip->tail.drawn_v[at] * strip->tail.line_kept[at];

        work->pixel_overdrive_v[at] =
            gate_v - pushed_v + twice_late * (coming_v * (mean_left - left) + 0.5F * push_v);
        work->line_overdrive_v[at] = gate_v - strip->tail.line_v[at] -
                                     0.5F * (strip->tail.drawn_v[at] + drawn_v +
                                             strip->tail.line_change_v[at] * (1 - twice_late));
        work->series_per_v[at] = strip->tail.piece_series[at];
        work->capacitance[at] =
            strip->tail.piece_capacitance[at] * most(1 - 0.5F * twice_late, 0.5F);
        seat->pixel_v[at] = pushed_v;
        seat->gate_lag_v[at] *= left;
        seat->coming_pc[at] *= left;
        strip->tail.drawn_v[at] = drawn_v;
    }
}

static void conduct_piece(struct strip *strip, const struct charging *row, float pieces_done)
{
    struct seat *seat = &strip->seats[row->live.seat];
    const float *moved_v = strip->conduction.moved_v;

    prepare_piece(strip, *row, pieces_done);
    KERNEL(conduct)(strip, 0);
    EACH_COLUMN (at, strip) {
        seat->pixel_v[at] += moved_v[at];
        strip->tail.moment[at] += moved_v[at] * strip->tail.piece_us[at] * (pieces_done + 0.5F);
        strip->tail.drawn_v[at] -= moved_v[at] * strip->charging.end_give[at];
    }
}

/* The rest of the step, in which the pixel no longer conducts. */
static void conclude_tail(struct strip *strip, const struct charging row)
{
    struct seat *seat = &strip->seats[row.live.seat];
    const float duration_us = row.step.duration_us;
    const float pieces = (float)row.live.pieces;

    EACH_COLUMN (at, strip) {
        const float rest_us = most(duration_us - strip->tail.piece_us[at] * pieces, 0);
        const float left = exp_minus(least(rest_us * strip->per_gate_delay_us[at], 20));
        const float push_v = strip->charging.push_v[at];
        const float end_v = seat->pixel_v[at] + push_v * rest_us * (1 / duration_us) +
                            seat->coming_pc[at] * (1 - left) * seat->per_pixel_pf[at];
        const float gained_v = end_v - strip->charging.start_v[at] - push_v;

        seat->pixel_v[at] = end_v;
        seat->gate_lag_v[at] = left > 1e-6F ? seat->gate_lag_v[at] * left : 0;
        seat->coming_pc[at] = left > 1e-6F ? seat->coming_pc[at] * left : 0;
        seat->gained_integral[at] += duration_us * (seat->gained_v[at] + 0.5F * gained_v);
        seat->gained_v[at] += gained_v;
        strip->step.load_v[at] += strip->tail.drawn_v[at] * still_drawn(strip, &row, at, rest_us);
        strip->step.load_mean_v[at] += 0.5F * strip->tail.drawn_v[at];
    }
}

/* The hold has begun already. Each part of the pixel's move leaves it short of its end for a time.
 */
static void integrate_tail(struct strip *strip, const struct charging row)
{
    struct seat *seat = &strip->seats[row.live.seat];
    const float duration_us = row.step.duration_us;
    const float kept = row.live.has_fallen ? 1 : 0;

    EACH_COLUMN (at, strip) {
        const float end_v = seat->pixel_v[at];
        const float start_pc = strip->tail.start_coming_pc[at];
        const float left_pc = seat->coming_pc[at];
        const float kick_short =
            ((start_pc - left_pc) * strip->gate_delay_us[at] - left_pc * duration_us) *
            seat->per_pixel_pf[at];
        const float other_short = strip->tail.moment[at] + strip->charging.push_v[at] *
                                                               (1 - row.step.mean_share) *
                                                               duration_us;
        const float kick_fullness =
            0.5F + (1 / 6.0F) / (1 + duration_us * strip->per_gate_delay_us[at]);
        const float integral = end_v * duration_us - kick_short - other_short;

        seat->tail_integral[at] = seat->tail_integral[at] * kept + integral;
        seat->tail_square_integral[at] =
            seat->tail_square_integral[at] * kept + end_v * (2 * integral - end_v * duration_us) +
            fabsf((kick_fullness * kick_short + INFLOW_FULLNESS * other_short) *
                  (end_v - strip->charging.start_v[at]));
    }
}

void KERNEL(charge_tail)(struct strip *strip, const struct op_step *step,
                         const struct live_step *live)
{
    const struct charging row = charging_of(strip, step, live);

    find_push(strip, &strip->seats[live->seat], live);
    time_tail(strip, row);
    for (uint32_t done = 0; done < live->pieces; done++) {
        conduct_piece(strip, &row, (float)done);
        prefetch_rows(strip);
    }
    conclude_tail(strip, row);
    integrate_tail(strip, row);
}

/* The lag that the kickback opens is in proportion to the gate's fall, and so is the conductance
 * that is left. Their product, integrated, is a series in the share of the fall that conducts.
 * A pixel that still lags a little behind its line also closes some of that. */
ALWAYS_INLINE void take_back(struct strip *strip, struct seat *seat,
                             const struct op_release *release, const bool lags)
{
    const float per_fall_v = 1 / release->gate_fall_v;
    const float open_at_zero = release->gate_v * per_fall_v + 1;
    const float fall_pc = release->edge_pc;
    const float scale_pf_per_us = 2 * strip->constants->transistor.gain_ua * release->gate_fall_v;

    EACH_COLUMN (at, strip) {
        const float per_pf = seat->per_pixel_pf[at];
        const float open = least(most(open_at_zero - seat->pixel_v[at] * per_fall_v, 0), 1);
        const float series = (1 / 6.0F - per_pf * (fall_pc * per_fall_v * (1 / 6.0F))) +
                             open * (1 / 12.0F + open * (0.03F + open * 0.12F));
        const float constants = scale_pf_per_us * strip->gate_delay_us[at] * per_pf * (open * open);
        const float share = constants * series;
        float taken_back_v = -fall_pc * per_pf * open * share / (1 + 0.9F * share);

        if (lags) {
            const float closing = constants * (0.5F + open * open * (1 / 3.0F));

            taken_back_v += (strip->line_v[at] - seat->pixel_v[at]) * closing /
                            (1 + least(0.6F + 0.1F * closing, 1) * closing);
        }
        seat->pixel_v[at] += taken_back_v;
        seat->gained_v[at] += taken_back_v;
    }
}

void KERNEL(charge_quiet_tail)(struct strip *strip, const struct op_row *op,
                               const struct op_release *release)
{
    if (release->is_behind_line) {
        take_back(strip, &strip->seats[op->seat], release, true);
    } else {
        take_back(strip, &strip->seats[op->seat], release, false);
    }
}
