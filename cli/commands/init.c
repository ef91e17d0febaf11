#include <errno.h>
#include <glib/gstdio.h>

#include "commands/commands.h"
#include "commands/options.h"
#include "scenario/all_keys.h"
#include "scenario/presets.h"
#include "support/files.h"

#define DEFAULT_FILE "scenario.ini"

/* An example for each key that has no value to show. */
static const char *shown_value(const struct scenario *scenario, const struct key *key)
{
    const struct setting *setting = settings_find(scenario->settings, key->name);
    if (setting) {
        return setting->text;
    }
    return g_str_equal(key->name, "video.image") ? "screenshot.png" : "panel.edid";
}

static void write_section(FILE *out, const struct scenario *scenario, size_t *index)
{
    g_autofree char *section = key_section(key_at(*index));
    g_autofree char *prefix = g_strconcat(section, ".", NULL);
    fprintf(out, "\n[%s]\n", section);
    for (; key_at(*index) && g_str_has_prefix(key_at(*index)->name, prefix); ++*index) {
        const struct key *key = key_at(*index);
        g_autofree char *allowed = key_allowed(key);
        g_autofree char *help = key_help(key);
        fprintf(out, "\n# %s.\n# Allowed: %s.\n%s%s = %s\n", help, allowed,
                g_str_equal(key->name, "run.preset") ? "" : ";", key_short_name(key),
                shown_value(scenario, key));
    }
}

static void write_scenario(FILE *out, const struct scenario *scenario)
{
    fputs("# A scenario for `tconsim run`. Each key shows the value that the preset gives it:\n"
          "# take away its semicolon to change it. Paths are relative to this file.\n",
          out);
    for (size_t index = 0; key_at(index);) {
        write_section(out, scenario, &index);
    }
    fputs("\n# max_METRIC or min_METRIC, for any number in metrics.json.\n"
          "max_findings = 0\n;max_luminance_error_rms = 0.02\n;max_flicker_db = -40\n",
          out);
}

static bool create(const char *path, const struct scenario *scenario, GError **error)
{
    if (g_str_equal(path, "-")) {
        write_scenario(stdout, scenario);
        return true;
    }
    FILE *file = fopen(path, "wxe");
    if (!file) {
        return errno == EEXIST
                   ? fail(error, STATUS_BAD_INPUT, "%s is there already; name another file", path)
                   : fail_to_write(path, error);
    }
    write_scenario(file, scenario);
    if (!file_finish(file, path, error)) {
        g_unlink(path);
        return false;
    }
    g_autofree char *quoted = g_shell_quote(path);
    printf("Wrote %s. Edit it, then: tconsim run %s\n", path, quoted);
    return true;
}

int command_init(int argc, char **argv)
{
    struct scenario_request request = {0};
    const GOptionEntry entries[] = {{"preset", 0, 0, G_OPTION_ARG_FILENAME, &request.preset,
                                     "Panel to start from (" DEFAULT_PRESET ")", "NAME"},
                                    G_OPTION_ENTRY_NULL};
    const struct usage usage = {
        "[FILE]", "Writes a commented scenario to start from, by default " DEFAULT_FILE ".",
        entries};
    g_autofree char *path = NULL;
    GError *error = NULL;
    struct scenario *scenario =
        options_parse(argc, argv, &usage, &path, &error) ? scenario_load(&request, &error) : NULL;
    bool created = scenario && create(path ? path : DEFAULT_FILE, scenario, &error);
    scenario_free(scenario);
    scenario_request_clear(&request);
    return created ? STATUS_OK : report_error(error);
}
