#include "scenario/averaging.h"

#include <math.h>
#include <tconsim/panel_patterns.h>

#define DITHER_FRAMES 8U

/* The start-up: a few writes, since the crystal's capacitance changes after each, and then so many
 * of its time constants. A picture that stands still shows a smaller rest than one that moves. */
#define START_UP_WRITES 3
#define MOVING_RELAX_TIMES 4
#define STILL_RELAX_TIMES 6

/* An automatic run's length, and the longest cycles that it grows to cover. */
#define USUAL_FRAMES 8U
#define MOST_FRAMES 2048U
#define LONGEST_PICTURE_CYCLE 32U
#define LONGEST_SWAP_CYCLE 256U

/* The report plays the last frames. It has at least two, and more of a small panel or a long cycle.
 */
#define USUAL_KEPT_FRAMES 8U
#define MOST_KEPT_FRAMES 16U
#define SMALL_KEPT_PIXELS 0.25e6
#define MOST_KEPT_PIXELS 4e6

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
    const uint32_t step = video->scroll_pixels ? video->scroll_pixels : video->timing.hactive;
    return g_str_equal(pattern, "noise")
               ? 0
               : panel_common_cycle(own, panel_common_cycle(video->timing.hactive, step) / step);
}

static uint64_t frames_between_swaps(const struct tcon_config *config)
{
    return ((uint64_t)config->phase_swap_frames + 1) / 2 * 2;
}

struct cycle averaging_cycle(const struct scenario *scenario)
{
    const struct tcon_config *config = &scenario->config;
    const uint64_t pictures = picture_frames(scenario);
    uint64_t frames = panel_common_cycle(config->dither ? DITHER_FRAMES : 2,
                                         MAX(scenario->setup.video.retrace_count, 1));
    if (config->demux_order == TCON_ORDER_ALTERNATING) {
        frames = panel_common_cycle(frames, 2 * (uint64_t)config->demux_swap_frames);
    }
    const uint64_t swapped = panel_common_cycle(frames, MAX(2 * frames_between_swaps(config), 1));
    const uint64_t one_swap = panel_common_cycle(frames, MAX(frames_between_swaps(config), 1));
    return (struct cycle){frames, one_swap, swapped,
                          pictures ? panel_common_cycle(swapped, pictures) : 0};
}

uint32_t averaging_change_frame(const struct scenario *scenario)
{
    const struct panel_video *video = &scenario->setup.video;
    const struct panel_pattern_info *info = panel_pattern_info(video->pattern.kind);
    for (unsigned index = 0; !scenario->pictures && video->source == PANEL_SOURCE_VIDEO &&
                             index < PANEL_PATTERN_ARGUMENTS;
         index++) {
        if (g_strcmp0(info->arguments[index].name, "frame") == 0) {
            return video->pattern.arguments[index];
        }
    }
    return 0;
}

uint32_t averaging_start_up_frames(const struct panel_setup *setup, bool is_still)
{
    const double relax_frames =
        panel_relax_time_s(setup) / panel_frame_time_s(&setup->video.timing);
    const double frames = is_still ? ceil(STILL_RELAX_TIMES * relax_frames)
                                   : floor(MOVING_RELAX_TIMES * relax_frames);
    return setup->circuit.model == PANEL_MODEL_FULL
               ? (uint32_t)fmin(START_UP_WRITES + frames, G_MAXINT)
               : is_still;
}

static bool is_automatic(const struct scenario *scenario, const char *name)
{
    return settings_is_special(scenario->settings, name);
}

/* The longest cycle that fits in after the start-up. Half a phase swap's cycle has one swap, and
 * so shows the same flicker as the whole. */
static uint32_t automatic_average(const struct scenario *scenario)
{
    const struct panel_setup *setup = &scenario->setup;
    const struct cycle cycle = averaging_cycle(scenario);
    const bool grows = is_automatic(scenario, "run.frames");
    const uint64_t start_up = averaging_start_up_frames(setup, true);
    const uint64_t frames = grows ? MOST_FRAMES : setup->run.frames;
    const uint64_t room = MIN(frames - MIN(start_up, frames), PANEL_MAX_MEASURE_FRAMES);
    const uint64_t longest = grows ? MAX(cycle.quick_frames, LONGEST_SWAP_CYCLE) : room;
    const bool is_motion =
        picture_frames(scenario) > (setup->video.scroll_pixels ? 2 : LONGEST_PICTURE_CYCLE);
    const uint64_t cycles[] = {
        grows && is_motion ? 0 : cycle.whole_frames,
        cycle.drive_frames,
        cycle.swap_frames,
        cycle.quick_frames,
    };
    for (size_t index = 0; index < G_N_ELEMENTS(cycles); index++) {
        if (cycles[index] > 0 && cycles[index] <= MIN(longest, room)) {
            return (uint32_t)cycles[index];
        }
    }
    return 2;
}

/* Where the usual two frames are averaged, the meter sees for itself whether more are needed. A
 * sequence that the averages do not cover gives it nothing to compare, and need not all be read. */
static void plan_automatic_run(struct scenario *scenario)
{
    struct panel_run *run = &scenario->setup.run;
    const uint32_t average = scenario->setup.meter.measure_frames;
    const uint32_t change = averaging_change_frame(scenario);
    const bool is_film = scenario->pictures && average % scenario->pictures->len != 0;
    run->frames = USUAL_FRAMES;
    run->least_frames = (change < MOST_FRAMES ? change : 0) + average +
                        averaging_start_up_frames(&scenario->setup, average > 2 || change > 0);
    run->most_frames = is_film ? MIN(run->least_frames + 2 * average, MOST_FRAMES) : MOST_FRAMES;
}

static void plan_run(struct scenario *scenario)
{
    struct panel_setup *setup = &scenario->setup;
    struct panel_meter *meter = &setup->meter;
    const struct cycle cycle = averaging_cycle(scenario);
    meter->follows_picture = is_automatic(scenario, "meter.measure_frames");
    if (meter->follows_picture) {
        meter->measure_frames = automatic_average(scenario);
    }
    if (is_automatic(scenario, "run.frames")) {
        plan_automatic_run(scenario);
    }
    const uint32_t frames = MAX(setup->run.frames, setup->run.least_frames);
    const bool swaps = frames_between_swaps(&scenario->config) < frames;
    scenario->needed_average = meter->follows_picture
                                   ? (uint32_t)(swaps ? cycle.swap_frames : cycle.quick_frames)
                                   : meter->measure_frames;
    meter->measure_frames = MIN(meter->measure_frames, frames);
    meter->cuts_cycle =
        meter->measure_frames % (swaps ? cycle.drive_frames : cycle.quick_frames) != 0;
}

static uint32_t frames_for_report(const struct panel_setup *setup)
{
    const double pixels = (double)setup->video.timing.hactive * setup->video.timing.vactive;
    const double of_cycle =
        fmin(MIN(setup->meter.measure_frames, MOST_KEPT_FRAMES), MOST_KEPT_PIXELS / pixels);
    return (uint32_t)fmax(fmax(of_cycle, fmin(USUAL_KEPT_FRAMES, SMALL_KEPT_PIXELS / pixels)), 2);
}

void averaging_derive(struct scenario *scenario)
{
    struct panel_setup *setup = &scenario->setup;
    plan_run(scenario);
    if (is_automatic(scenario, "meter.light_sensor")) {
        setup->meter.light_sensor = (uint32_t)scenario->config.trim_vcom;
    }
    scenario->first_saved_frame = scenario->first_frame;
    if (is_automatic(scenario, "meter.first_frame")) {
        scenario->first_frame = MIN(averaging_start_up_frames(setup, false),
                                    MAX(setup->run.frames, setup->run.most_frames) - 1);
        /* Frames that were saved from 8 must still serve a run that has grown. */
        scenario->first_saved_frame = MIN(scenario->first_frame, setup->run.frames - 1);
    }
    if (!is_automatic(scenario, "expect.frames")) {
        scenario->saves_frames = true;
    }
    scenario->kept_frames = frames_for_report(setup);
}
