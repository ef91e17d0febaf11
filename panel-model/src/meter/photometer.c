#include "meter/photometer.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include <tconsim/panel_optics.h>

#include "job_files.h"
#include "meter/signals.h"
#include "solver/readout.h"
#include "video/source.h"

#define SAMPLES_IN_FRAME 64.0
#define LONGEST_INTERVAL_S 1e-3 /* a slow panel gets more samples, to cover the eye's band */
#define SPARE_TIME 1.25         /* the frames may run later than the source sent them */
#define KEPT_FRAMES PANEL_MAX_MEASURE_FRAMES

void photometer_open(struct photometer *photometer, const struct panel_setup *setup)
{
    const struct panel_timing *timing = &setup->video.timing;
    const struct spot spot = spot_of(setup);
    const double frame_s = panel_frame_time_s(timing);
    const double samples = fmax(SAMPLES_IN_FRAME, ceil(frame_s / LONGEST_INTERVAL_S));
    const double middle = spot.down.span.first + spot.down.span.count / 2.0;

    photometer->spot = spot;
    photometer->interval_ns =
        1e9 *
        fmax(frame_s / samples, SPARE_TIME * source_longest_frame_s(setup) / PANEL_LIGHT_SAMPLES);
    photometer->delay_ns = 1e9 * panel_line_time_s(timing) *
                           (setup->gate.scans_up ? timing->vactive - middle : middle);
    for (unsigned level = 0; level < 256; level++) {
        photometer->level_light[level] = panel_target_light(&setup->meter.target, level);
    }
    for (uint32_t column = 0; column < 3 * timing->hactive; column++) {
        photometer->column_weights[column] =
            spot_weight(&spot.across, column / 3) *
            (float)panel_luminance_share(panel_line_colour(&setup->circuit, column));
    }
}

void photometer_close(struct photometer *photometer)
{
    free(photometer->glass);
    free(photometer->backlight);
}

void photometer_expect_row(struct photometer *photometer, uint32_t row, const uint8_t *input)
{
    const struct panel_span *pixels = &photometer->spot.across.span;
    const double weight = spot_weight(&photometer->spot.down, row);
    double sum = 0;

    for (uint32_t at = 3 * pixels->first; weight > 0 && at < 3 * (pixels->first + pixels->count);
         at++) {
        sum += photometer->column_weights[at] * photometer->level_light[input[at]];
    }
    photometer->expected += weight * sum;
}

static void drop_oldest(struct photometer *photometer)
{
    const uint32_t dropped = photometer->frames[PHOTOMETER_SPARE_FRAMES].first_sample;

    photometer->frame_count -= PHOTOMETER_SPARE_FRAMES;
    photometer->sample_count -= dropped;
    for (uint32_t index = 0; index < photometer->frame_count; index++) {
        photometer->frames[index] = photometer->frames[index + PHOTOMETER_SPARE_FRAMES];
        photometer->frames[index].first_sample -= dropped;
    }
    memmove(photometer->glass, photometer->glass + dropped,
            photometer->sample_count * sizeof *photometer->glass);
    memmove(photometer->backlight, photometer->backlight + dropped,
            photometer->sample_count * sizeof *photometer->backlight);
}

static bool make_room_for_frame(struct photometer *photometer)
{
    if (photometer->frame_count == KEPT_FRAMES + PHOTOMETER_SPARE_FRAMES) {
        drop_oldest(photometer);
    }
    if (photometer->sample_count + PANEL_LIGHT_SAMPLES <= photometer->sample_room) {
        return true;
    }
    const uint32_t room = 2 * (photometer->sample_count + PANEL_LIGHT_SAMPLES);
    double *glass = realloc(photometer->glass, room * sizeof *glass);
    float *backlight = realloc(photometer->backlight, room * sizeof *backlight);

    photometer->glass = glass ? glass : photometer->glass;
    photometer->backlight = backlight ? backlight : photometer->backlight;
    if (!glass || !backlight) {
        photometer->error = ENOMEM;
        return false;
    }
    photometer->sample_room = room;
    return true;
}

void photometer_skip_frame(struct array *array)
{
    double unused;

    array_take_light_log(array, 0, &unused);
}

void photometer_take_frame(struct photometer *photometer, struct array *array,
                           const struct backlight *backlight, uint64_t start_ns,
                           const struct panel_frame *frame)
{
    const uint32_t count = (uint32_t)fmin(
        fmax(round(1e9 * frame->duration_s / photometer->interval_ns), 1), PANEL_LIGHT_SAMPLES);
    struct backlight_sample levels[PANEL_LIGHT_SAMPLES];

    if (!make_room_for_frame(photometer)) {
        photometer_skip_frame(array);
        return;
    }
    const uint32_t first = photometer->sample_count;
    struct photometer_frame *kept = &photometer->frames[photometer->frame_count++];

    *kept = (struct photometer_frame){.start_s = photometer->elapsed_s,
                                      .duration_s = frame->duration_s,
                                      .first_sample = first,
                                      .expected = photometer->expected,
                                      .backlight = frame->backlight,
                                      .least = INFINITY};
    array_take_light_log(array, count, photometer->glass + first);
    backlight_sample(backlight, (double)start_ns + photometer->delay_ns, photometer->interval_ns,
                     count, levels);
    for (uint32_t at = 0; at < count; at++) {
        photometer->backlight[first + at] = levels[at].mean;
        kept->least = fmin(kept->least, photometer->glass[first + at] * levels[at].least);
        kept->most = fmax(kept->most, photometer->glass[first + at] * levels[at].most);
    }
    photometer->sample_count += count;
    photometer->elapsed_s += frame->duration_s;
    photometer->expected = 0;
}

double photometer_last_light(const struct photometer *photometer)
{
    return photometer->sample_count > 0 ? photometer->glass[photometer->sample_count - 1] : 0;
}

/* The first sample of a frame, which may be the one after the last. */
static uint32_t start_of(const struct photometer *photometer, uint32_t frame)
{
    return frame < photometer->frame_count ? photometer->frames[frame].first_sample
                                           : photometer->sample_count;
}

/* A DFT takes its samples to repeat. The glass does, but the backlight's pulses need not, and the
 * jump from the last sample to the first would pass for flicker. So the backlight fades over to
 * that of the span before, which ends where this one starts. That is a Hann window over both. */
static void join_ends(const float *backlight, uint32_t count, double *level)
{
    const float *before = backlight - count;

    for (uint32_t at = 0; at < count; at++) {
        level[at] += (before[at] - backlight[at]) * (1 - cos(M_PI * at / count)) / 2;
    }
}

void photometer_find_flicker(const struct photometer *photometer, uint32_t frames,
                             uint32_t still_frames, struct panel_figures *figures)
{
    if (frames > photometer->frame_count) {
        return;
    }
    const uint32_t first = start_of(photometer, photometer->frame_count - frames);
    const uint32_t count = photometer->sample_count - first;
    double *light = count > 0 ? calloc(count, sizeof *light) : NULL;
    double extremes[] = {INFINITY, 0};
    double duration_s = 0;

    if (!light) {
        return;
    }
    for (uint32_t index = photometer->frame_count - frames; index < photometer->frame_count;
         index++) {
        extremes[0] = fmin(extremes[0], photometer->frames[index].least);
        extremes[1] = fmax(extremes[1], photometer->frames[index].most);
        duration_s += photometer->frames[index].duration_s;
    }
    for (uint32_t at = 0; at < count; at++) {
        light[at] = photometer->backlight[first + at];
    }
    if (still_frames > 2 * frames && first >= count) {
        join_ends(photometer->backlight + first, count, light);
    }
    for (uint32_t at = 0; at < count; at++) {
        light[at] *= photometer->glass[first + at];
    }
    const struct flicker flicker = signal_flicker(light, count, duration_s / count);
    const double ripple = signal_contrast(extremes, 2);

    figures->flicker_db = flicker.jeita_db;
    figures->flicker_ripple_percent = 100 * ripple;
    figures->flicker_contrast_percent = 100 * fmin(flicker.slow_contrast, ripple);
    free(light);
}

void photometer_find_response(const struct photometer *photometer, struct panel_figures *figures)
{
    const struct photometer_frame *frames = photometer->frames;
    const uint32_t count = photometer->frame_count;
    uint32_t step = count > 0 ? count - 1 : 0;

    while (step > 0 && frames[step - 1].expected == frames[step].expected) {
        step--;
    }
    if (step == 0 || step + 2 > count) {
        return;
    }
    /* A pair of frames has both polarities. */
    const struct response response =
        signal_response(photometer->glass, photometer->sample_count, start_of(photometer, step),
                        photometer->sample_count - start_of(photometer, count - 2));

    figures->response_time_ms = 1e-6 * response.intervals * photometer->interval_ns;
    figures->overshoot_percent = 100 * response.overshoot;
}

bool photometer_write(const struct photometer *photometer, const char *folder)
{
    const uint32_t count = photometer->frame_count;
    struct job_file file;

    if (!job_file_open(&file, folder, PANEL_LIGHT_FILE)) {
        return false;
    }
    file.error = photometer->error;
    for (uint32_t index = count > KEPT_FRAMES ? count - KEPT_FRAMES : 0; index < count; index++) {
        const struct photometer_frame *frame = &photometer->frames[index];

        for (uint32_t at = frame->first_sample; at < start_of(photometer, index + 1); at++) {
            const struct panel_light sample = {
                frame->start_s + 1e-9 * photometer->interval_ns * (at - frame->first_sample),
                photometer->glass[at] * photometer->backlight[at],
                frame->expected * panel_full_light(frame->backlight)};

            job_file_write(&file, &sample, sizeof sample);
        }
    }
    return job_file_close(&file);
}
