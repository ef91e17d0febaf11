/* A driven line and the pixel that it charges, taken as linear: two exponentials. With the line's
 * gap x to its level, and the pixel's lag y behind the line,
 *
 *     x' = -line_rate x + load pixel_rate y
 *     y' = line_rate x - (1 + load) pixel_rate y
 */
#ifndef PANEL_SOLVER_MODES_H
#define PANEL_SOLVER_MODES_H

#include "solver/circuit/scalar_math.h"

struct modes {
    double slow_rate, fast_rate; /* for each us */
};

/* `load` is the pixel's capacitance over the line's. */
static inline struct modes modes_of(double line_rate, double pixel_rate, double load)
{
    const double sum = line_rate + pixel_rate * (1 + load);
    const double fast_rate = (sum + sqrt(sum * sum - 4 * line_rate * pixel_rate)) / 2;

    return (struct modes){line_rate * pixel_rate / fast_rate, fast_rate};
}

/* The slow exponential less the fast one, over the difference of their rates. */
static inline double modes_between_us(struct modes modes, double duration_us)
{
    const double gap = greater(modes.fast_rate - modes.slow_rate, 1e-12);

    return share_left(modes.slow_rate * duration_us) * share_gone(gap * duration_us) / gap;
}

#endif
