#include "commands/deliver.h"

#include <math.h>
#include <tconsim/panel_optics.h>

#include "compare/picture.h"
#include "report/report.h"
#include "results/csv.h"
#include "results/error_map.h"
#include "results/judge.h"
#include "results/kept_frames.h"
#include "results/png_writer.h"
#include "results/probes.h"
#include "results/summary.h"
#include "results/vcd.h"

static double last_full_light(const struct job *job)
{
    g_autoptr(GBytes) bytes = job_read(job, PANEL_FRAMES_FILE);
    const struct panel_frame *last =
        g_bytes_get_region(bytes, sizeof *last, (job->results.frames - 1) * sizeof *last, 1);
    return last ? panel_full_light(last->backlight) : 1;
}

/* The map allows for a dimmed backlight, as the luminance error does. */
static bool stage_error_map(const struct job *job, const uint8_t *input, const uint8_t *seen,
                            struct output *output, GError **error)
{
    const struct panel_setup *setup = &job->contents->setup;
    const struct panel_timing *timing = &setup->video.timing;
    const size_t bytes = (size_t)3 * timing->hactive * timing->vactive;
    const double full_light = last_full_light(job);
    g_autofree uint8_t *meant = g_malloc(bytes);
    uint8_t dimmed[256];
    for (unsigned level = 0; level < 256; level++) {
        const double light = full_light * panel_target_light(&setup->meter.target, level);
        dimmed[level] = (uint8_t)lround(panel_target_level(&setup->meter.target, light));
    }
    for (size_t at = 0; at < bytes; at++) {
        meant[at] = dimmed[input[at]];
    }
    return error_map_stage(output, "error.png",
                           dimmed[255] < 255 ? "PANEL - DIM INPUT" : "PANEL - INPUT", meant, seen,
                           timing->hactive, timing->vactive, error);
}

static bool stage_pictures(const struct job *job, const uint8_t *saved, struct output *output,
                           GError **error)
{
    const uint32_t width = job->contents->setup.video.timing.hactive;
    const uint32_t height = job->contents->setup.video.timing.vactive;
    g_autoptr(GBytes) input_bytes = job_read(job, PANEL_INPUT_FILE);
    g_autoptr(GBytes) seen_bytes = job_read(job, PANEL_PICTURE_FILE);
    const uint8_t *input = g_bytes_get_region(input_bytes, 3 * width, 0, height);
    const uint8_t *seen = g_bytes_get_region(seen_bytes, 3 * width, 0, height);
    if (!input || !seen) {
        return fail(error, STATUS_MACHINE, "cannot read the pictures in %s", job->folder);
    }
    return png_stage_rgb(output, "input.png", input, width, height, error) &&
           png_stage_rgb(output, "panel.png", seen, width, height, error) &&
           stage_error_map(job, input, seen, output, error) &&
           (!saved || error_map_stage(output, DIFFERENCE_FILE, "PANEL - SAVED", saved, seen, width,
                                      height, error));
}

static bool stage_frames(const struct job *job, struct output *output, GError **error)
{
    g_auto(kept_frames) kept = kept_frames_open(job);
    for (uint32_t frame = MAX(kept.first, job->scenario->first_saved_frame);
         job->scenario->saves_frames && frame < kept.end; frame++) {
        g_autofree char *name = g_strdup_printf(SAVED_FRAME_FILE, frame);
        if (!png_stage_rgb(output, name, kept_frames_at(&kept, frame), kept.width, kept.height,
                           error)) {
            return false;
        }
    }
    return true;
}

static bool stage_stream(const struct job *job, struct output *output, const char *name,
                         void (*write)(const struct job *, FILE *), GError **error)
{
    FILE *file = output_create(output, name, error);
    if (file) {
        write(job, file);
    }
    return file && output_finish(output, file, error);
}

static bool stage_texts(const struct job *job, struct output *output, GError **error)
{
    g_autoptr(GBytes) console = job_read(job, PANEL_CONSOLE_FILE);
    g_autofree char *settings = scenario_dump(job->scenario);
    return output_add(output, "console.txt", g_bytes_get_data(console, NULL),
                      g_bytes_get_size(console), error) &&
           output_add(output, SETTINGS_FILE, settings, strlen(settings), error);
}

static bool stage_metrics(const struct verdict *verdict, struct output *output, GError **error)
{
    FILE *file = output_create(output, "metrics.json", error);
    if (file) {
        json_dumpf(verdict->metrics, file, JSON_INDENT(2) | JSON_REAL_PRECISION(9));
        fputc('\n', file);
    }
    return file && output_finish(output, file, error);
}

static bool stage_recordings(const struct job *job, struct output *output, GError **error)
{
    const struct panel_recording *recording = &job->contents->setup.recording;
    g_autoptr(GArray) accounts = probes_explain(job);
    return stage_stream(job, output, "frames.csv", csv_write_frames, error) &&
           stage_stream(job, output, "light.csv", csv_write_light, error) &&
           (!recording->pixels ||
            stage_stream(job, output, "pixels.csv", csv_write_pixels, error)) &&
           (!recording->trace || stage_stream(job, output, "trace.vcd", vcd_write, error)) &&
           (accounts->len == 0 || stage_stream(job, output, "probes.csv", probes_write_csv, error));
}

/* metrics.json is written last, so a script that sees it can rely on the other files. */
static bool stage_all(const struct job *job, const struct verdict *verdict, struct output *output,
                      GError **error)
{
    const bool shown = job->results.frames > 0;
    return (!shown || stage_pictures(job, verdict->saved_picture, output, error)) &&
           stage_frames(job, output, error) && stage_texts(job, output, error) &&
           stage_recordings(job, output, error) && report_stage(job, verdict, output, error) &&
           stage_metrics(verdict, output, error);
}

bool deliver_check_outcome(const struct job *job, GError **error)
{
    if (job->results.outcome == PANEL_EXITED) {
        return true;
    }
    char text[256];
    panel_describe_outcome(&job->results, text, sizeof text);
    summary_print_console(job, stderr);
    return fail(error, job->results.outcome == PANEL_INTERRUPTED ? STATUS_MACHINE : STATUS_FIRMWARE,
                "%s; no results were written", text);
}

bool deliver_results(const struct job *job, struct output *output, const char *folder, bool *passed,
                     GError **error)
{
    if (!deliver_check_outcome(job, error)) {
        return false;
    }
    /* A broken protocol is worth reporting, whatever the solver made of it. */
    g_autofree char *unphysical = job_describe_unphysical(job);
    if (unphysical && job->results.violations == 0) {
        return fail(error, STATUS_FIRMWARE, "%s; no results were written", unphysical);
    }
    struct verdict *verdict = judge_job(job);
    bool written = stage_all(job, verdict, output, error) && output_commit(output, error);
    *passed = verdict->passed;
    if (written) {
        summary_print(job, verdict);
        g_autofree char *words = verdict_words(verdict);
        printf("%s. Results are in %s\n", words, folder);
    }
    verdict_free(verdict);
    return written;
}
