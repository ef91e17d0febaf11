/* Resistance along a source line. The line is a ladder of one RC piece for each row. Its distance
 * from the driver's level is a sum of modes, each of which dies away with its own time constant.
 * The solver follows the two slowest, and takes the rest as instant. */
#ifndef PANEL_SOLVER_TRACK_H
#define PANEL_SOLVER_TRACK_H

#include <stdint.h>

struct track_mode {
    double angle; /* the mode's shape at row r is cos(angle (rows - r - 1/2)) */
    double time_us;
    double mean, mean_square; /* of that shape */
};

struct track {
    uint32_t rows;
    double line_pf, driver_mohm, track_mohm;
    struct track_mode slow, fast;
    double levelling_us; /* in which a floating line evens itself out */
};

/* What one row sees of the line. */
struct track_tap {
    float slow_share, fast_share;     /* of each mode's lag */
    float load_share;                 /* of a pixel's charge that the slow mode supplies */
    float driven_mohm, floating_mohm; /* in series with the pixel, beyond the slow mode */
};

struct track track_of(uint32_t rows, double line_pf, double driver_mohm, double track_mohm);
struct track_tap track_tap_of(const struct track *track, uint32_t row);

/* The share of a mode's lag that the line's mean voltage has. */
double track_mean_share(const struct track_mode *mode);

#endif
