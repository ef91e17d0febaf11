#include "scenario/scenario.h"

#include "scenario/all_keys.h"
#include "scenario/data_sheet.h"
#include "scenario/derive.h"
#include "scenario/driver_config.h"
#include "scenario/expectations.h"
#include "scenario/gamma_voltages.h"
#include "scenario/idle.h"
#include "scenario/layers.h"
#include "scenario/light_curve.h"
#include "scenario/limits.h"
#include "scenario/presets.h"
#include "scenario/same_glass.h"

#define PRESET_KEY "run.preset"

static bool apply_settings(struct scenario *scenario, GError **error)
{
    for (size_t index = 0; key_at(index); index++) {
        const struct key *key = key_at(index);
        const struct setting *setting = settings_find(scenario->settings, key->name);
        g_autoptr(GError) cause = NULL;
        if (setting && !setting_is_special(setting) && !key_apply(key, setting, scenario, &cause)) {
            g_autofree char *allowed = key_allowed(key);
            return settings_refuse(scenario->settings, key->name, error, "%s\n  allowed: %s",
                                   cause->message, allowed);
        }
    }
    return true;
}

static struct scenario *scenario_new(struct settings *settings)
{
    struct scenario *scenario = g_new0(struct scenario, 1);
    scenario->settings = settings;
    scenario->expectations = g_array_new(false, false, sizeof(struct expectation));
    return scenario;
}

static bool describe_glass(struct scenario *scenario, GError **error)
{
    if (!apply_settings(scenario, error) || !light_curve_fit(scenario, error) ||
        !gamma_voltages_place(scenario, error)) {
        return false;
    }
    derive_gray_scale(scenario);
    return (!scenario->file_settings ||
            same_glass_keep(scenario, scenario->file_settings, error)) &&
           data_sheet_derive(scenario, error);
}

/* Derives the glass from the data-sheet keys before the next layer of settings is added, so that a
 * later VGH or frame rate changes the drive and not the glass. If the settings so far are not valid
 * alone, the derivation is put off until more are read. */
static void fix_glass(struct settings *settings)
{
    if (data_sheet_is_pending(settings)) {
        struct scenario *so_far = scenario_new(settings);
        describe_glass(so_far, NULL);
        so_far->settings = NULL;
        scenario_free(so_far);
    }
}

static bool add_file(struct settings *settings, const struct scenario_request *request,
                     const GPtrArray *entries, GError **error)
{
    g_autofree char *folder = entries ? g_path_get_dirname(request->file) : NULL;
    return !entries || settings_add_entries(settings, entries, request->file, folder, error);
}

static bool add_assignments(struct settings *settings, const struct scenario_request *request,
                            GError **error)
{
    for (char **assignment = request->assignments; assignment && *assignment; assignment++) {
        if (!settings_add_assignment(settings, *assignment, error)) {
            return false;
        }
    }
    return true;
}

static const struct preset *find_named_preset(const struct settings *settings, GError **error)
{
    const struct setting *named = settings_find(settings, PRESET_KEY);
    g_autoptr(GError) cause = NULL;
    const struct preset *preset = preset_find(named ? named->text : DEFAULT_PRESET, &cause);
    if (!preset) {
        settings_refuse(settings, PRESET_KEY, error, "%s", cause->message);
    }
    return preset;
}

/* The user's settings override the preset, but may also name it. So they are read once to find the
 * preset, and again on top of it. */
static const struct preset *choose_preset(const struct scenario_request *request,
                                          const GPtrArray *entries, GError **error)
{
    if (request->preset) {
        return preset_find(request->preset, error);
    }
    struct settings *own = settings_new();
    const struct preset *preset =
        add_file(own, request, entries, error) && add_assignments(own, request, error)
            ? find_named_preset(own, error)
            : NULL;
    settings_free(own);
    return preset;
}

static bool add_preset(struct settings *settings, const struct preset *preset, GError **error)
{
    g_autofree char *source = g_strconcat("preset ", preset->name, NULL);
    g_autoptr(GPtrArray) entries =
        ini_read_bytes(source, preset->text, strlen(preset->text), error);
    return entries && settings_add_entries(settings, entries, source, NULL, error);
}

static bool gather_settings(struct scenario *scenario, const struct scenario_request *request,
                            GError **error)
{
    g_autoptr(GPtrArray) entries = request->file ? ini_read_file(request->file, error) : NULL;
    if (request->file && !entries) {
        return false;
    }
    const struct preset *preset = choose_preset(request, entries, error);
    if (!preset) {
        return false;
    }
    scenario->title =
        request->file ? g_filename_display_basename(request->file) : g_strdup(preset->name);
    g_autofree char *chosen = g_strconcat(PRESET_KEY "=", preset->name, NULL);
    if (!add_preset(scenario->settings, preset, error)) {
        return false;
    }
    fix_glass(scenario->settings);
    scenario->preset_settings = settings_snapshot(scenario->settings);
    if (!add_file(scenario->settings, request, entries, error)) {
        return false;
    }
    if (request->assignments) {
        fix_glass(scenario->settings);
        scenario->file_settings = settings_snapshot(scenario->settings);
    }
    return add_assignments(scenario->settings, request, error) &&
           settings_add_assignment(scenario->settings, chosen, error);
}

static struct scenario *load(const struct scenario_request *request, bool has_firmware,
                             GError **error)
{
    struct scenario *scenario = scenario_new(settings_new());
    if (gather_settings(scenario, request, error) && describe_glass(scenario, error) &&
        expectations_read(scenario, error) && limits_check_bench(scenario, error)) {
        light_curve_name_misfit(scenario);
        derive_the_rest(scenario);
        if (has_firmware) {
            driver_config_fill(scenario);
        }
        if (limits_check_config(scenario, error)) {
            return scenario;
        }
    }
    scenario_free(scenario);
    return NULL;
}

struct scenario *scenario_load(const struct scenario_request *request, GError **error)
{
    struct scenario *scenario = load(request, true, error);
    if (scenario) {
        idle_settings_tell(scenario);
    }
    return scenario;
}

struct scenario *scenario_load_for_run(const struct scenario_request *request, GError **error)
{
    return load(request, true, error);
}

struct scenario *scenario_load_for_capture(const struct scenario_request *request, GError **error)
{
    return load(request, false, error);
}

void scenario_free(struct scenario *scenario)
{
    if (!scenario) {
        return;
    }
    g_clear_pointer(&scenario->settings, settings_free);
    g_clear_pointer(&scenario->preset_settings, settings_free);
    g_clear_pointer(&scenario->file_settings, settings_free);
    g_clear_pointer(&scenario->sheet.curve, g_array_unref);
    g_free(scenario->title);
    g_clear_pointer(&scenario->pictures, g_ptr_array_unref);
    g_clear_pointer(&scenario->config_image, g_bytes_unref);
    g_array_unref(scenario->expectations);
    g_free(scenario);
}

struct panel_job *scenario_make_job(const struct scenario *scenario)
{
    struct panel_job *job = g_new0(struct panel_job, 1);
    size_t bytes = 0;
    memset(job->config, 0xff, sizeof job->config);
    if (scenario->config_image) {
        const void *image = g_bytes_get_data(scenario->config_image, &bytes);
        memcpy(job->config, image, bytes);
    } else {
        bytes = tcon_config_encode(&scenario->config, job->config, sizeof job->config);
    }
    job->job_bytes = sizeof *job;
    job->config_bytes = (uint32_t)bytes;
    job->setup = scenario->setup;
    job->setup.recording.last_pictures = scenario->kept_frames;
    return job;
}

void scenario_request_clear(struct scenario_request *request)
{
    g_free(request->file);
    g_free(request->preset);
    g_strfreev(request->assignments);
    *request = (struct scenario_request){0};
}
