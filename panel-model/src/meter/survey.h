/* Measurements across the panel, on each sub-pixel's averages over the last frames. */
#ifndef PANEL_METER_SURVEY_H
#define PANEL_METER_SURVEY_H

#include <tconsim/panel_results.h>

#define SURVEY_POINTS 3U /* each way */

struct survey_row {
    const uint8_t *input;
    const float *light, *least_light, *most_light;
    const float *dc_v, *ion_v;
};

struct survey_point {
    double light;
    double input; /* the sum of its levels */
};

struct survey {
    uint32_t columns, rows, rows_seen;
    uint8_t first_pixel[3];
    bool input_varies;
    float least_light[256], most_light[256]; /* by input level */
    float flicker_most, dc_least_v, dc_most_v, ion_most_v;
    double dc_sum_v;
    struct survey_point points[SURVEY_POINTS][SURVEY_POINTS];
    double row_light[PANEL_MAX_HEIGHT];
    double column_light[3 * PANEL_MAX_WIDTH];
};

/* NULL if memory runs out. Free it with free. */
struct survey *survey_create(uint32_t columns, uint32_t rows);

/* Rows come from the top down. */
void survey_add_row(struct survey *survey, const struct survey_row *row);
void survey_conclude(struct survey *survey, const struct panel_target *target,
                     struct panel_figures *figures);

#endif
