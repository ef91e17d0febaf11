/* Measurements across the panel, on each sub-pixel's averages over the last frames. */
#ifndef PANEL_METER_SURVEY_H
#define PANEL_METER_SURVEY_H

#include <tconsim/panel_results.h>

#define SURVEY_POINTS 3U /* each way */

struct survey_row {
    const uint8_t *input;
    const float *light, *least_light, *most_light;
    const float *dc_v, *ion_v;
    const uint8_t *seen;    /* the last frame alone; may be NULL */
    const uint8_t *passing; /* by tile along the row: it is in passing. May be NULL */
};

struct survey_point {
    double light;
    bool has_input, varies;
    uint8_t input[3]; /* its first pixel */
};

struct survey {
    uint32_t columns, rows, rows_seen;
    uint8_t first_pixel[3];
    bool input_varies;
    float least_light[256], most_light[256]; /* by input level */
    float flicker_most, dc_least_v, dc_most_v, ion_least_v, ion_most_v;
    double dc_sum_v, dc_count;
    float weights[3]; /* of a pixel's three source lines in its luminance */
    struct survey_point points[SURVEY_POINTS][SURVEY_POINTS];
    double row_light[PANEL_MAX_HEIGHT];
    double column_light[3 * PANEL_MAX_WIDTH];
    float level_light[256];
    double expected_light[3]; /* by colour */
    double row_seen[PANEL_MAX_HEIGHT];
    double column_seen[3 * PANEL_MAX_WIDTH];
};

/* NULL if memory runs out. Free it with free. */
struct survey *survey_create(const struct panel_setup *setup);

/* Rows come from the top down. */
void survey_add_row(struct survey *survey, const struct survey_row *row);
void survey_conclude(struct survey *survey, const struct panel_target *target,
                     struct panel_figures *figures);

/* The field's levels are in the order of the source lines. */
struct panel_sides survey_sides(const struct survey *survey);

/* How uneven a mid-gray field would look, over the voltages that the ions now screen. */
double survey_ghost(const struct survey *survey, const struct panel_crystal *crystal);

#endif
