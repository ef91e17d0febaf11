#include "calibrate/exposure.h"

#include <math.h>
#include <tconsim/panel_patterns.h>

#include "engine/engine.h"

#define LEAST_SETTLING_FRAMES 6 /* charging and the change of capacitance take a few writes */
#define MOST_SETTLING_FRAMES 1000
#define SETTLING_TIME_CONSTANTS 6

uint32_t exposure_settling_frames(const struct panel_setup *setup)
{
    double frames = SETTLING_TIME_CONSTANTS * panel_relax_time_s(setup) /
                    panel_frame_time_s(&setup->video.timing);
    return (uint32_t)fmin(LEAST_SETTLING_FRAMES + ceil(frames), MOST_SETTLING_FRAMES);
}

/* Keeps the panel and its drive, and turns off what would disturb the measurement: the user's
 * pictures, injected faults, overdrive and the phase swap. */
static void set_up_bench(struct scenario *scenario)
{
    struct panel_setup *setup = &scenario->setup;
    g_clear_pointer(&scenario->pictures, g_ptr_array_unref);
    g_clear_pointer(&scenario->config_image, g_bytes_unref);
    setup->video.picture_count = 0;
    setup->video.scroll_pixels = 0;
    setup->video.source = PANEL_SOURCE_VIDEO;
    setup->run.most_frames = 0;
    setup->meter.follows_picture = false;
    scenario->saves_frames = false;
    setup->faults = (struct panel_faults){0};
    setup->recording = (struct panel_recording){.planes = true};
    scenario->config.source = TCON_SOURCE_VIDEO;
    /* The tables are indexed by colour and level, so the colour order and the scan directions can
     * be reset to the usual ones. */
    setup->circuit.is_bgr = setup->driver.bus.shifts_left = setup->gate.scans_up = false;
    scenario->config.is_bgr = scenario->config.shifts_left = scenario->config.scans_up = false;
    scenario->config.overdrive = false;
    scenario->config.phase_swap_frames = 0;
    scenario->config.correction = true;
    scenario->config.dither = true; /* resolves a quarter of a code */
}

static bool read_exposure(const struct job *job, struct exposure *exposure, GError **error)
{
    const struct panel_results *results = &job->results;
    const struct panel_setup *setup = &job->scenario->setup;
    if (results->violations > 0) {
        return fail(error, STATUS_FAILED,
                    "the panel cannot be calibrated while its drive is faulty: %s",
                    panel_violation_cause(results->first_violation));
    }
    g_autofree char *unphysical = job_describe_unphysical(job);
    if (unphysical) {
        return fail(error, STATUS_FIRMWARE, "%s", unphysical);
    }
    if (results->frames != setup->run.frames) {
        char outcome[128];
        panel_describe_outcome(results, outcome, sizeof outcome);
        return fail(error, STATUS_FIRMWARE, "the measurement broke off: %s", outcome);
    }
    exposure->columns = (size_t)3 * setup->video.timing.hactive;
    exposure->rows = setup->video.timing.vactive;
    exposure->input_bytes = job_read(job, PANEL_INPUT_FILE);
    exposure->plane_bytes = job_read(job, PANEL_PLANES_FILE);
    size_t count = exposure->columns * exposure->rows;
    if (g_bytes_get_size(exposure->input_bytes) != count ||
        g_bytes_get_size(exposure->plane_bytes) != 2 * count * sizeof(float)) {
        return fail(error, STATUS_MACHINE, "the measurement could not be read back");
    }
    exposure->input = g_bytes_get_data(exposure->input_bytes, NULL);
    exposure->light = g_bytes_get_data(exposure->plane_bytes, NULL);
    exposure->dc_v = exposure->light + count;
    exposure->gray_error_steps = results->figures.gray_error_max_steps;
    return true;
}

bool exposure_take(struct scenario *scenario, const char *pattern, uint32_t argument,
                   uint32_t frames, uint32_t measure_frames, struct exposure *exposure,
                   GError **error)
{
    *exposure = (struct exposure){0};
    set_up_bench(scenario);
    scenario->setup.video.pattern = (struct panel_pattern){panel_pattern_kind(pattern), {argument}};
    scenario->setup.run.frames = frames;
    scenario->setup.meter.measure_frames = measure_frames;
    struct job *job = job_create(scenario, error);
    bool taken = job && engine_run_host(job, error) && read_exposure(job, exposure, error);
    job_free(job);
    return taken;
}

void exposure_clear(struct exposure *exposure)
{
    g_clear_pointer(&exposure->input_bytes, g_bytes_unref);
    g_clear_pointer(&exposure->plane_bytes, g_bytes_unref);
}
