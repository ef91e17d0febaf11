/* An oscillating output's ripple, without following its ticks. The line and the pixel are two
 * filters in a row, so what a span leaves behind is a weighted sum of the period's segments for
 * each filter's time constant. A few short steps at the span's end, at levels that give the same
 * sums for the line and for a fast and a slow pixel, leave the same behind. */
#ifndef PANEL_SOLVER_RIPPLE_H
#define PANEL_SOLVER_RIPPLE_H

#include "solver/plan/drive.h"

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

struct ripple_span {
    double age_us, duration_us; /* the first counts from the latch */
    float middle_open_v; /* the transistor's overdrive, with its line at the middle voltage */
};

/* Where the ticks leave a line and its pixel, by level, after a span in which both settle. */
struct ripple_table {
    struct ripple_span span;
    float line_v[LEVEL_COUNT];
    /* That again, and beside it the same for lines that all ripple alike, and so sag. */
    float both_v[LEVEL_COUNT][2];
    float lag_v[LEVEL_COUNT]; /* of the pixel behind the line */
};

#define RIPPLE_TABLES 32U

/* A scan repeats a few spans, so their tables are kept until the waveform changes. */
struct ripple_tables {
    uint32_t count;
    struct ripple_table tables[RIPPLE_TABLES];
    bool has_rises;
    float rises_v_per_us[LEVEL_COUNT]; /* of a rippling line, summed over time */
    double largest_v;                  /* by which a settled line is off its mean */
    double supplied_pc;                /* by ticks that no step has followed */
};

/* The strips must no longer need the tables. */
void ripple_forget_tables(struct ripple_tables *tables);
void ripple_forget_waveform(struct ripple_tables *tables);

double ripple_largest_v(struct ripple_tables *tables, const struct drive *drive);

/* After that: the strips see no ticks for so long, but the supply does. */
void ripple_count_charge(struct ripple_tables *tables, const struct drive *drive,
                         double duration_us);
double ripple_take_supplied_pc(struct ripple_tables *tables);

/* NULL if there is none. */
const struct ripple_table *ripple_find_table(const struct ripple_tables *tables,
                                             const struct ripple_span *span);

/* There must be room. */
const struct ripple_table *ripple_add_table(struct ripple_tables *tables,
                                            const struct ripple_span *span,
                                            const struct waveform *waveform,
                                            const struct constants *constants);

#endif
