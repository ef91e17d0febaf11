/* What the range of the source levels means for the solver: the worst that such levels can do.
 * Nothing here depends on the picture, so every strip takes the same steps. */
#ifndef PANEL_SOLVER_RANGE_H
#define PANEL_SOLVER_RANGE_H

#include "solver/circuit/constants.h"
#include "solver/ops.h"

struct drive_range {
    float lowest_v, highest_v; /* of a source line, against ground */
    enum leak_kind leak;
    bool cuts_holds; /* each epoch ends a stretch of them */
    double longest_epoch_us;
    double tail_us;       /* for which the slowest falling gate conducts */
    uint32_t tail_pieces; /* that it needs */
    double slowest_pixel_us, fastest_pixel_us;
    /* A demux slot that lasts so long leaves only a slight lag. Infinite if none does. */
    double slight_lag_us;
};

struct drive_range range_of(const struct constants *constants, float amplitude_v,
                            float common_swing_v);

/* The share of a line's step by which the slowest pixel lags after so long, were it linear. */
double range_lag_share(const struct constants *constants, const struct drive_range *range,
                       double line_us, double duration_us);

#endif
