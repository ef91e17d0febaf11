#include "scenario/ladder.h"

#include <math.h>

static double reference_mv(const struct ladder *ladder, uint32_t index)
{
    const struct panel_ladder *resistors = &ladder->driver->ladder;
    return resistors->is_fixed
               ? 1e3 * resistors->fixed_v[ladder->polarity][index] + ladder->config->common_swing_mv
               : ladder->config->reference_mv[ladder->polarity][index];
}

double ladder_volts(const struct ladder *ladder, double code)
{
    const struct panel_rung rung = panel_ladder_rung(ladder->driver, code);
    const double lower_mv = reference_mv(ladder, rung.reference);
    return (lower_mv + rung.share * (reference_mv(ladder, rung.reference + 1) - lower_mv)) * 1e-3;
}

struct code_range ladder_search(const struct ladder *ladder, ladder_measure *measure,
                                const void *context, double wanted)
{
    double under = 0;
    double over = ldexp(1, ladder->config->bits) - 1;
    if (measure(context, ladder_volts(ladder, under)) >
        measure(context, ladder_volts(ladder, over))) {
        under = over;
        over = 0;
    }
    while (fabs(over - under) > 1.0 / 1024) {
        double middle = (under + over) / 2;
        if (measure(context, ladder_volts(ladder, middle)) < wanted) {
            under = middle;
        } else {
            over = middle;
        }
    }
    return (struct code_range){fmin(under, over), fmax(under, over)};
}
