/* A strip of columns, solved on its own. It also solves a few columns to either side, enough for
 * the coupling from beyond them to have died away, so strips never wait for each other. */
#ifndef PANEL_ARRAY_STRIP_H
#define PANEL_ARRAY_STRIP_H

#include <stdalign.h>
#include <stddef.h>

#include <tconsim/pins.h>

#include "array/constants.h"
#include "array/ops.h"

#define CACHE_LINE 64
#define STRIP_COLUMNS 272
#define STRIP_PAD 16 /* a vector's width: arrays that are read at a neighbour have it each side */

/* A held pixel stands at anchor_v * decay.left + its gain * the column's pull_v. */
struct strip_row {
    alignas(64) float anchor_v[STRIP_COLUMNS];
    /* The hold's integrals of v and v^2, less what the running integrals will add at its end. */
    float integral[STRIP_COLUMNS];
    float square_integral[STRIP_COLUMNS];
    float tilt[STRIP_COLUMNS];
    float ion_v[STRIP_COLUMNS];
    float dc_sum_v[STRIP_COLUMNS]; /* over the frames that the meter averages */
    /* Over the last of its averages alone. */
    float light_sum[STRIP_COLUMNS];
    float light_least[STRIP_COLUMNS];
    float light_most[STRIP_COLUMNS];
};

/* Sums for each column since the meter last took them. */
struct strip_totals {
    float error_squares[STRIP_COLUMNS];
    float worst_error[STRIP_COLUMNS];
    float worst_row[STRIP_COLUMNS];
    float window_light[STRIP_COLUMNS];
    float window_expected[STRIP_COLUMNS];
    float dc_most_v[STRIP_COLUMNS];
    float supplied_pc[STRIP_COLUMNS];
};

/* What strip.scratch holds when a hold has ended. */
enum hold_scratch {
    HOLD_MEAN_V,
    HOLD_SQUARE_V2,
    HOLD_END_V,
    HOLD_START_PF,
    HOLD_SCALE, /* of the mean voltage, by the change of capacitance */
    HOLD_WORK,
    HOLD_MORE_WORK,
    HOLD_EXPECTED,
    HOLD_SCRATCH_COUNT
};

/* The columns that one select reaches from every second driver output. */
struct output_run {
    int32_t first_at, first_output, count;
};

struct probe;

struct strip {
    /* Fixed. A column beyond the panel's edge is a line of endless capacitance: the common. */
    alignas(64) uint32_t select_bit[STRIP_COLUMNS];
    float exists[STRIP_COLUMNS];
    float extra_pf[STRIP_COLUMNS];
    float gate_delay_us[STRIP_COLUMNS];
    float colour_bend[STRIP_COLUMNS];
    /* Lines. */
    float line_v[STRIP_COLUMNS];
    float target_v[STRIP_COLUMNS];
    /* What the lines have done to a held pixel since the epoch, and its running integrals. */
    float pull_v[STRIP_COLUMNS];
    float pull_integral[STRIP_COLUMNS];
    float pull_square_integral[STRIP_COLUMNS];
    float pull_decay_integral[STRIP_COLUMNS];
    float anchor_sum_v[STRIP_COLUMNS];
    /* The selected row. */
    float pixel_v[STRIP_COLUMNS];
    float pixel_pf[STRIP_COLUMNS];
    float per_pixel_pf[STRIP_COLUMNS];
    float gained_v[STRIP_COLUMNS]; /* by its own transistor and gate lines */
    float gained_integral[STRIP_COLUMNS];
    /* Working space. */
    float own_change_v[STRIP_PAD + STRIP_COLUMNS + STRIP_PAD];
    float change_v[2][STRIP_PAD + STRIP_COLUMNS + STRIP_PAD];
    float drawn_pc[STRIP_PAD + STRIP_COLUMNS];
    float scratch[HOLD_SCRATCH_COUNT][STRIP_COLUMNS];
    struct strip_totals totals;

    struct output_run runs[TCON_MAX_DEMUX][2];
    const struct constants *constants;
    struct strip_row *rows;
    const char *prefetch, *prefetch_end;
    int32_t selected_row;
    int32_t first_column; /* of the arrays; negative at the panel's left edge */
    int32_t count;        /* columns in use, a multiple of STRIP_PAD */
    int32_t own_first, own_count;
    struct probe *probes; /* a list, or NULL */
};

uint32_t strip_count(const struct constants *constants);

/* NULL if memory runs out. */
struct strip *strip_create(const struct constants *constants, uint32_t index);
void strip_destroy(struct strip *strip);

/* For looking at single pixels. `at` indexes the strip's arrays. */
float strip_pixel_gain(const struct strip *strip, int32_t row, int32_t at);
float strip_pixel_v(const struct strip *strip, int32_t row, int32_t at, float decay_left);
float strip_largest_v(const struct strip *strip, int32_t row, float decay_left);

#endif
