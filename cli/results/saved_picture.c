#include "results/saved_picture.h"

#include "compare/picture.h"
#include "input/snapshot.h"
#include "results/kept_frames.h"

static void judge_against(struct verdict *verdict, const struct job *job,
                          const struct setting *setting, const struct picture *seen)
{
    g_autofree char *path = setting_path(setting);
    g_autoptr(GError) cause = NULL;
    struct picture saved = {0};
    g_autofree uint8_t *rgb = image_read_whole(path, &saved.width, &saved.height, &cause);
    if (!rgb) {
        verdict_remark(verdict, REMARK_FAILURE,
                       "the saved picture is missing or damaged: %s (%s); if this run's panel.png "
                       "is right, copy it there",
                       cause->message, setting->origin);
        return;
    }
    saved.rgb = rgb;
    g_autofree char *finding = NULL;
    bool held = pictures_match(seen, &saved, job->scenario->picture_tolerance, &finding);
    if (!held && pictures_have_one_size(seen, &saved)) {
        verdict->saved_picture = g_steal_pointer(&rgb);
    }
    verdict_remark(verdict, held ? REMARK_HELD : REMARK_FAILURE, "panel.png against %s: %s%s (%s)",
                   setting->text, finding, verdict->saved_picture ? "; see " DIFFERENCE_FILE : "",
                   setting->origin);
}

void saved_picture_judge(struct verdict *verdict, const struct job *job)
{
    const struct setting *setting = settings_find(job->scenario->settings, "expect.picture");
    if (!setting || setting_is_special(setting)) {
        return;
    }
    const struct panel_timing *timing = &job->contents->setup.video.timing;
    g_autoptr(GBytes) bytes = job_read(job, PANEL_PICTURE_FILE);
    const struct picture seen = {g_bytes_get_region(bytes, 3 * timing->hactive, 0, timing->vactive),
                                 timing->hactive, timing->vactive};
    if (seen.rgb) {
        judge_against(verdict, job, setting, &seen);
    } else {
        verdict_remark(verdict, REMARK_FAILURE, "the run showed no picture to compare with %s (%s)",
                       setting->text, setting->origin);
    }
}

/* NULL if the frame matches the one that is saved in the folder; otherwise, how it fails to. */
static char *frame_mismatch(const struct job *job, const char *folder, const kept_frames *kept,
                            uint32_t frame)
{
    g_autofree char *name = g_strdup_printf(SAVED_FRAME_FILE, frame);
    g_autofree char *path = g_build_filename(folder, name, NULL);
    g_autoptr(GError) cause = NULL;
    g_autofree char *finding = NULL;
    struct picture saved = {0};
    g_autofree uint8_t *rgb = image_read_whole(path, &saved.width, &saved.height, &cause);
    if (!rgb) {
        return g_strdup_printf("%s; if this run's frames are right, copy them there",
                               cause->message);
    }
    saved.rgb = rgb;
    const struct picture seen = {kept_frames_at(kept, frame), kept->width, kept->height};
    return pictures_match(&seen, &saved, job->scenario->picture_tolerance, &finding)
               ? NULL
               : g_steal_pointer(&finding);
}

/* Frames that were saved from a shorter run still serve one whose length is automatic. */
static uint32_t frames_to_compare(const struct job *job, const char *folder)
{
    const struct panel_run *asked = &job->scenario->setup.run;
    const uint32_t frames = job->contents->setup.run.frames;
    uint32_t end =
        asked->most_frames ? MAX(asked->frames, job->scenario->first_saved_frame + 1) : frames;
    for (; end < frames; end++) {
        g_autofree char *name = g_strdup_printf(SAVED_FRAME_FILE, end);
        g_autofree char *path = g_build_filename(folder, name, NULL);
        if (!input_test(path, G_FILE_TEST_EXISTS)) {
            break;
        }
    }
    return MIN(end, frames);
}

void saved_frames_judge(struct verdict *verdict, const struct job *job)
{
    const struct setting *setting = settings_find(job->scenario->settings, "expect.frames");
    const uint32_t first = job->scenario->first_saved_frame;
    if (setting_is_special(setting)) {
        return;
    }
    g_autofree char *folder = setting_path(setting);
    const uint32_t end = frames_to_compare(job, folder);
    g_auto(kept_frames) kept = kept_frames_open(job);
    if (first >= end || kept.first > first || kept.end < end) {
        verdict_remark(verdict, REMARK_FAILURE,
                       "the run did not show every frame from %u on, to compare with %s (%s)",
                       first, setting->text, setting->origin);
        return;
    }
    for (uint32_t frame = first; frame < end; frame++) {
        g_autofree char *mismatch = frame_mismatch(job, folder, &kept, frame);
        if (mismatch) {
            verdict_remark(verdict, REMARK_FAILURE, "frame %u against %s: %s (%s)", frame,
                           setting->text, mismatch, setting->origin);
            return;
        }
    }
    verdict_remark(verdict, REMARK_HELD, "frames %u to %u match those in %s (%s)", first, end - 1,
                   setting->text, setting->origin);
}
