#include "diagnosis/trial.h"

#include "diagnosis/rules.h"
#include "engine/engine.h"
#include "scenario/averaging.h"

#define STRIP_PIXELS 48U
#define GROUP_PIXELS                                                                               \
    4U /* neighbours that stay together, so that fine patterns keep their polarity */
#define SETTLING_FRAMES 16U
#define SETTINGS_FILE "trial.ini"

static struct scenario *load_changed(const struct job *job, const char *assignments)
{
    g_autofree char *text = scenario_dump(job->scenario);
    struct scenario_request request = {.file = g_build_filename(job->folder, SETTINGS_FILE, NULL),
                                       .assignments = g_strsplit(assignments, " ", -1)};
    notices_hush(true);
    struct scenario *scenario =
        g_file_set_contents_full(request.file, text, -1, G_FILE_SET_CONTENTS_NONE, 0600, NULL)
            ? scenario_load(&request, NULL)
            : NULL;
    notices_hush(false);
    scenario_request_clear(&request);
    return scenario;
}

/* Whole cycles are left out, so that the last frame has the polarity and the picture that it had.
 */
static void shorten(struct scenario *scenario)
{
    const struct cycle cycle = averaging_cycle(scenario);
    const uint32_t needed = scenario->setup.meter.measure_frames + SETTLING_FRAMES +
                            2 * averaging_start_up_frames(&scenario->setup, true);
    const uint64_t period = cycle.whole_frames ? cycle.whole_frames : cycle.drive_frames;
    uint32_t *frames = &scenario->setup.run.frames;
    if (*frames > needed) {
        *frames -= (uint32_t)((*frames - needed) / period * period);
    }
}

static void narrow(struct scenario *scenario)
{
    struct panel_setup *setup = &scenario->setup;
    struct panel_timing *timing = &setup->video.timing;
    const uint32_t unit = GROUP_PIXELS * setup->circuit.demux;
    const uint32_t width = MIN((STRIP_PIXELS + unit - 1) / unit * unit, timing->hactive);
    setup->circuit.common_r_ohm *= (double)timing->hactive / width;
    timing->hfront += timing->hactive - width;
    timing->hactive = width;
    scenario->config.width = (int32_t)width;
    setup->meter.window = (struct panel_window){0};
    setup->run.threads = 1;
    scenario->kept_frames = scenario->saves_frames = 0;
}

static void write_columns(FILE *file, const uint8_t *rgb, size_t rows, uint32_t whole_width,
                          uint32_t width)
{
    const uint32_t groups = MAX(width / GROUP_PIXELS, 1);
    for (size_t row = 0; row < rows; row++) {
        for (uint32_t x = 0; x < width; x++) {
            const uint32_t middle = (2 * (x / GROUP_PIXELS) + 1) * whole_width / (2 * groups);
            const uint32_t from =
                width == whole_width ? x : middle / GROUP_PIXELS * GROUP_PIXELS + x % GROUP_PIXELS;
            fwrite(rgb + 3 * (row * whole_width + MIN(from, whole_width - 1)), 3, 1, file);
        }
    }
}

/* A still picture or a sequence is cut to the strip. A pattern that moves draws itself anew. */
static bool lend_pictures(const struct job *job, struct job *strip)
{
    const struct panel_setup *whole = &job->contents->setup;
    struct panel_setup *setup = &strip->contents->setup;
    const bool still =
        job->results.still_frames >= MAX(whole->meter.measure_frames, 2) &&
        (whole->video.picture_count < 2 || whole->video.source != PANEL_SOURCE_VIDEO);
    g_autoptr(GBytes) bytes = job_read(job, still ? PANEL_INPUT_FILE : PANEL_PICTURES_FILE);
    g_autofree char *path = g_build_filename(strip->folder, PANEL_PICTURES_FILE, NULL);
    const size_t picture_bytes =
        (size_t)3 * whole->video.timing.hactive * whole->video.timing.vactive;
    const size_t count = MIN(g_bytes_get_size(bytes) / picture_bytes,
                             MAX(setup->run.frames, setup->run.most_frames) + SETTLING_FRAMES);
    FILE *file = fopen(path, "wbe");
    if (!file) {
        return false;
    }
    setup->video.picture_count = (uint32_t)count;
    setup->video.scroll_pixels = still ? 0 : setup->video.scroll_pixels;
    write_columns(file, g_bytes_get_data(bytes, NULL), count * whole->video.timing.vactive,
                  whole->video.timing.hactive, setup->video.timing.hactive);
    const bool written = !ferror(file);
    return fclose(file) == 0 && written;
}

bool trial_run(const struct job *job, const char *assignments, struct trial *trial)
{
    struct scenario *scenario = load_changed(job, assignments);
    if (!scenario) {
        return false;
    }
    shorten(scenario);
    narrow(scenario);
    GPtrArray *pictures =
        g_steal_pointer(&scenario->pictures); /* so that they are not read again */
    struct job *strip = job_create(scenario, NULL);
    scenario->pictures = pictures;
    const bool ran = strip && lend_pictures(job, strip) && engine_run_host(strip, NULL) &&
                     strip->results.outcome == PANEL_EXITED &&
                     strip->results.unphysical.count == 0 &&
                     strip->results.frames == strip->results.planned_frames;
    if (ran) {
        rules_diagnose(&trial->diagnosis, strip);
        trial->figures = strip->results.figures;
        trial->violations = strip->results.violations;
    }
    job_free(strip);
    scenario_free(scenario);
    return ran;
}
