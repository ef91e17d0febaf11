#include "meter/meter.h"

#include <libdeflate.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "array/readout.h"
#include "meter/signals.h"

#define WATCHED_ROW_SPACING 7U /* every 7th row is checked for a change of the input */

static size_t subpixels(const struct meter *meter)
{
    return (size_t)meter->columns * meter->rows;
}

static struct panel_window clipped(const struct meter *meter, struct panel_window window)
{
    const uint32_t width = meter->columns / 3;

    window.x = window.x < width ? window.x : width;
    window.y = window.y < meter->rows ? window.y : meter->rows;
    window.width = window.width < width - window.x ? window.width : width - window.x;
    window.height = window.height < meter->rows - window.y ? window.height : meter->rows - window.y;
    return window;
}

bool meter_open(struct meter *meter, const struct panel_setup *setup, struct monitor *monitor,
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
    meter->row_states = calloc(meter->rows, sizeof *meter->row_states);
    meter->seen = calloc(subpixels(meter), 1);
    meter->drawing = calloc(subpixels(meter), 1);
    meter->volts = setup->recording.pixels ? calloc(subpixels(meter), 2 * sizeof(float)) : NULL;
    return meter->row_states && meter->seen && meter->drawing &&
           (meter->volts || !setup->recording.pixels) &&
           job_file_open(&meter->frames_file, folder, PANEL_FRAMES_FILE) &&
           job_file_open(&meter->pictures_file, folder, PANEL_LAST_PICTURES_FILE) &&
           job_file_open(&meter->pixels_file, meter->volts ? folder : NULL, PANEL_PIXELS_FILE);
}

void meter_close(struct meter *meter)
{
    (void)job_file_close(&meter->frames_file);
    (void)job_file_close(&meter->pixels_file);
    (void)job_file_close(&meter->pictures_file);
    free(meter->row_states);
    free(meter->seen);
    free(meter->drawing);
    free(meter->volts);
}

/* The run is cut into averages of measure_frames each, aligned so that the last one ends with the
 * run's last frame. */
static bool ends_average(const struct meter *meter, int64_t frame)
{
    const int64_t length = meter->setup->meter.measure_frames;

    return ((int64_t)meter->setup->run.frames - 1 - frame) % (length > 0 ? length : 1) == 0;
}

static bool starts_average(const struct meter *meter, int64_t frame)
{
    return frame == 0 || ends_average(meter, frame - 1);
}

static bool in_last_average(const struct meter *meter, int64_t frame)
{
    return !meter->setup->run.endless &&
           frame + meter->setup->meter.measure_frames >= meter->setup->run.frames;
}

void meter_reorder_colours(const struct meter *meter, uint8_t *levels, size_t count)
{
    for (size_t at = 0; meter->setup->circuit.is_bgr && at < count; at += 3) {
        const uint8_t first = levels[at];

        levels[at] = levels[at + 2];
        levels[at + 2] = first;
    }
}

static void describe_hold(void *context, uint32_t row, struct hold_end *hold, uint8_t *input)
{
    struct meter *meter = context;
    struct meter_row *state = &meter->row_states[row];
    const size_t offset = (size_t)row * meter->columns;

    if (meter->done) { /* keeps the ions as the last frame left them, through the power-down */
        hold->ion_share = 0;
    }
    if (meter->photometer.interval_ns == 0 && meter->on_glass != UNNUMBERED &&
        in_last_average(meter, meter->on_glass)) {
        photometer_start(&meter->photometer, meter->array, meter->setup, meter->window,
                         meter->scan_start_ns);
    }
    if (!meter->scanning || state->measured) {
        /* A hold that ends outside a scan, or for the second time in one, is a discharge. If the
         * backlight is off by now, its earlier light did not shine through the discharged pixels,
         * and must not count as a flash. */
        meter->photometer.lit_ns *= meter->backlight;
        return;
    }
    state->measured = true;
    hold->flags =
        HOLD_METERED | (row - meter->window.y < meter->window.height ? HOLD_IN_WINDOW : 0);
    hold->backlight = meter->frame_backlight;
    hold->full_light = meter->frame_backlight > 0 ? meter->frame_backlight : 1;
    hold->input = input;
    if (meter->measuring == UNNUMBERED) {
        memset(input, 0, meter->columns);
        return;
    }
    const bool first = starts_average(meter, meter->measuring);

    pictures_read_row(meter->pictures, (uint32_t)meter->measuring, row, input);
    meter_reorder_colours(meter, input, meter->columns);
    if (row % WATCHED_ROW_SPACING == 0 || meter->rows < WATCHED_ROW_SPACING * WATCHED_ROW_SPACING) {
        meter->input_crc = libdeflate_crc32(meter->input_crc, input, meter->columns);
    }
    hold->flags |= HOLD_AVERAGED | (first ? HOLD_FIRST_OF_AVERAGE : 0) |
                   (in_last_average(meter, meter->measuring) ? HOLD_IN_LAST_AVERAGE : 0);
    hold->dc_weight = fmaxf(hold->duration_us * meter->per_usual_frame_us, 1e-6F);
    state->dc_weight = (first ? 0 : state->dc_weight) + hold->dc_weight;
    hold->dc_scale = 1 / state->dc_weight;
    hold->frame = (uint32_t)meter->measuring;
    hold->picture = meter->drawing + offset;
    hold->mean_v = meter->volts ? meter->volts + offset : NULL;
    hold->rms_v = meter->volts ? meter->volts + subpixels(meter) + offset : NULL;
}

struct hold_listener meter_listener(struct meter *meter)
{
    return (struct hold_listener){meter, describe_hold};
}

void meter_read_history(const struct meter *meter, uint32_t count, double *light, double *expected)
{
    for (uint32_t index = 0; index < count; index++) {
        const struct panel_frame *frame =
            &meter->history[(meter->seen_frame + 1 - count + index) % PANEL_MAX_MEASURE_FRAMES];

        light[index] = frame->light;
        expected[index] = frame->expected;
    }
}

static void end_average(struct meter *meter, const struct array_totals *totals)
{
    const struct meter_average *average = &meter->average;
    struct panel_figures *figures = &meter->monitor->results->figures;
    double light[PANEL_MAX_MEASURE_FRAMES];
    double expected[PANEL_MAX_MEASURE_FRAMES];

    meter_read_history(meter, average->frames, light, expected);
    figures->flicker_db =
        signal_jeita_db(light, average->frames, average->duration_s / average->frames);
    figures->flicker_contrast_percent = 100 * signal_contrast(light, average->frames);
    figures->dc_max_mv = 1e3 * totals->dc_most_v;
    if (meter->done) {
        figures->source_power_mw = 1e3 * average->source_energy_j / average->duration_s;
        figures->gate_power_mw = 1e3 * average->gate_energy_j / average->duration_s;
        figures->backlight_percent = 100 * average->lit_s / average->duration_s;
        photometer_conclude(&meter->photometer, meter->array, meter->scan_start_ns, figures);
    }
}

static void add_to_average(struct meter *meter, const struct array_totals *totals)
{
    struct meter_average *average = &meter->average;
    const double analog_supply_v = 2 * meter->setup->circuit.v_mid_v;

    if (starts_average(meter, meter->measuring)) {
        *average = (struct meter_average){0};
    }
    average->frames++;
    average->duration_s += meter->frame.duration_s;
    average->lit_s += meter->frame.duration_s * meter->frame_backlight;
    average->source_energy_j += totals->supplied_c * analog_supply_v;
    average->gate_energy_j += meter->gate_energy_j;
    if (ends_average(meter, meter->measuring)) {
        end_average(meter, totals);
    }
}

static void publish_frame(struct meter *meter, const struct array_totals *totals)
{
    struct panel_results *results = meter->monitor->results;
    struct panel_frame *frame = &meter->frame;
    uint8_t *drawn = meter->drawing;

    meter_reorder_colours(meter, drawn, subpixels(meter));
    meter->drawing = meter->seen;
    meter->seen = drawn;
    meter->seen_frame = meter->measuring;
    frame->error_rms = sqrt(totals->error_squares / (double)subpixels(meter));
    frame->error_max = totals->worst_error;
    frame->crc = libdeflate_crc32(0, meter->seen, subpixels(meter));
    meter->history[meter->seen_frame % PANEL_MAX_MEASURE_FRAMES] = *frame;
    job_file_write(&meter->frames_file, frame, sizeof *frame);
    job_file_write(&meter->pixels_file, meter->volts, 2 * sizeof(float) * subpixels(meter));
    results->frames++;
    if (!meter->setup->run.endless &&
        results->frames + meter->setup->recording.last_pictures > meter->setup->run.frames) {
        job_file_write(&meter->pictures_file, meter->seen, subpixels(meter));
    }
    results->still_frames =
        meter->input_crc == meter->last_input_crc ? results->still_frames + 1 : 1;
    meter->last_input_crc = meter->input_crc;
    meter->input_crc = 0;
    results->frame_crc = frame->crc;
    results->worst_row = totals->worst_row;
    results->worst_column = totals->worst_column;
    results->figures.luminance_error_rms = frame->error_rms;
    results->figures.luminance_error_max = totals->worst_error;
    meter->done = results->frames >= meter->setup->run.frames && !meter->setup->run.endless;
    add_to_average(meter, totals);
}

void meter_scan_ends(struct meter *meter)
{
    const struct panel_window *window = &meter->window;
    const double window_subpixels = fmax(3.0 * window->width * window->height, 1);

    if (!meter->scanning) {
        return;
    }
    array_advance(meter->array, meter->monitor->now_ns);
    for (uint32_t row = 0; row < meter->rows; row++) {
        if (!meter->row_states[row].measured) {
            array_sample_row(meter->array, row);
        }
        meter->row_states[row].measured = false;
    }
    meter->scanning = false;

    const struct array_totals totals =
        array_take_totals(meter->array, 3 * window->x, 3 * (window->x + window->width));

    meter->frame.light = meter->sensor_light = totals.window_light / window_subpixels;
    meter->frame.expected = totals.window_expected / window_subpixels;
    if (meter->measuring != UNNUMBERED) {
        publish_frame(meter, &totals);
    }
    meter->gate_energy_j = 0;
    array_set_counts_charge(meter->array, in_last_average(meter, meter->on_glass));
}

void meter_start_measuring(struct meter *meter)
{
    const uint64_t now_ns = meter->monitor->now_ns;

    meter->frame = (struct panel_frame){
        .duration_s = (double)(now_ns - meter->scan_start_ns) * 1e-9,
        .blank_lines_driven = meter->blank_lines,
    };
    if (in_last_average(meter, meter->on_glass + 1) || meter->setup->recording.probe_count > 0) {
        array_open_ledger(meter->array, in_last_average(meter, meter->on_glass + 1)
                                            ? meter->monitor->results->worst_row
                                            : 0);
    }
    meter->frame_backlight = photometer_take_backlight(&meter->photometer, now_ns);
    meter->blank_lines = 0;
    meter->measuring = meter->on_glass;
    meter->scanning = true;
}

void meter_set_backlight(struct meter *meter, bool lit, float brightness)
{
    meter->backlight = lit;
    photometer_set_backlight(&meter->photometer, meter->monitor->now_ns, lit ? brightness : 0);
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
            const double error = level_light[seen[column]] - level_light[input[column]];

            squares += error * error;
        }
    }
    return sqrt(squares / (3.0 * window.width * window.height));
}
