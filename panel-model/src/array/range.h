#ifndef PANEL_ARRAY_RANGE_H
#define PANEL_ARRAY_RANGE_H

#include "array/array_private.h"

/* Works out array.range and the longest epoch, from the worst that these levels can do. Nothing
 * here depends on the picture, so every strip takes the same steps. */
void array_find_range(struct array *array, float amplitude_v, float common_swing_v);

/* The share of a line's step by which the slowest pixel lags after so long, were it linear. */
double array_lag_share(const struct array *array, double line_us, double duration_us);

#endif
