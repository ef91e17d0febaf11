/* An oscillating output's ripple, without following its ticks. The line and the pixel are two
 * filters in a row, so what a span leaves behind is a weighted sum of the period's segments for
 * each filter's time constant. A few short steps at the span's end, at levels that give the same
 * sums for the line and for a fast and a slow pixel, leave the same behind. */
#ifndef PANEL_ARRAY_RIPPLE_H
#define PANEL_ARRAY_RIPPLE_H

#include "array/array.h"

#define RIPPLE_STEPS 3

struct ripple {
    double step_us;
    double weights[RIPPLE_STEPS]
                  [WAVEFORM_MAX_SEGMENTS]; /* of each segment's distance from the mean */
};

/* The span starts `age_us` after the latch, and lasts at least a period. There is one filter for
 * each step. */
void ripple_plan(struct ripple *ripple, const struct waveform *waveform, double age_us,
                 double span_us, const double *filters_us);

/* Fills LEVEL_COUNT volts for one of the steps. */
void ripple_levels(const struct ripple *ripple, const struct waveform *waveform, int step,
                   float *volts);

#endif
