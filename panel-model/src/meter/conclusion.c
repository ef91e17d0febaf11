/* The end of a run: the figures that take the whole panel or the whole series, and the files. */
#include <math.h>
#include <stdlib.h>

#include "array/readout.h"
#include "meter/meter.h"
#include "meter/signals.h"
#include "meter/survey.h"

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

static bool survey_panel(struct meter *meter, struct row_buffers *buffers)
{
    struct survey *survey = survey_create(meter->columns, meter->rows, &meter->setup->meter.target);

    if (!survey) {
        return false;
    }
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
                               });
    }
    survey_conclude(survey, &meter->setup->meter.target, &meter->monitor->results->figures);
    meter->monitor->results->figures.ghost_percent =
        100 * survey_ghost(survey, &meter->setup->crystal);
    if (meter->monitor->results->still_frames <
        meter->average.frames) { /* the points saw a mixture */
        meter->monitor->results->figures.crosstalk_vertical_percent = NAN;
        meter->monitor->results->figures.crosstalk_horizontal_percent = NAN;
    }
    if (meter->average.frames < 2) {
        meter->monitor->results->figures.flicker_subpixel_percent = NAN;
    }
    free(survey);
    return true;
}

static void measure_series(struct meter *meter)
{
    struct panel_results *results = meter->monitor->results;
    const uint32_t count =
        results->frames < PANEL_MAX_MEASURE_FRAMES ? results->frames : PANEL_MAX_MEASURE_FRAMES;
    double light[PANEL_MAX_MEASURE_FRAMES];
    double expected[PANEL_MAX_MEASURE_FRAMES];

    meter_read_history(meter, count, light, expected);

    const struct response response = signal_response(light, expected, count);

    results->figures.response_time_ms =
        1e3 * response.intervals * meter->average.duration_s / meter->average.frames;
    results->figures.overshoot_percent = 100 * response.overshoot;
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

bool meter_finish(struct meter *meter, const char *folder)
{
    const bool measured = meter->seen_frame != UNNUMBERED;
    struct row_buffers *buffers = malloc(sizeof *buffers);

    array_drain(meter->array);
    if (measured) {
        measure_series(meter);
    }
    const bool written =
        buffers && (!meter->done || survey_panel(meter, buffers)) &&
        write_input(meter, buffers, folder) &&
        (!meter->setup->recording.planes || write_planes(meter, buffers, folder)) &&
        job_file_put(folder, PANEL_PICTURE_FILE, meter->seen,
                     (size_t)meter->columns * meter->rows) &&
        array_write_ledger(meter->array, folder) && job_file_close(&meter->pictures_file) &&
        job_file_close(&meter->frames_file) && job_file_close(&meter->pixels_file);

    free(buffers);
    return written;
}
