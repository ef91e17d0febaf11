#include "meter/survey.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include <tconsim/panel_optics.h>
#include <tconsim/panel_ratings.h>

#include "meter/signals.h"
#include "vector_math.h"

#define DARKEST_GRADED_LEVEL 16U /* below it, the panel's black limits the gray scale */
#define DARKEST_FLICKER_LIGHT 0.01F
#define GHOST_SAMPLES 17U

struct survey *survey_create(const struct panel_setup *setup)
{
    struct survey *survey = calloc(1, sizeof *survey);

    if (survey) {
        survey->columns = 3 * setup->video.timing.hactive;
        survey->rows = setup->video.timing.vactive;
        for (uint32_t line = 0; line < 3; line++) {
            survey->weights[line] =
                (float)panel_luminance_share(panel_line_colour(&setup->circuit, line));
        }
        survey->dc_least_v = survey->ion_least_v = INFINITY;
        survey->dc_most_v = survey->ion_most_v = -INFINITY;
        for (unsigned level = 0; level < 256; level++) {
            survey->least_light[level] = INFINITY;
            survey->level_light[level] = (float)panel_target_light(&setup->meter.target, level);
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
                point->light += survey->weights[at % 3] * row->light[at];
                point->varies = point->varies || row->input[at] != point->input[at % 3];
            }
        }
    }
}

static void add_ions(struct survey *survey, const struct survey_row *row)
{
    float least_v = survey->ion_least_v;
    float most_v = survey->ion_most_v;
    const size_t columns = survey->columns;

#pragma omp simd reduction(max : most_v) reduction(min : least_v)
    for (size_t at = 0; at < columns; at++) {
        most_v = most(most_v, row->ion_v[at]);
        least_v = least(least_v, row->ion_v[at]);
    }
    survey->ion_least_v = least_v;
    survey->ion_most_v = most_v;
}

static void add_tile(struct survey *survey, const struct survey_row *row, size_t first, size_t end)
{
    float flicker = survey->flicker_most;
    float least_v = survey->dc_least_v;
    float most_v = survey->dc_most_v;
    float sum_v = 0;

#pragma omp simd reduction(max : flicker, most_v) reduction(min : least_v) reduction(+ : sum_v)
    for (size_t at = first; at < end; at++) {
        const float swing = row->most_light[at] - row->least_light[at];
        const float middle = (row->most_light[at] + row->least_light[at]) / 2;

        flicker = most(flicker, swing / most(middle, DARKEST_FLICKER_LIGHT));
        least_v = least(least_v, row->dc_v[at]);
        most_v = most(most_v, row->dc_v[at]);
        sum_v += row->dc_v[at];
    }
    for (size_t at = first; at < end; at++) {
        const uint8_t level = row->input[at];

        survey->least_light[level] = least(survey->least_light[level], row->light[at]);
        survey->most_light[level] = most(survey->most_light[level], row->light[at]);
    }
    survey->flicker_most = flicker;
    survey->dc_least_v = least_v;
    survey->dc_most_v = most_v;
    survey->dc_sum_v += sum_v;
    survey->dc_count += (double)(end - first);
}

/* What an edge does on its way by is gone a moment later. It is no DC, flicker or gray error. */
static void add_lasting_tiles(struct survey *survey, const struct survey_row *row)
{
    const size_t tile_columns = (size_t)3 * PANEL_TILE_WIDTH;

    for (size_t first = 0; first < survey->columns; first += tile_columns) {
        if (!row->passing || !row->passing[first / tile_columns]) {
            add_tile(survey, row, first,
                     first + tile_columns < survey->columns ? first + tile_columns
                                                            : survey->columns);
        }
    }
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
        survey->row_seen[survey->rows_seen] +=
            survey->weights[at % 3] * survey->level_light[row->seen[at]];
    }
}

void survey_add_row(struct survey *survey, const struct survey_row *row)
{
    double light_sum = 0;

    if (survey->rows_seen == 0) {
        memcpy(survey->first_pixel, row->input, 3);
    }
    survey->input_varies = survey->input_varies ||
                           memcmp(survey->first_pixel, row->input, 3) != 0 ||
                           memcmp(row->input, row->input + 3, survey->columns - 3) != 0;
    for (uint32_t at = 0; at < survey->columns; at++) {
        const float light = row->light[at];

        survey->column_light[at] += light;
        light_sum += survey->weights[at % 3] * light;
    }
    add_frame(survey, row);
    add_ions(survey, row);
    add_to_points(survey, row);
    add_lasting_tiles(survey, row);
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

/* A point beside the panel's middle third, and the two corner points in line with it, whose rows
 * and columns do not cross the middle. */
struct side {
    const struct survey_point *point, *corners[2];
};

static struct side side_of(const struct survey *survey, uint32_t index)
{
    const struct survey_point(*points)[SURVEY_POINTS] = survey->points;
    const uint32_t edge = index % 2 * 2;

    return index < 2 ? (struct side){&points[edge][1], {&points[edge][0], &points[edge][2]}}
                     : (struct side){&points[1][edge], {&points[0][edge], &points[2][edge]}};
}

/* That is, in a flat field with something else in its middle. */
static bool is_beside_window(const struct survey *survey, struct side side)
{
    return have_one_input(side.point, side.corners[0]) &&
           have_one_input(side.point, side.corners[1]) &&
           !have_one_input(side.point, &survey->points[1][1]);
}

struct panel_sides survey_sides(const struct survey *survey)
{
    struct panel_sides sides = {0};

    for (uint32_t index = 0; index < PANEL_SIDES; index++) {
        const struct side side = side_of(survey, index);

        sides.light[index] = side.point->light;
        if (is_beside_window(survey, side) &&
            (!sides.beside_window ||
             memcmp(sides.field, side.point->input, sizeof sides.field) == 0)) {
            sides.beside_window |= 1U << index;
            memcpy(sides.field, side.point->input, sizeof sides.field);
        }
    }
    return sides;
}

/* What the eye can compare within one picture. It takes in the panel's shading too. */
static double deepest_shadow(const struct survey *survey)
{
    double shadow = NAN;

    for (uint32_t index = 0; index < PANEL_SIDES; index++) {
        const struct side side = side_of(survey, index);
        const double corners = (side.corners[0]->light + side.corners[1]->light) / 2;

        if (is_beside_window(survey, side)) {
            shadow = fmax(shadow, fabs(side.point->light - corners) / corners);
        }
    }
    return shadow;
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
    const bool has_lasting = survey->dc_count > 0;

    figures->gray_error_max_steps = gray_error_steps(survey, target);
    figures->flicker_subpixel_percent = has_lasting ? 100.0 * survey->flicker_most : NAN;
    figures->dc_max_mv = has_lasting ? 1e3 * most(survey->dc_most_v, -survey->dc_least_v) : NAN;
    figures->dc_mean_mv = has_lasting ? 1e3 * survey->dc_sum_v / survey->dc_count : NAN;
    figures->dc_spread_mv = has_lasting ? 1e3 * (survey->dc_most_v - survey->dc_least_v) : NAN;
    figures->retention_max_mv = 1e3 * most(survey->ion_most_v, -survey->ion_least_v);
    find_tint(survey, figures);
    figures->shadow_percent = 100 * deepest_shadow(survey);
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
    const double dc_v = survey->dc_sum_v / fmax(survey->dc_count, 1);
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
