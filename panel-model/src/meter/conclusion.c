/* The end of a run: the figures that take the whole panel or the whole series, and the files. */
#include "meter/conclusion.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "meter/survey.h"
#include "solver/readout.h"

struct row_buffers {
    uint8_t input[3 * PANEL_MAX_WIDTH];
    float planes[PLANE_ION_V + 1][3 * PANEL_MAX_WIDTH];
};

/* Reads one row of a plane. A plane that holds sums is returned as means. */
static const float *read_plane(const struct meter *meter, struct row_buffers *buffers,
                               enum array_plane plane, uint32_t row)
{
    float *values = buffers->planes[plane];

    array_read_row(meter->array, plane, row, values);
    if (plane == PLANE_LIGHT_SUM || plane == PLANE_DC_SUM_V) {
        const float weight = plane == PLANE_LIGHT_SUM ? (float)meter->average.frames
                                                      : meter->row_states[row].dc_weight;
        const float scale = weight > 0 ? 1 / weight : 0;
        const size_t columns = meter->columns;

        for (size_t at = 0; at < columns; at++) {
            values[at] *= scale;
        }
    }
    return values;
}

static void survey_rows(struct meter *meter, struct row_buffers *buffers, struct survey *survey,
                        const uint8_t *passing)
{
    for (uint32_t row = 0; row < meter->rows; row++) {
        pictures_read_row(meter->pictures, (uint32_t)meter->seen_frame, row, buffers->input);
        meter_reorder_colours(meter, buffers->input, meter->columns);
        survey_add_row(survey, &(struct survey_row){
                                   buffers->input,
                                   read_plane(meter, buffers, PLANE_LIGHT_SUM, row),
                                   read_plane(meter, buffers, PLANE_LIGHT_LEAST, row),
                                   read_plane(meter, buffers, PLANE_LIGHT_MOST, row),
                                   read_plane(meter, buffers, PLANE_DC_SUM_V, row),
                                   read_plane(meter, buffers, PLANE_ION_V, row),
                                   meter->seen + (size_t)row * meter->columns,
                                   passing + panel_tile_of(meter->columns / 3, row, 0),
                               });
    }
}

static void conclude_survey(const struct meter *meter, struct survey *survey)
{
    struct panel_results *results = meter->monitor->results;

    survey_conclude(survey, &meter->setup->meter.target, &results->figures);
    results->figures.ghost_percent = 100 * survey_ghost(survey, &meter->setup->crystal);
    results->sides = survey_sides(survey);
    meter_reorder_colours(meter, results->sides.field, sizeof results->sides.field);
    if (results->still_frames < meter->average.frames) { /* the points saw a mixture */
        results->figures.shadow_percent = NAN;
        results->sides.beside_window = 0;
    }
    if (meter->average.frames < 2) {
        results->figures.flicker_subpixel_percent = NAN;
    }
}

static bool survey_panel(struct meter *meter, struct row_buffers *buffers, const char *folder)
{
    const uint32_t tiles = meter->rhythm.tile_count;
    struct panel_motion *motion = &meter->monitor->results->motion;
    struct survey *survey = survey_create(meter->setup);
    uint8_t *passing = malloc(tiles);
    bool written = false;

    if (survey && passing) {
        motion->passing_share =
            (double)rhythm_mark_passing(&meter->rhythm, meter->average.frames, passing) / tiles;
        motion->outran_scan = meter_was_outrun(meter);
        if (motion->outran_scan) { /* the glass moved, though the expected picture may not have */
            memset(passing, 1, tiles);
            motion->passing_share = 1;
        }
        survey_rows(meter, buffers, survey, passing);
        conclude_survey(meter, survey);
        written = job_file_put(folder, PANEL_TILES_FILE, passing, tiles);
    }
    free(passing);
    free(survey);
    return written;
}

static bool write_input(struct meter *meter, struct row_buffers *buffers, const char *folder)
{
    const uint32_t frame = meter->seen_frame == UNNUMBERED ? 0 : (uint32_t)meter->seen_frame;
    struct job_file file;

    if (!job_file_open(&file, folder, PANEL_INPUT_FILE)) {
        return false;
    }
    for (uint32_t row = 0; row < meter->rows; row++) {
        pictures_read_row(meter->pictures, frame, row, buffers->input);
        job_file_write(&file, buffers->input, meter->columns);
    }
    return job_file_close(&file);
}

static void write_plane(struct meter *meter, struct row_buffers *buffers, enum array_plane plane,
                        struct job_file *file)
{
    for (uint32_t row = 0; row < meter->rows; row++) {
        job_file_write(file, read_plane(meter, buffers, plane, row),
                       meter->columns * sizeof(float));
    }
}

static bool write_planes(struct meter *meter, struct row_buffers *buffers, const char *folder)
{
    struct job_file file;

    if (!job_file_open(&file, folder, PANEL_PLANES_FILE)) {
        return false;
    }
    write_plane(meter, buffers, PLANE_LIGHT_SUM, &file);
    write_plane(meter, buffers, PLANE_DC_SUM_V, &file);
    return job_file_close(&file);
}

/* Dark glass has no error, and that would pass for a perfect picture. */
static void forget_picture(struct panel_figures *figures)
{
    figures->luminance_error_rms = figures->luminance_error_max = NAN;
    figures->flicker_db = figures->flicker_area_db = NAN;
    figures->flicker_contrast_percent = figures->flicker_ripple_percent = NAN;
    figures->dc_max_mv = figures->response_time_ms = figures->overshoot_percent = NAN;
}

bool meter_finish(struct meter *meter, const char *folder)
{
    struct panel_results *results = meter->monitor->results;
    struct row_buffers *buffers = malloc(sizeof *buffers);

    array_drain(meter->array);
    results->planned_frames = meter->setup->run.frames;
    results->average_frames = meter->setup->meter.measure_frames;
    photometer_find_response(&meter->photometer, &results->figures);
    if (results->is_asleep) {
        forget_picture(&results->figures);
    }

    const bool written =
        buffers &&
        (!meter->has_last_average || results->is_asleep || survey_panel(meter, buffers, folder)) &&
        photometer_write(&meter->photometer, folder) && write_input(meter, buffers, folder) &&
        (!meter->setup->recording.planes || write_planes(meter, buffers, folder)) &&
        job_file_put(folder, PANEL_PICTURE_FILE, meter->seen, meter_subpixels(meter)) &&
        array_write_ledger(meter->array, folder) && job_file_close(&meter->pictures_file) &&
        job_file_close(&meter->frames_file) && job_file_close(&meter->pixels_file);

    free(buffers);
    return written;
}
