/* What the driver ICs and the meter hand to the solver. */
#ifndef PANEL_SOLVER_INPUTS_H
#define PANEL_SOLVER_INPUTS_H

#include "solver/ops.h"

#define WAVEFORM_MAX_SEGMENTS 256U

/* A source output over time, by level, from the middle voltage. It restarts at each latch. */
struct waveform {
    uint32_t segment_count;               /* under 2: steady at mean_volts */
    double end_us[WAVEFORM_MAX_SEGMENTS]; /* the last is the period */
    float volts[WAVEFORM_MAX_SEGMENTS][LEVEL_COUNT];
    float mean_volts[LEVEL_COUNT];
    float largest_v; /* in size */
};

static inline double waveform_period_us(const struct waveform *waveform)
{
    return waveform->end_us[waveform->segment_count - 1];
}

struct gate_change {
    int32_t line; /* -1 to the number of rows */
    float volts;  /* above VGL, after the change */
    float rise_v;
    bool turns_on, turns_off;
};

/* Asked at the end of each hold whether to measure it. If so it sets the flags and pointers, and
 * fills `input` with the row that the hold should have shown. */
struct hold_listener {
    void *context;
    void (*describe)(void *context, uint32_t row, struct hold_end *hold, uint8_t *input);
};

#endif
