#include "engine/job.h"

#include "support/files.h"
#include "support/interrupt.h"

/* A run scans up to two frames beyond its last, since a pixel's hold ends only when its row is
 * written again. */
#define SPARE_PICTURES 4U

static bool read_picture(const struct job *job, uint32_t index, uint8_t *rgb, GError **error)
{
    const struct panel_timing *timing = &job->contents->setup.video.timing;
    if (!image_read(job->scenario->pictures->pdata[index], timing->hactive, timing->vactive, rgb,
                    error)) {
        g_prefix_error(error, "%s: video.image: ",
                       settings_find(job->scenario->settings, "video.image")->origin);
        return false;
    }
    return interrupt_check(error);
}

static bool copy_pictures(const struct job *job, FILE *file, GError **error)
{
    const struct panel_video *video = &job->contents->setup.video;
    size_t bytes = (size_t)3 * video->timing.hactive * video->timing.vactive;
    uint8_t *rgb = g_try_malloc(bytes);
    if (!rgb) {
        return fail(error, STATUS_MACHINE, "there is not enough memory for a picture");
    }
    bool read = true;
    for (uint32_t index = 0; read && index < video->picture_count && !ferror(file); index++) {
        read = read_picture(job, index, rgb, error);
        fwrite(rgb, 1, read ? bytes : 0, file);
    }
    g_free(rgb);
    return read;
}

static bool write_pictures(struct job *job, GError **error)
{
    struct panel_setup *setup = &job->contents->setup;
    uint32_t count = job->scenario->pictures->len;
    setup->video.picture_count =
        setup->run.endless
            ? count
            : MIN(count, MAX(setup->run.frames, setup->run.most_frames) + SPARE_PICTURES);
    g_autofree char *path = g_build_filename(job->folder, PANEL_PICTURES_FILE, NULL);
    FILE *file = file_create(path, error);
    if (!file) {
        return false;
    }
    bool copied = copy_pictures(job, file, error);
    return file_finish(file, path, copied ? error : NULL) && copied;
}

static bool write_contents(const struct job *job, GError **error)
{
    g_autofree char *path = g_build_filename(job->folder, PANEL_JOB_FILE, NULL);
    FILE *file = file_create(path, error);
    if (file) {
        fwrite(job->contents, sizeof *job->contents, 1, file);
    }
    return file && file_finish(file, path, error);
}

struct job *job_create(const struct scenario *scenario, GError **error)
{
    struct job *job = g_new0(struct job, 1);
    job->scenario = scenario;
    job->contents = scenario_make_job(scenario);
    job->contents->setup.recording.kept_pictures =
        (struct panel_span){scenario->first_saved_frame, scenario->saves_frames ? G_MAXUINT32 : 0};
    job->folder = g_dir_make_tmp("tconsim-XXXXXX", error);
    if (job->folder && (!scenario->pictures || write_pictures(job, error)) &&
        write_contents(job, error)) {
        return job;
    }
    job_free(job);
    return NULL;
}

void job_free(struct job *job)
{
    if (!job) {
        return;
    }
    if (job->folder) {
        folder_remove(job->folder);
    }
    g_free(job->folder);
    g_free(job->crash);
    g_free(job->contents);
    g_free(job);
}

char *job_describe_unphysical(const struct job *job)
{
    const struct panel_incident *holds = &job->results.unphysical;
    return holds->count == 0
               ? NULL
               : g_strdup_printf("the solver cannot follow this circuit under this drive: from "
                                 "frame %d on, %" G_GUINT64_FORMAT " holds had voltages that are "
                                 "not finite, or that no circuit could have",
                                 holds->frame, holds->count);
}

void job_follow_results(struct job *job)
{
    job->contents->setup.run.frames = job->results.planned_frames;
    job->contents->setup.meter.measure_frames = job->results.average_frames;
}

GBytes *job_read(const struct job *job, const char *name)
{
    GBytes *bytes = file_map(job->folder, name);
    return bytes ? bytes : g_bytes_new(NULL, 0);
}

FILE *job_open(const struct job *job, const char *name)
{
    g_autofree char *path = g_build_filename(job->folder, name, NULL);
    return fopen(path, "rbe");
}

char *job_console(const struct job *job)
{
    g_autoptr(GBytes) bytes = job_read(job, PANEL_CONSOLE_FILE);
    size_t length;
    const char *raw = g_bytes_get_data(bytes, &length);
    char *text = g_utf8_make_valid(length > 0 ? raw : "", (gssize)length);
    for (char *at = text; *at; at++) {
        if (g_ascii_iscntrl(*at) && *at != '\n' && *at != '\t') {
            *at = ' ';
        }
    }
    return text;
}
