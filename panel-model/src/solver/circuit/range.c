#include "solver/circuit/range.h"

#define LEAST_SWING_V 1.0 /* VCOM moves the lines even if the levels do not */
#define TAIL_BUDGET 0.25  /* the share of the tolerance that cutting a tail off may cost */
#define KNEE_DELAYS 4.0   /* for which a gate may stay near the knee */

/* Voltages against ground. */
struct bounds {
    double lowest_v, highest_v;
};

double range_torque(const struct constants *constants, double volts)
{
    const double field = fmax(volts - constants->curve.threshold_v, 0) * constants->curve.per_volt;

    return field * field;
}

double range_lag_share(const struct drive_range *range, double line_us, double duration_us)
{
    const struct modes modes =
        modes_of(1 / line_us, 1 / range->charging.slowest_us, range->charging.load);

    return modes_between_us(modes, duration_us) / line_us;
}

static struct charging_range charging_of(const struct constants *constants, struct bounds line)
{
    const struct transistor *law = &constants->transistor;
    const double most_pf = constants->rest_pf + constants->tilt_pf;
    const double on_v = constants->gate_on_v - law->threshold_v;
    const double gate_swing_v = constants->gate_on_v - constants->gate_off_v;
    const double open_v = fmax(on_v - line.highest_v, 1e-3);
    const double on_mohm = 1 / (2 * law->gain_ua * open_v);
    const double track_mohm = constants->track.track_mohm / 3;

    return (struct charging_range){
        .slowest_us = most_pf * (on_mohm + track_mohm),
        .fastest_us = constants->rest_pf / (2 * law->gain_ua * fmax(on_v - line.lowest_v, 1e-3)),
        .load = most_pf / constants->line_pf,
        .relief = 2 * open_v / (2 * open_v + line.highest_v - line.lowest_v),
        .track_share = track_mohm / (on_mohm + track_mohm),
        /* The wait for the threshold, plus the conductance lost while the gate goes on rising. */
        .opening_us = constants->gate_delay_us * (1 + log(fmax(gate_swing_v / open_v, 1))),
        .knee_v = constants_opening_v(constants, -fmax(on_v - line.highest_v, 0)),
    };
}

/* A transistor that is off by u still lets k F(-u)^2 through. One that never turns off lets
 * 2 k F more through for each volt that its gate has still to fall. */
static struct tail_range tail_of(const struct constants *constants, struct bounds line)
{
    const struct transistor *law = &constants->transistor;
    const double budget_v = TAIL_BUDGET * constants->accuracy.tolerance_v;
    const double gate_swing_v = constants->gate_on_v - constants->gate_off_v;
    const double kickback_v = constants->gate_pf * gate_swing_v / constants->rest_pf;
    const double reach_per_v = law->gain_ua * constants->gate_delay_us / constants->rest_pf;
    const double at_knee_v = KNEE_DELAYS * reach_per_v * law->soft_v * law->soft_v;
    const double knee_v = law->soft_v / 2 * log(fmax(at_knee_v / budget_v, 1));
    const double off_v = constants->gate_off_v - law->threshold_v - (line.lowest_v - kickback_v);
    const double slight_lag_v =
        budget_v /
        fmax(2 * reach_per_v * constants_opening_v(constants, fmax(off_v, -knee_v)), budget_v);
    const double delays = log(fmax(gate_swing_v / fmax(-off_v - knee_v, slight_lag_v), 1.5));
    const double open_v = fmax(off_v + gate_swing_v, 0);

    return (struct tail_range){
        .kickback_v = kickback_v,
        .knee_v = knee_v,
        .length_us = constants->gate_delay_us * delays,
        .constants =
            2 * reach_per_v * fmax(gate_swing_v + fmin(off_v, 0) * (1 + delays), open_v / 8),
    };
}

static struct crystal_range crystal_of(const struct constants *constants, double highest_v)
{
    const double torque = range_torque(constants, highest_v);
    const double v_per_tilt = highest_v * constants->tilt_pf / constants->usual_pf;
    const double rate = fmax(torque, 1) / constants->relax_us;

    return (struct crystal_range){highest_v, torque, v_per_tilt, rate, v_per_tilt * rate};
}

static struct leak_range leak_of(const struct constants *constants, struct bounds pixel)
{
    const double volts_per_ua = constants->frame_us / constants->rest_pf;
    const double frames = constants->longest_frame_us / constants->frame_us;
    struct leak_range leak = {
        .plain_v = (pixel.highest_v - pixel.lowest_v) * constants->frame_us / constants->leak_us,
        .reverse_v = volts_per_ua * constants_reverse_leak_ua(constants, pixel.highest_v),
        .channel_v = volts_per_ua * constants_channel_leak_ua(constants, pixel.lowest_v),
    };
    /* The held rows' decay is exact for the usual capacitance, and this far off for the others. */
    const double unlike_v = leak.plain_v / 2 * constants->tilt_pf / (2 * constants->usual_pf);
    const double left_out_v[] = {
        [LEAK_PLAIN] = unlike_v + leak.reverse_v + leak.channel_v,
        [LEAK_UNEVEN] = leak.reverse_v + leak.channel_v,
        [LEAK_REVERSE] = leak.channel_v,
    };

    while (leak.kind < LEAK_CHANNEL &&
           !accuracy_allows(&constants->accuracy, PANEL_SHORTCUT_SLIGHT_LEAK,
                            left_out_v[leak.kind] * frames / 2)) {
        leak.kind++;
    }
    return leak;
}

struct drive_range range_of(const struct constants *constants, float amplitude_v,
                            float common_swing_v)
{
    /* Against rails that ride, the lines swing further. Against rails that stand, a held pixel
     * does. */
    const double still_swing_v = constants->gate_rails_still ? 2 * common_swing_v : 0;
    const double reach_v = amplitude_v + (constants->gate_rails_still ? 0 : common_swing_v);
    const struct bounds line = {constants->middle_v - reach_v, constants->middle_v + reach_v};
    struct drive_range range = {
        .swing_v = fmax(2 * (amplitude_v + common_swing_v), LEAST_SWING_V),
        .charging = {.slowest_us = constants->pixel_us,
                     .fastest_us = constants->pixel_us,
                     .load = constants->usual_pf / constants->line_pf},
    };

    range.pull_v = range.swing_v * (constants->own_share + constants->next_share) +
                   still_swing_v * constants->rail_share;
    if (constants->full) {
        range.charging = charging_of(constants, line);
        range.tail = tail_of(constants, line);
        range.crystal = crystal_of(constants, range.swing_v / 2);
        range.leak = leak_of(constants,
                             (struct bounds){line.lowest_v - range.tail.kickback_v - still_swing_v,
                                             line.highest_v + still_swing_v});
    }
    return range;
}
