#include "solver/circuit/range.h"

#include <math.h>

/* Running integrals lose precision as they grow, so they restart this often. */
#define EPOCH_FRAMES 6.0
#define NEGLIGIBLE_LEAK_V 5e-4 /* over a frame */
#define LEAK_IN_STRETCH_V 0.1  /* that one stretch of a hold follows well */
#define MOST_STRETCHES 19.0    /* in a frame. This bounds the cost of a fault */
#define LONGEST_TAIL_DELAYS 4.5
#define TAIL_TOLERANCE_V 5e-3
#define MOST_TAIL_PIECES 8.0
/* The closed form for a pixel's lag is good to a tenth, and the lines must have all but arrived. */
#define SLIGHT_LAG_V 0.03
#define SLIGHT_CONSTANTS 6.0
#define SLIGHT_LINE_CONSTANTS 8.0

/* `lowest_v` and `highest_v` are those of a held pixel. */
static void find_leak(const struct constants *constants, struct drive_range *range, double lowest_v,
                      double highest_v)
{
    const double volts_per_ua = constants->frame_us / constants->rest_pf;
    const double channel_v = volts_per_ua * constants_channel_leak_ua(constants, lowest_v);
    const double reverse_v = volts_per_ua * constants_reverse_leak_ua(constants, highest_v);
    /* The held rows' decay is exact for the usual capacitance, and this far off for the others. */
    const double plain_v = (highest_v - lowest_v) / 2 * constants->frame_us / constants->leak_us *
                           constants->tilt_pf / (2 * constants->usual_pf);
    const double fineness = constants->fine ? 4 : 1;
    /* A channel's current changes far faster with the pixel's voltage than the others do. */
    const double stretches = fineness * (channel_v + (reverse_v + plain_v) / 4) / LEAK_IN_STRETCH_V;
    const double negligible_v =
        NEGLIGIBLE_LEAK_V * constants->frame_us / constants->longest_frame_us;

    if (channel_v > negligible_v) {
        range->leak = LEAK_CHANNEL;
    } else if (reverse_v + plain_v > negligible_v) {
        range->leak = LEAK_REVERSE;
    }
    if (stretches * constants->longest_frame_us > constants->frame_us) {
        range->cuts_holds = true;
        range->longest_epoch_us = constants->frame_us / fmin(fmax(stretches, 1 / EPOCH_FRAMES),
                                                             fineness * MOST_STRETCHES);
    }
}

static void find_tail(const struct constants *constants, struct drive_range *range, double lowest_v,
                      double kickback_v)
{
    const struct transistor *law = &constants->transistor;
    const double swing_v = constants->gate_on_v - constants->gate_off_v;
    const double cut_off_v =
        lowest_v + law->threshold_v - 1.5 * law->soft_v - constants->gate_off_v;
    const double delays = log(fmax(swing_v / fmax(cut_off_v, 1e-3), 1.5));
    /* Roughly what the transistor takes back of the kickback. */
    const double conducted =
        0.1 * 2 * law->gain_ua * swing_v * constants->gate_delay_us / constants->rest_pf;
    const double taken_back_v = kickback_v * conducted / (1 + conducted);

    range->tail_us = constants->gate_delay_us * fmin(delays, LONGEST_TAIL_DELAYS);
    range->tail_pieces =
        (uint32_t)fmin(ceil(sqrt(taken_back_v / TAIL_TOLERANCE_V)), MOST_TAIL_PIECES);
    range->tail_pieces += range->tail_pieces == 0;
    range->tail_pieces *= constants->fine ? 4 : 1;
}

static double pixel_us(const struct constants *constants, double line_v, double pixel_pf)
{
    const double overdrive_v = constants->gate_on_v - constants->transistor.threshold_v - line_v;

    return pixel_pf / (2 * constants->transistor.gain_ua * fmax(overdrive_v, 1e-3));
}

double range_lag_share(const struct constants *constants, const struct drive_range *range,
                       double line_us, double duration_us)
{
    const double load = (constants->rest_pf + constants->tilt_pf) / constants->line_pf;
    const double pixel_rate = 1 / range->slowest_pixel_us;
    const double sum = 1 / line_us + pixel_rate * (1 + load);
    const double rate_gap = sqrt(sum * sum - 4 * pixel_rate / line_us);

    return exp(-(sum - rate_gap) / 2 * duration_us) * -expm1(-rate_gap * duration_us) /
           (line_us * rate_gap);
}

static double slight_lag_us(const struct constants *constants, const struct drive_range *range)
{
    const double line_us = constants->together_us;
    const double swing_v = range->highest_v - range->lowest_v;
    const double slowest_us = fmax(line_us, range->slowest_pixel_us);
    double duration_us = fmax(SLIGHT_LINE_CONSTANTS * line_us, SLIGHT_CONSTANTS * slowest_us);

    if (constants->demux == 1 || constants->track.track_mohm > 0) {
        return INFINITY;
    }
    while (swing_v * range_lag_share(constants, range, line_us, duration_us) > SLIGHT_LAG_V) {
        duration_us += slowest_us / 8;
    }
    return duration_us;
}

struct drive_range range_of(const struct constants *constants, float amplitude_v,
                            float common_swing_v)
{
    struct drive_range found;
    struct drive_range *range = &found;
    const double kickback_v =
        constants->gate_pf * (constants->gate_on_v - constants->gate_off_v) / constants->rest_pf;
    const double most_pf = constants->rest_pf + constants->tilt_pf;

    /* Against rails that ride, the lines swing further. Against rails that stand, a held pixel
     * does. */
    const double held_swing_v = constants->gate_rails_still ? 2 * common_swing_v : 0;

    amplitude_v += constants->gate_rails_still ? 0 : common_swing_v;
    *range = (struct drive_range){.lowest_v = constants->middle_v - amplitude_v,
                                  .highest_v = constants->middle_v + amplitude_v,
                                  .slowest_pixel_us = constants->pixel_us,
                                  .fastest_pixel_us = constants->pixel_us,
                                  .slight_lag_us = INFINITY};
    range->longest_epoch_us = EPOCH_FRAMES * constants->frame_us;
    if (constants->full) {
        range->slowest_pixel_us = pixel_us(constants, range->highest_v, most_pf) +
                                  constants->track.track_mohm * most_pf / 3;
        range->fastest_pixel_us = pixel_us(constants, range->lowest_v, constants->rest_pf);
        range->slight_lag_us = slight_lag_us(constants, range);
        find_tail(constants, range, range->lowest_v - kickback_v, kickback_v);
        find_leak(constants, range, range->lowest_v - kickback_v - held_swing_v,
                  range->highest_v + held_swing_v);
    }
    return found;
}
