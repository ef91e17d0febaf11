/* Tells whether the glass has forgotten how the run began. While input and drive repeat, settled
 * glass is the same at the end of each average as at the end of the one before. */
#ifndef PANEL_METER_DRIFT_H
#define PANEL_METER_DRIFT_H

#include "solver/array.h"

#define DRIFT_OCTAVES 32U

/* Changes count in tolerances: 1 is the least that would show in a figure. */
struct drift {
    const struct panel_setup *setup;
    uint32_t columns, row_count; /* it looks at a few rows, spread over the panel */
    float *new_tilt;             /* of those, at the end of their latest holds */
    float *tilt, *ion_v;         /* at the last look */
    double light;                /* of the meter's spot, likewise */
    uint32_t frames;             /* that had been measured by then */
    double levels_per_tilt;      /* where the crystal's curve is steepest */

    uint32_t repeating_frames;
    double change, earlier_change; /* over the last average and the one before; NaN if unknown */
    double change_levels;
    double first_changes[DRIFT_OCTAVES]; /* after each doubling of repeating_frames */
};

/* False if memory runs out. Close it either way. */
bool drift_open(struct drift *drift, const struct panel_setup *setup);
void drift_close(struct drift *drift);

/* Where a row's tilt goes at the end of its hold, before the next frame moves it; NULL if the row
 * is not watched. */
float *drift_place_of(const struct drift *drift, uint32_t row);

/* Call this at the end of each average, with the array drained. `repeating_frames` is 0 unless
 * input and drive were the same at both its ends. */
void drift_look(struct drift *drift, const struct array *array, uint32_t frames,
                uint32_t repeating_frames, double light);

/* The glass has settled if it had less than this share of a tolerance to go. */
struct panel_settling drift_judge(const struct drift *drift, double share);

#endif
