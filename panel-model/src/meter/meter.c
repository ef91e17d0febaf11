#include "meter/meter.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "meter/schedule.h"

static struct panel_window clipped(const struct meter *meter, struct panel_window window)
{
    const uint32_t width = meter->columns / 3;

    window.x = window.x < width ? window.x : width;
    window.y = window.y < meter->rows ? window.y : meter->rows;
    window.width = window.width < width - window.x ? window.width : width - window.x;
    window.height = window.height < meter->rows - window.y ? window.height : meter->rows - window.y;
    return window;
}

bool meter_open(struct meter *meter, struct panel_setup *setup, struct monitor *monitor,
                struct pictures *pictures, const struct source *source, const char *folder)
{
    const struct panel_timing *timing = &setup->video.timing;
    const struct panel_window whole = {0, 0, timing->hactive, timing->vactive};

    meter->setup = setup;
    meter->monitor = monitor;
    meter->pictures = pictures;
    meter->source = source;
    meter->columns = 3 * timing->hactive;
    meter->rows = timing->vactive;
    meter->window = clipped(meter, setup->meter.window.width ? setup->meter.window : whole);
    meter->per_usual_frame_us = (float)(1e-6 / panel_frame_time_s(timing));
    meter->last_begun = meter->on_glass = meter->measuring = meter->seen_frame = UNNUMBERED;
    meter->outrun_frame = UNNUMBERED;
    meter->is_thorough = setup->run.least_frames > setup->run.frames;
    schedule_start(setup);
    photometer_open(&meter->photometer, setup);
    meter->row_states = calloc(meter->rows, sizeof *meter->row_states);
    meter->seen = calloc(meter_subpixels(meter), 1);
    meter->drawing = calloc(meter_subpixels(meter), 1);
    meter->volts =
        setup->recording.pixels ? calloc(meter_subpixels(meter), 2 * sizeof(float)) : NULL;
    return meter->row_states && meter->seen && meter->drawing &&
           (meter->volts || !setup->recording.pixels) && rhythm_open(&meter->rhythm, timing) &&
           drift_open(&meter->drift, setup) && tearing_open(&meter->tearing, setup, pictures) &&
           job_file_open(&meter->frames_file, folder, PANEL_FRAMES_FILE) &&
           job_file_open(&meter->pictures_file, folder, PANEL_LAST_PICTURES_FILE) &&
           job_file_open(&meter->pixels_file, meter->volts ? folder : NULL, PANEL_PIXELS_FILE);
}

void meter_close(struct meter *meter)
{
    (void)job_file_close(&meter->frames_file);
    (void)job_file_close(&meter->pixels_file);
    (void)job_file_close(&meter->pictures_file);
    photometer_close(&meter->photometer);
    rhythm_close(&meter->rhythm);
    drift_close(&meter->drift);
    tearing_close(&meter->tearing);
    free(meter->row_states);
    free(meter->seen);
    free(meter->drawing);
    free(meter->volts);
}

void meter_reorder_colours(const struct meter *meter, uint8_t *levels, size_t count)
{
    for (size_t at = 0; meter->setup->circuit.is_bgr && at < count; at += 3) {
        const uint8_t first = levels[at];

        levels[at] = levels[at + 2];
        levels[at + 2] = first;
    }
}

static void describe_frames_hold(struct meter *meter, uint32_t row, struct hold_end *hold,
                                 uint8_t *input)
{
    const bool first = schedule_starts_average(meter->setup, meter->measuring);
    const bool last = schedule_in_last_average(meter->setup, meter->measuring);
    const size_t offset = (size_t)row * meter->columns;
    struct meter_row *state = &meter->row_states[row];

    pictures_read_row(meter->pictures, (uint32_t)meter->measuring, row, input);
    meter_reorder_colours(meter, input, meter->columns);
    rhythm_add_row(&meter->rhythm, row, input);
    photometer_expect_row(&meter->photometer, row, input);
    hold->flags |=
        HOLD_AVERAGED | (first ? HOLD_FIRST_OF_AVERAGE : 0) | (last ? HOLD_IN_LAST_AVERAGE : 0);
    hold->dc_weight = fmaxf(hold->duration_us * meter->per_usual_frame_us, 1e-6F);
    state->dc_weight = (first ? 0 : state->dc_weight) + hold->dc_weight;
    hold->dc_scale = 1 / state->dc_weight;
    hold->frame = (uint32_t)meter->measuring;
    hold->tilt = drift_place_of(&meter->drift, row);
    hold->picture = meter->drawing + offset;
    hold->mean_v = meter->volts ? meter->volts + offset : NULL;
    hold->rms_v = meter->volts ? meter->volts + meter_subpixels(meter) + offset : NULL;
}

static void describe_hold(void *context, uint32_t row, struct hold_end *hold, uint8_t *input)
{
    struct meter *meter = context;

    if (meter->done) { /* keeps the ions as the last frame left them, through the power-down */
        hold->ion_share = 0;
    }
    if (!meter->scanning || meter->row_states[row].measured) {
        /* A hold that ends outside a scan, or for the second time in one, is a discharge. If the
         * backlight is off by now, its earlier light did not shine through the discharged pixels,
         * and must not count as a flash. */
        backlight_drop_if_off(&meter->backlight);
        return;
    }
    meter->row_states[row].measured = true;
    hold->flags =
        HOLD_METERED | (row - meter->window.y < meter->window.height ? HOLD_IN_WINDOW : 0);
    hold->frame_us = (float)(1e6 * meter->frame.duration_s);
    hold->backlight = (float)meter->frame.backlight;
    hold->full_light = (float)panel_full_light(meter->frame.backlight);
    hold->input = input;
    if (meter->on_glass != UNNUMBERED) {
        tearing_note_row(&meter->tearing, (uint32_t)meter->on_glass, row);
    }
    if (meter->measuring == UNNUMBERED) {
        memset(input, 0, meter->columns);
    } else {
        describe_frames_hold(meter, row, hold, input);
    }
}

struct hold_listener meter_listener(struct meter *meter)
{
    return (struct hold_listener){meter, describe_hold};
}

double meter_window_error(struct meter *meter, struct panel_window window)
{
    uint8_t input[3 * PANEL_MAX_WIDTH];
    double level_light[256];
    double squares = 0;

    window = clipped(meter, window);
    if (meter->seen_frame == UNNUMBERED || window.width == 0 || window.height == 0) {
        return 0;
    }
    for (unsigned level = 0; level < 256; level++) {
        level_light[level] = panel_target_light(&meter->setup->meter.target, level);
    }
    for (uint32_t row = window.y; row < window.y + window.height; row++) {
        const uint8_t *seen = meter->seen + (size_t)row * meter->columns;

        pictures_read_row(meter->pictures, (uint32_t)meter->seen_frame, row, input);
        for (uint32_t column = 3 * window.x; column < 3 * (window.x + window.width); column++) {
            const double error =
                level_light[seen[column]] / meter->seen_full_light - level_light[input[column]];

            squares += error * error;
        }
    }
    return sqrt(squares / (3.0 * window.width * window.height));
}
