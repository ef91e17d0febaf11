#include "meter/survey.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include <tconsim/panel_optics.h>
#include <tconsim/panel_ratings.h>

#include "kernel/vector_math.h"
#include "meter/signals.h"

#define DARKEST_GRADED_LEVEL 16U /* below it, the panel's black limits the gray scale */
#define DARKEST_FLICKER_LIGHT 0.01F
#define GHOST_SAMPLES 17U

struct survey *survey_create(uint32_t columns, uint32_t rows, const struct panel_target *target)
{
    struct survey *survey = calloc(1, sizeof *survey);

    if (survey) {
        survey->columns = columns;
        survey->rows = rows;
        survey->dc_least_v = survey->ion_least_v = INFINITY;
        survey->dc_most_v = survey->ion_most_v = -INFINITY;
        for (unsigned level = 0; level < 256; level++) {
            survey->least_light[level] = INFINITY;
            survey->level_light[level] = (float)panel_target_light(target, level);
        }
    }
    return survey;
}

/* A point is a patch in the middle of its third: a ninth of the length, in an even number of
 * pixels, so that it holds both polarities alike. */
static struct panel_span point_span(uint32_t length, uint32_t point)
{
    const uint32_t even = length / 18 * 2;
    const uint32_t count = even > 0 ? even : length >= 6 ? 2 : 1;
    const uint32_t first = (length - count) / 2;
    const uint32_t away = length / 3 < first ? length / 3 : first;

    return (struct panel_span){first + point * away - away, count};
}

static void add_to_points(struct survey *survey, const struct survey_row *row)
{
    for (uint32_t down = 0; down < SURVEY_POINTS; down++) {
        const struct panel_span rows = point_span(survey->rows, down);

        for (uint32_t across = 0;
             survey->rows_seen - rows.first < rows.count && across < SURVEY_POINTS; across++) {
            const struct panel_span pixels = point_span(survey->columns / 3, across);
            struct survey_point *point = &survey->points[down][across];

            if (!point->has_input) {
                point->has_input = true;
                memcpy(point->input, row->input + 3 * pixels.first, sizeof point->input);
            }
            for (uint32_t at = 3 * pixels.first; at < 3 * (pixels.first + pixels.count); at++) {
                point->light += row->light[at];
                point->varies = point->varies || row->input[at] != point->input[at % 3];
            }
        }
    }
}

static void add_extremes(struct survey *survey, const struct survey_row *row)
{
    float flicker = survey->flicker_most;
    float dc_least_v = survey->dc_least_v;
    float dc_most_v = survey->dc_most_v;
    float ion_least_v = survey->ion_least_v;
    float ion_v = survey->ion_most_v;
    const size_t columns = survey->columns;

#pragma omp simd reduction(max : flicker, dc_most_v, ion_v) reduction(min : dc_least_v, ion_least_v)
    for (size_t at = 0; at < columns; at++) {
        const float swing = row->most_light[at] - row->least_light[at];

        flicker = most(flicker, swing / most(row->light[at], DARKEST_FLICKER_LIGHT));
        dc_least_v = least(dc_least_v, row->dc_v[at]);
        dc_most_v = most(dc_most_v, row->dc_v[at]);
        ion_v = most(ion_v, row->ion_v[at]);
        ion_least_v = least(ion_least_v, row->ion_v[at]);
    }
    survey->flicker_most = flicker;
    survey->dc_least_v = dc_least_v;
    survey->dc_most_v = dc_most_v;
    survey->ion_least_v = ion_least_v;
    survey->ion_most_v = ion_v;
}

static void add_frame(struct survey *survey, const struct survey_row *row)
{
    float expected[3] = {0};

    for (uint32_t at = 0; at < survey->columns; at += 3) {
        for (uint32_t colour = 0; colour < 3; colour++) {
            expected[colour] += survey->level_light[row->input[at + colour]];
        }
    }
    for (uint32_t colour = 0; colour < 3; colour++) {
        survey->expected_light[colour] += expected[colour];
    }
    for (uint32_t at = 0; row->seen && !survey->input_varies && at < survey->columns; at++) {
        survey->column_seen[at] += survey->level_light[row->seen[at]];
        survey->row_seen[survey->rows_seen] += survey->level_light[row->seen[at]];
    }
}

void survey_add_row(struct survey *survey, const struct survey_row *row)
{
    double light_sum = 0;
    double dc_sum_v = 0;

    if (survey->rows_seen == 0) {
        memcpy(survey->first_pixel, row->input, 3);
    }
    survey->input_varies = survey->input_varies ||
                           memcmp(survey->first_pixel, row->input, 3) != 0 ||
                           memcmp(row->input, row->input + 3, survey->columns - 3) != 0;
    for (uint32_t at = 0; at < survey->columns; at++) {
        const float light = row->light[at];
        const uint8_t level = row->input[at];

        if (light < survey->least_light[level] || light > survey->most_light[level]) {
            survey->least_light[level] = least(survey->least_light[level], light);
            survey->most_light[level] = most(survey->most_light[level], light);
        }
        survey->column_light[at] += light;
        light_sum += light;
        dc_sum_v += row->dc_v[at];
    }
    add_frame(survey, row);
    add_extremes(survey, row);
    add_to_points(survey, row);
    survey->dc_sum_v += dc_sum_v;
    survey->row_light[survey->rows_seen++] = light_sum;
}

static double gray_error_steps(const struct survey *survey, const struct panel_target *target)
{
    double error = NAN;

    for (unsigned level = DARKEST_GRADED_LEVEL; level < 256; level++) {
        if (isfinite(survey->least_light[level])) {
            error = fmax(error, level - panel_target_level(target, survey->least_light[level]));
            error = fmax(error, panel_target_level(target, survey->most_light[level]) - level);
        }
    }
    return error;
}

/* The colours differ a little in their curves, which is a tint and not a stripe. A colour that the
 * picture leaves dark has no stripes. */
static double column_stripes(double *column_light, uint32_t columns)
{
    double colour_light[3] = {0};

    for (uint32_t at = 0; at < columns; at++) {
        colour_light[at % 3] += column_light[at];
    }
    for (uint32_t at = 0; at < columns; at++) {
        column_light[at] =
            colour_light[at % 3] > 0 ? column_light[at] / colour_light[at % 3] : 3.0 / columns;
    }
    return signal_stripes(column_light, columns);
}

static void find_tint(const struct survey *survey, struct panel_figures *figures)
{
    const double darkest = (double)DARKEST_FLICKER_LIGHT * survey->rows * survey->columns / 3;
    double gains[3] = {0};

    for (uint32_t at = 0; at < survey->columns; at++) {
        if (survey->expected_light[at % 3] < darkest) {
            return;
        }
        gains[at % 3] += survey->column_light[at] / survey->expected_light[at % 3];
    }
    figures->tint_percent = 100 * signal_contrast(gains, 3);
    figures->tint_green_percent = 100 * (2 * gains[1] / (gains[0] + gains[2]) - 1);
}

static bool have_one_input(const struct survey_point *a, const struct survey_point *b)
{
    return !a->varies && !b->varies && memcmp(a->input, b->input, sizeof a->input) == 0;
}

/* Crosstalk: compares a point beside the picture's central window with the two corner points in
 * line with it, whose rows and columns do not cross the window. That works only for a flat field
 * with something else in its middle. */
static double shadow(const struct survey *survey, const struct survey_point *beside,
                     const struct survey_point *corner, const struct survey_point *other_corner)
{
    const double without = (corner->light + other_corner->light) / 2;

    if (!have_one_input(beside, corner) || !have_one_input(beside, other_corner) ||
        have_one_input(beside, &survey->points[1][1])) {
        return NAN;
    }
    return fabs(beside->light - without) / without;
}

static double uniformity(const struct survey *survey)
{
    double least_light = INFINITY;
    double most_light = 0;

    for (uint32_t point = 0; point < SURVEY_POINTS * SURVEY_POINTS; point++) {
        const double light = survey->points[point / SURVEY_POINTS][point % SURVEY_POINTS].light;

        least_light = fmin(least_light, light);
        most_light = fmax(most_light, light);
    }
    return least_light / most_light;
}

void survey_conclude(struct survey *survey, const struct panel_target *target,
                     struct panel_figures *figures)
{
    struct survey_point(*points)[SURVEY_POINTS] = survey->points;

    figures->gray_error_max_steps = gray_error_steps(survey, target);
    figures->flicker_subpixel_percent = 100.0 * survey->flicker_most;
    figures->dc_mean_mv = 1e3 * survey->dc_sum_v / survey->columns / survey->rows;
    figures->dc_spread_mv = 1e3 * (survey->dc_most_v - survey->dc_least_v);
    figures->retention_max_mv = 1e3 * most(survey->ion_most_v, -survey->ion_least_v);
    find_tint(survey, figures);
    figures->crosstalk_vertical_percent =
        100 * fmax(shadow(survey, &points[0][1], &points[0][0], &points[0][2]),
                   shadow(survey, &points[2][1], &points[2][0], &points[2][2]));
    figures->crosstalk_horizontal_percent =
        100 * fmax(shadow(survey, &points[1][0], &points[0][0], &points[2][0]),
                   shadow(survey, &points[1][2], &points[0][2], &points[2][2]));
    if (!survey->input_varies) {
        figures->row_stripes_percent = 100 * signal_stripes(survey->row_light, survey->rows);
        figures->column_stripes_percent =
            100 * column_stripes(survey->column_light, survey->columns);
        figures->frame_stripes_percent =
            100 * fmax(signal_stripes(survey->row_seen, survey->rows),
                       column_stripes(survey->column_seen, survey->columns));
        figures->uniformity_percent = 100 * uniformity(survey);
    }
}

/* The ions' voltage darkens one polarity and lightens the other. The two changes would cancel if
 * the crystal's curve had the same slope for both. A wrong VCOM puts the polarities on different
 * parts of the curve, so the same ions then leave a far stronger ghost. */
double survey_ghost(const struct survey *survey, const struct panel_crystal *crystal)
{
    const double gray_v = panel_mid_gray_v(crystal);
    const double dc_v = survey->dc_sum_v / survey->columns / survey->rows;
    double light[GHOST_SAMPLES];

    for (uint32_t at = 0; at < GHOST_SAMPLES; at++) {
        const double felt_v =
            dc_v - survey->ion_least_v -
            (survey->ion_most_v - survey->ion_least_v) * (double)at / (GHOST_SAMPLES - 1);

        light[at] = panel_settled_light(crystal, 1, gray_v + felt_v) +
                    panel_settled_light(crystal, 1, gray_v - felt_v);
    }
    return signal_contrast(light, GHOST_SAMPLES);
}
