#include "scenario/averaging.h"

#include <math.h>
#include <tconsim/panel_patterns.h>

#define DITHER_FRAMES 8U
#define SETTLING_TIME_CONSTANTS 4
#define LEAST_SETTLING_FRAMES 3

/* The report plays the last frames. It has at least two, and more of a small panel or a long cycle.
 */
#define USUAL_KEPT_FRAMES 8U
#define MOST_KEPT_FRAMES 16U
#define SMALL_KEPT_PIXELS 0.25e6
#define MOST_KEPT_PIXELS 4e6

static uint64_t common_divisor(uint64_t a, uint64_t b)
{
    while (b != 0) {
        const uint64_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

/* A cycle longer than any run need not be exact. */
static uint64_t common_cycle(uint64_t a, uint64_t b)
{
    return MIN(a / common_divisor(a, b) * b, G_MAXUINT32);
}

/* A pattern that steps once stands still afterwards. */
static uint64_t picture_frames(const struct scenario *scenario)
{
    const struct panel_video *video = &scenario->setup.video;
    const char *pattern = scenario->pictures ? "" : panel_pattern_info(video->pattern.kind)->name;
    const uint64_t own = scenario->pictures              ? scenario->pictures->len
                         : g_str_equal(pattern, "blink") ? 2
                                                         : 1;
    if (video->source != PANEL_SOURCE_VIDEO) {
        return 1;
    }
    return g_str_equal(pattern, "noise")
               ? 0
               : common_cycle(own, video->timing.hactive /
                                       common_divisor(video->timing.hactive, video->scroll_pixels));
}

struct cycle averaging_cycle(const struct scenario *scenario)
{
    const struct tcon_config *config = &scenario->config;
    const uint64_t swap_pairs = ((uint64_t)config->phase_swap_frames + 1) / 2;
    const uint64_t pictures = picture_frames(scenario);
    uint64_t frames = common_cycle(config->dither ? DITHER_FRAMES : 2, MAX(4 * swap_pairs, 1));
    frames = common_cycle(frames, MAX(scenario->setup.video.retrace_count, 1));
    if (config->demux_order == TCON_ORDER_ALTERNATING) {
        frames = common_cycle(frames, 2 * (uint64_t)config->demux_swap_frames);
    }
    return (struct cycle){frames, pictures ? common_cycle(frames, pictures) : 0};
}

/* The longest cycle that the run holds. */
static uint32_t automatic_frames(const struct scenario *scenario)
{
    const struct cycle cycle = averaging_cycle(scenario);
    const uint32_t most = MIN(scenario->setup.run.frames, PANEL_MAX_MEASURE_FRAMES);
    if (cycle.whole_frames > 0 && cycle.whole_frames <= most) {
        return (uint32_t)cycle.whole_frames;
    }
    return cycle.drive_frames <= most ? (uint32_t)cycle.drive_frames
           : scenario->config.dither  ? DITHER_FRAMES
                                      : 2;
}

static uint32_t frames_for_report(const struct panel_setup *setup)
{
    const double pixels = (double)setup->video.timing.hactive * setup->video.timing.vactive;
    const double of_cycle =
        fmin(MIN(setup->meter.measure_frames, MOST_KEPT_FRAMES), MOST_KEPT_PIXELS / pixels);
    return (uint32_t)fmax(fmax(of_cycle, fmin(USUAL_KEPT_FRAMES, SMALL_KEPT_PIXELS / pixels)), 2);
}

static uint32_t settling_frames(const struct panel_setup *setup)
{
    const double relax_s = setup->crystal.relax_s / panel_thermal_speed_up(&setup->circuit);
    const double frames =
        SETTLING_TIME_CONSTANTS * relax_s / panel_frame_time_s(&setup->video.timing);
    return setup->circuit.model == PANEL_MODEL_FULL
               ? (uint32_t)fmin(LEAST_SETTLING_FRAMES + frames, G_MAXINT)
               : 0;
}

void averaging_derive(struct scenario *scenario)
{
    struct panel_setup *setup = &scenario->setup;
    struct panel_meter *meter = &setup->meter;
    if (settings_is_special(scenario->settings, "run.frames")) {
        setup->run.frames = 8;
    }
    if (settings_is_special(scenario->settings, "meter.measure_frames")) {
        meter->measure_frames = automatic_frames(scenario);
    }
    meter->measure_frames = MIN(meter->measure_frames, setup->run.frames);
    if (settings_is_special(scenario->settings, "meter.light_sensor")) {
        meter->light_sensor = (uint32_t)scenario->config.trim_vcom;
    }
    if (settings_is_special(scenario->settings, "meter.first_frame")) {
        scenario->first_frame = MIN(settling_frames(setup), setup->run.frames - 1);
    }
    if (!settings_is_special(scenario->settings, "expect.frames")) {
        scenario->saves_frames = true;
    }
    scenario->kept_frames = MAX(
        frames_for_report(setup),
        scenario->saves_frames ? setup->run.frames - MIN(scenario->first_frame, setup->run.frames)
                               : 0);
}
