#include "solver/circuit/track.h"

#include <math.h>

#define BISECTIONS 60

static double shape(const struct track *track, double angle, double row)
{
    return cos(angle * (track->rows - row - 0.5));
}

/* Zero at a mode: the current through the driver's resistance is that through the first piece. */
static double mismatch(const struct track *track, double angle)
{
    const double piece_mohm = track->track_mohm / track->rows;
    const double fall = 2 * sin(angle * track->rows) * sin(angle / 2);

    return shape(track, angle, -1) * piece_mohm - fall * track->driver_mohm;
}

/* Mode n, from 0, lies between that of a floating line and that of an ideal driver. */
static struct track_mode find_mode(const struct track *track, unsigned number)
{
    double low = M_PI * number / track->rows;
    double high = M_PI * (number + 0.5) / (track->rows + 0.5);
    const double low_sign = number % 2 ? -1 : 1;

    for (int done = 0; done < BISECTIONS; done++) {
        const double middle = (low + high) / 2;

        *(mismatch(track, middle) * low_sign > 0 ? &low : &high) = middle;
    }
    const double rows = track->rows;
    const double wave = 2 * rows * sin(high / 2);

    return (struct track_mode){
        .angle = high,
        .time_us = track->track_mohm * track->line_pf / (wave * wave),
        .mean = sin(high * rows) / wave,
        .mean_square = 0.5 + sin(2 * high * rows) / (4 * rows * sin(high)),
    };
}

struct track track_of(uint32_t rows, double line_pf, double driver_mohm, double track_mohm)
{
    const struct track_mode even = {0, driver_mohm * line_pf, 1, 1};
    struct track track = {rows, line_pf, driver_mohm, track_mohm, even, {0, 1e-9, 0, 1}, 1e-9};

    if (track_mohm > 0) {
        track.slow = find_mode(&track, 0);
        track.fast = rows > 1 ? find_mode(&track, 1) : track.fast;
        track.levelling_us = track_mohm * line_pf / (M_PI * M_PI);
    }
    return track;
}

double track_mean_share(const struct track_mode *mode)
{
    return mode->mean * mode->mean / mode->mean_square;
}

/* The fast mode stands in for all that are faster, so it gets the share that makes the tap's mean
 * delay exact. */
struct track_tap track_tap_of(const struct track *track, uint32_t row)
{
    if (track->track_mohm == 0) {
        return (struct track_tap){.slow_share = 1, .load_share = 1};
    }
    const struct track_mode *slow = &track->slow;
    const double along = (row + 1.0) / track->rows;
    const double middle = (row + 0.5) / track->rows;
    const double height = shape(track, slow->angle, row);
    const double slow_share = height * slow->mean / slow->mean_square;
    const double load_share = height / slow->mean;
    const double delay_us =
        track->line_pf *
        (track->driver_mohm + track->track_mohm * along * (1 - 0.5 * row / track->rows));

    return (struct track_tap){
        .slow_share = (float)slow_share,
        .fast_share = track->rows > 1
                          ? (float)((delay_us - slow_share * slow->time_us) / track->fast.time_us)
                          : 0,
        .load_share = (float)load_share,
        .driven_mohm = (float)fmax(track->driver_mohm + track->track_mohm * along -
                                       slow_share * load_share * slow->time_us / track->line_pf,
                                   0),
        .floating_mohm = (float)(track->track_mohm * (1 / 3.0 - middle * (1 - middle))),
    };
}
