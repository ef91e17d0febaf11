#include "compare/saved_picture.h"

#include "compare/picture.h"
#include "results/manifest.h"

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

bool saved_picture_check_place(const struct scenario *scenario, const char *folder, GError **error)
{
    const struct setting *setting = settings_find(scenario->settings, "expect.picture");
    g_autofree char *path = setting_path(setting);
    g_autoptr(GError) cause = NULL;
    return setting_is_special(setting) || manifest_check_input(folder, path, &cause) ||
           settings_refuse(scenario->settings, setting->name, error, "%s", cause->message);
}
