#include "meter/frames.h"

#include <libdeflate.h>
#include <math.h>

#include "meter/schedule.h"
#include "meter/signals.h"
#include "solver/readout.h"

/* A run that has to go on anyway goes on until it is this far inside the tolerance, so that even
 * faint flicker reads true. */
#define THOROUGH_SHARE 0.05

/* A picture that the firmware draws, or a film, may pause for a moment. That is still motion, and
 * the crystal's lag behind it is no start-up. */
static uint32_t lasting_repeats(const struct meter *meter)
{
    const struct panel_setup *setup = meter->setup;
    const struct panel_results *results = meter->monitor->results;
    const uint32_t frames = rhythm_repeating_frames(&meter->rhythm, setup->meter.measure_frames);
    const bool may_move_on = results->motion.is_firmwares || setup->video.picture_count > 1;

    return setup->meter.cuts_cycle || meter_was_outrun(meter) ||
                   (may_move_on && 2 * frames < results->frames)
               ? 0
               : frames;
}

/* More frames would mend neither late lines nor a solver that has lost its way. */
static bool goes_on_to_settle(struct meter *meter)
{
    const struct panel_results *results = meter->monitor->results;
    const struct panel_settling settling =
        drift_judge(&meter->drift, meter->is_thorough ? THOROUGH_SHARE : 1);

    meter->is_thorough = true;
    return settling.drift == PANEL_SETTLING && results->unphysical.count == 0 &&
           results->underruns.count == 0 &&
           schedule_lengthen(meter->setup, results->frames, settling.enough_frames);
}

static void end_last_average(struct meter *meter)
{
    const struct meter_average *average = &meter->average;
    struct panel_results *results = meter->monitor->results;

    meter->done = meter->has_last_average = true;
    results->settling = drift_judge(&meter->drift, 1);
    results->figures.source_power_mw = 1e3 * average->source_energy_j / average->duration_s;
    results->figures.gate_power_mw = 1e3 * average->gate_energy_j / average->duration_s;
    results->figures.backlight_percent = 100 * average->lit_s / average->duration_s;
    results->figures.flicker_area_db =
        signal_flicker(meter->area_light, average->frames, average->duration_s / average->frames)
            .jeita_db;
}

static void end_average(struct meter *meter, const struct array_totals *totals)
{
    struct panel_results *results = meter->monitor->results;
    struct panel_setup *setup = meter->setup;

    photometer_find_flicker(&meter->photometer, meter->average.frames, meter->rhythm.still_frames,
                            &results->figures);
    results->figures.dc_max_mv = 1e3 * totals->dc_most_v;
    if (setup->run.endless) {
        return;
    }
    drift_look(&meter->drift, meter->array, results->frames, lasting_repeats(meter),
               photometer_last_light(&meter->photometer));
    results->motion.blink_frames = rhythm_blink_frames(&meter->rhythm, PANEL_LEDGER_FRAMES);
    if (results->motion.blink_frames > 0) {
        schedule_cover(setup, results->frames, results->motion.blink_frames);
    }
    if (results->frames >= setup->run.frames && !goes_on_to_settle(meter)) {
        end_last_average(meter);
    }
}

static void add_to_average(struct meter *meter, const struct array_totals *totals)
{
    const struct panel_frame *frame = &meter->frame;
    const double analog_supply_v = 2 * meter->setup->circuit.v_mid_v;
    struct meter_average *average = &meter->average;

    if (schedule_starts_average(meter->setup, meter->measuring)) {
        *average = (struct meter_average){0};
    }
    meter->area_light[average->frames++ % PANEL_MAX_MEASURE_FRAMES] =
        frame->light / panel_full_light(frame->backlight);
    average->duration_s += frame->duration_s;
    average->lit_s += frame->duration_s * frame->backlight;
    average->source_energy_j += totals->supplied_c * analog_supply_v;
    average->gate_energy_j += meter->gate_energy_j;
    if (schedule_ends_average(meter->setup, meter->measuring)) {
        end_average(meter, totals);
    }
}

static void show_picture(struct meter *meter)
{
    const size_t subpixels = meter_subpixels(meter);
    uint8_t *drawn = meter->drawing;

    meter_reorder_colours(meter, drawn, subpixels);
    meter->drawing = meter->seen;
    meter->seen = drawn;
    meter->seen_frame = meter->measuring;
    meter->seen_full_light = panel_full_light(meter->frame.backlight);
    meter->frame.crc = libdeflate_crc32(0, meter->seen, subpixels);
    job_file_write(&meter->pixels_file, meter->volts, 2 * sizeof(float) * subpixels);
    if (schedule_keeps_picture(meter->setup, meter->measuring)) {
        job_file_write(&meter->pictures_file, meter->seen, subpixels);
    } else { /* the run may have grown, and the kept pictures must reach to its end */
        job_file_empty(&meter->pictures_file);
    }
}

/* A new brightness is a change of the input. It touches two frames, as it comes during a scan. */
static void note_input(struct meter *meter)
{
    const enum tcon_expect kind = pictures_kind(meter->pictures, (uint32_t)meter->measuring);
    struct panel_results *results = meter->monitor->results;

    rhythm_end_frame(&meter->rhythm, (uint64_t)(1e6F * meter->last_brightness) << 32 |
                                         (uint64_t)(1e6F * meter->backlight.brightness));
    results->still_frames = meter->rhythm.still_frames;
    results->motion.is_firmwares |= kind == TCON_EXPECT_RGB888 || kind == TCON_EXPECT_RGB565;
}

static void publish_frame(struct meter *meter, const struct array_totals *totals)
{
    struct panel_results *results = meter->monitor->results;
    struct panel_frame *frame = &meter->frame;

    show_picture(meter);
    frame->error_rms = sqrt(totals->error_squares / (double)meter_subpixels(meter));
    frame->error_max = totals->worst_error;
    job_file_write(&meter->frames_file, frame, sizeof *frame);
    results->frames++;
    results->lit_frame = frame->backlight > 0 ? results->lit_frame : results->frames;
    results->frame_crc = frame->crc;
    results->worst_row = totals->worst_row;
    results->worst_column = totals->worst_column;
    results->figures.luminance_error_rms = frame->error_rms;
    results->figures.luminance_error_max = totals->worst_error;
    if (results->unphysical.count == 0) {
        results->unphysical.frame = (int32_t)meter->measuring;
    }
    results->unphysical.count += (uint64_t)totals->unphysical_holds;
    note_input(meter);
    photometer_take_frame(&meter->photometer, meter->array, &meter->backlight,
                          meter->frame_start_ns, frame);
    add_to_average(meter, totals);
}

static void look_for_tear(struct meter *meter)
{
    const struct tear tear =
        tearing_end_scan(&meter->tearing, meter->array, (uint32_t)meter->on_glass);
    struct panel_incident *tears = &meter->monitor->results->motion.tears;

    if (tear.row == NO_TEAR || meter->done) {
        return;
    }
    meter->outrun_frame = meter->on_glass;
    if (tear.is_mixed && tears->count++ == 0) {
        tears->time_ns = meter->scan_start_ns;
        tears->frame = (int32_t)meter->on_glass;
        tears->row = tear.row;
    }
}

static double window_luminance(const struct meter *meter, const double *sums)
{
    double luminance = 0;

    for (uint32_t line = 0; line < 3; line++) {
        luminance +=
            sums[line] * panel_luminance_share(panel_line_colour(&meter->setup->circuit, line));
    }
    return luminance / fmax((double)meter->window.width * meter->window.height, 1);
}

void meter_scan_ends(struct meter *meter)
{
    const struct panel_window *window = &meter->window;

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

    meter->frame.light = meter->sensor_light = window_luminance(meter, totals.window_light);
    meter->frame.expected =
        window_luminance(meter, totals.window_expected) * panel_full_light(meter->frame.backlight);
    if (meter->measuring != UNNUMBERED) {
        publish_frame(meter, &totals);
    } else {
        photometer_skip_frame(meter->array);
    }
    look_for_tear(meter);
    meter->last_brightness = meter->backlight.brightness;
    meter->gate_energy_j = 0;
    array_set_counts_charge(meter->array, schedule_in_last_average(meter->setup, meter->on_glass));
}

void meter_start_measuring(struct meter *meter)
{
    const uint64_t now_ns = meter->monitor->now_ns;
    const bool is_last = schedule_in_last_average(meter->setup, meter->on_glass + 1);

    meter->frame = (struct panel_frame){
        .duration_s = (double)(now_ns - meter->scan_start_ns) * 1e-9,
        .blank_lines_driven = meter->blank_lines,
        .backlight = backlight_take_mean(&meter->backlight, now_ns),
    };
    if (is_last || meter->setup->recording.probe_count > 0) {
        const bool begins =
            meter->on_glass + 1 + meter->setup->meter.measure_frames == meter->setup->run.frames;

        array_open_ledger(meter->array, panel_ledger_frames(meter->setup),
                          begins ? meter->monitor->results->worst_row : 0);
    }
    meter->frame_start_ns = meter->scan_start_ns;
    meter->blank_lines = 0;
    meter->measuring = meter->on_glass;
    meter->scanning = true;
}

void meter_end_asleep(struct meter *meter)
{
    meter_scan_ends(meter);
    meter->done = true;
}
