/* Closed forms for how far a settling step leaves each pixel behind its line. */
#include "solver/kernel/settling.h"

/* Fitted to a numerical solution of the square law: how much less a pixel lags for each share of
 * its overdrive that it had to rise, and the most by which one that falls lags more. */
#define SQUARE_LAW_RELIEF 0.52F
#define LEAST_RELIEF 0.4F

/* A pixel arrives as one exponential would. Estimated: the share of its way at which its
 * conductance counts, and the share of the line's and the gate's delays. */
#define ARRIVAL_WAY 0.2F
#define ARRIVAL_DELAYS 0.7F

static void time_slots(struct strip *strip, const struct op_step *step,
                       const struct op_settling *settling)
{
    float driven_us[TCON_MAX_DEMUX];
    float floating_us[TCON_MAX_DEMUX];
    float sag_gaps_v[TCON_MAX_DEMUX];

    for (uint32_t index = 0; index < settling->slot_count; index++) {
        const struct slot *slot = &settling->slots[index];

        driven_us[index] = slot->driven_us;
        floating_us[index] = step->duration_us - slot->start_us - slot->driven_us;
        sag_gaps_v[index] = slot->sag_gap_v;
    }
    fill_by_slot(strip, settling, driven_us, 0, strip->lagging.driven_us);
    fill_by_slot(strip, settling, floating_us, step->duration_us, strip->lagging.floating_us);
    fill_by_slot(strip, settling, sag_gaps_v, 0, strip->lagging.sag_gap_v);
}

/* A line and its pixel are the two exponentials of modes.h. A pixel that rises conducts better on
 * its way than at its end, and so lags less than they say. */
static void find_modes(struct strip *strip, const struct live_step *live)
{
    const struct seat *seat = &strip->seats[live->seat];
    const float gate_v = live->gate_v;
    const float gain_ua = 2 * strip->constants->transistor.gain_ua;
    const float line_rate = (float)(1 / strip->constants->line_us);
    const float load_rate = gain_ua / strip->constants->line_pf;
    struct lagging_work *work = &strip->lagging;

    EACH_COLUMN (at, strip) {
        const float open_v = most(gate_v - strip->line_v[at] - strip->settling.change_v[at], 1);
        const float rate = gain_ua * open_v * seat->per_pixel_pf[at];
        const float pixel_rate = rate + load_rate * open_v;
        const float sum = line_rate + pixel_rate;
        const float ratio = rate * (1 / line_rate);
        const float gap_v = strip->settling.driven_v[STRIP_PAD + at] + work->sag_gap_v[at];
        const float stiff_v = open_v * (1 + 2 * ratio * ratio * ratio);
        const float rate_gap = sqrtf(most(sum * sum - 4 * line_rate * rate, 1e-6F));

        work->pixel_rate[at] = pixel_rate;
        work->rate_gap[at] = rate_gap;
        work->scale_v[at] =
            gap_v * stiff_v /
            (most(stiff_v + SQUARE_LAW_RELIEF * gap_v, LEAST_RELIEF * stiff_v) * rate_gap);
    }
}

/* Since its select opened, each pixel has gone on drawing from its floating line. */
const float *KERNEL(lag_after_slots)(struct strip *strip, const struct op_step *step,
                                     const struct op_settling *settling, const float *ripple_v)
{
    const struct seat *seat = &strip->seats[step->live[0].seat];
    const float line_rate = (float)(1 / strip->constants->line_us);
    const uint32_t selects = step->selects;
    struct lagging_work *work = &strip->lagging;
    float *own_lag_v = strip->own_change_v + STRIP_PAD;

    time_slots(strip, step, settling);
    find_modes(strip, &step->live[0]);
    EACH_COLUMN (at, strip) {
        const float rate_gap = work->rate_gap[at];
        const float slow_rate = 0.5F * (line_rate + work->pixel_rate[at] - rate_gap);
        const float slow_v = work->scale_v[at] * quick_exp_minus(slow_rate * work->driven_us[at]);
        const float apart_v = slow_v * rough_share_gone(rate_gap * work->driven_us[at]);
        const float rippled_v = ripple_v[at];
        const float lag_v = line_rate * apart_v + (strip->select_bit[at] & selects ? rippled_v : 0);
        const float short_v = (slow_rate - line_rate) * apart_v + rate_gap * slow_v;

        work->lag_v[at] = lag_v;
        strip->settling.change_v[at] -= strip->select_bit[at] & selects ? short_v : 0;
    }
    EACH_COLUMN (at, strip) {
        const float lag_v = work->lag_v[at];
        const float left_v = lag_v * quick_exp_minus(work->pixel_rate[at] * work->floating_us[at]);

        strip->settling.change_v[at] -=
            (lag_v - left_v) * seat->pixel_pf[at] * strip->settling.floating_per_pf[at];
        own_lag_v[at] = left_v;
    }
    EACH_COLUMN (at, strip) { /* a pixel lags as much behind what the neighbours did to its line */
        work->lag_v[at] = own_lag_v[at] + strip->settling.floating_share[at] *
                                              (own_lag_v[at - 1] + own_lag_v[at + 1]);
    }
    return work->lag_v;
}

/* A pixel draws a current to keep up with its turning crystal and its drifting line, and lags by
 * what that takes. Its crystal also got its torque late, since the pixel took time to arrive. That
 * is an integral over the pixel's way, by Gauss's rule with two points. */
const float *KERNEL(lag_of_drift)(struct strip *strip, const struct op_step *step,
                                  const struct line_drift drift, const float *other_lag_v)
{
    const float gate_v = step->live[0].gate_v;
    const struct constants *constants = strip->constants;
    const struct crystal_curve curve = constants->curve;
    const float per_v2 = curve.per_volt * curve.per_volt;
    const float gain_ua = constants->transistor.gain_ua;
    const float turning_pf_per_us = constants->tilt_pf / constants->relax_us;
    const float line_us = (float)constants->line_us;
    struct seat *seat = &strip->seats[step->live[0].seat];
    const struct strip_row *pixels = &strip->rows[seat->row];

    EACH_COLUMN (at, strip) {
        const float line_v = strip->line_v[at] + strip->settling.change_v[at];
        const float pixel_pf = seat->pixel_pf[at];
        const float felt_v = line_v - pixels->ion_v[at];
        const float way_v = seat->pixel_v[at] - line_v;
        const float end_v2 = excess_v2(felt_v, curve.threshold_v);
        const float missed_v2 = 3 * end_v2 -
                                2.366F * excess_v2(felt_v + 0.2113F * way_v, curve.threshold_v) -
                                0.634F * excess_v2(felt_v + 0.7887F * way_v, curve.threshold_v);
        const float tilt = pixels->tilt[at];
        const float current_ua = drift.v_per_us * (pixel_pf - drift.carried_pf) +
                                 line_v * turning_pf_per_us * (end_v2 * per_v2 * (1 - tilt) - tilt);
        const float open_ua_per_v = 2 * gain_ua * most(gate_v - line_v, 0.1F);
        const float lag_mohm =
            1 / most(open_ua_per_v - drift.fading_per_us * pixel_pf, open_ua_per_v / 2);
        const float lag_v = current_ua * lag_mohm;
        const float arrival_us = pixel_pf / (open_ua_per_v - 2 * ARRIVAL_WAY * gain_ua * way_v) +
                                 ARRIVAL_DELAYS * (line_us + strip->gate_delay_us[at]);

        strip->lagging.lag_v[at] = other_lag_v[at] + lag_v * (1 - gain_ua * lag_v * lag_mohm);
        seat->torque_integral[at] -= missed_v2 * per_v2 * arrival_us;
    }
    return strip->lagging.lag_v;
}
