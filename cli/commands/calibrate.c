#include "calibrate/calibrate.h"
#include "commands/commands.h"
#include "commands/options.h"
#include "results/manifest.h"
#include "results/output.h"
#include "scenario/tables.h"
#include "support/guard.h"
#include "support/interrupt.h"

#define DEFAULT_OUT "tconsim-tables"
#define GAMMA_FILE "gamma.csv"
#define OVERDRIVE_FILE "overdrive.csv"
#define LEAST_WIDTH 32U

static bool stage_table(struct output *output, const char *name, char *text, GError **error)
{
    bool staged = output_add(output, name, text, strlen(text), error);
    g_free(text);
    return staged;
}

static bool check_size(const struct scenario *scenario, GError **error)
{
    const struct panel_timing *timing = &scenario->setup.video.timing;
    return (timing->hactive >= LEAST_WIDTH && timing->vactive >= TCON_OVERDRIVE_POINTS) ||
           settings_refuse(scenario->settings, TIMING_KEYS, error,
                           "the calibration patterns need a panel of at least %ux%u", LEAST_WIDTH,
                           TCON_OVERDRIVE_POINTS);
}

/* A table is measured afresh, so the one that the scenario names is no input, and may be renewed.
 */
static bool check_place(const struct scenario *scenario, const char *key, const char *folder,
                        const char *name, GError **error)
{
    g_autofree char *earlier = setting_path(settings_find(scenario->settings, key));
    if (!settings_is_special(scenario->settings, key)) {
        guard_drop_input(earlier);
    }
    return output_check_name(folder, name, error);
}

static void tell_how_to_use(const char *folder, double error_steps)
{
    g_autofree char *gamma_path = g_build_filename(folder, GAMMA_FILE, NULL);
    g_autofree char *overdrive_path = g_build_filename(folder, OVERDRIVE_FILE, NULL);
    printf(
        "With dither, a ramp is now within %.2f steps of its target from level 16 up.\n"
        "To use the tables, add this to a scenario in the current folder:\n\n"
        "[gray]\ncorrection = on\ntables = %s\n\n[drive]\noverdrive = on\noverdrive_table = %s\n",
        error_steps, gamma_path, overdrive_path);
}

static bool calibrate(struct scenario *scenario, const char *folder, GError **error)
{
    if (!check_size(scenario, error) ||
        !check_place(scenario, "gray.tables", folder, GAMMA_FILE, error) ||
        !check_place(scenario, "drive.overdrive_table", folder, OVERDRIVE_FILE, error)) {
        return false;
    }
    interrupt_defer();
    double error_steps = 0;
    struct output *output = output_open_for(folder, TABLES_MANIFEST, error);
    bool written =
        output && calibrate_gamma(scenario, &error_steps, error) &&
        calibrate_overdrive(scenario, error) &&
        stage_table(output, GAMMA_FILE, gamma_tables_format(&scenario->config), error) &&
        stage_table(output, OVERDRIVE_FILE, overdrive_table_format(&scenario->config), error) &&
        output_commit(output, error);
    output_close(output);
    if (written) {
        tell_how_to_use(folder, error_steps);
    }
    return written;
}

int command_calibrate(int argc, char **argv)
{
    g_autofree char *out = NULL;
    const GOptionEntry entries[] = {
        {"out", 0, 0, G_OPTION_ARG_FILENAME, &out,
         "Folder for " GAMMA_FILE " and " OVERDRIVE_FILE " (" DEFAULT_OUT ")", "DIR"},
        G_OPTION_ENTRY_NULL};
    const struct usage usage = {"[SCENARIO.ini]",
                                "Measures the panel, and writes its gamma and overdrive tables.",
                                entries};
    GError *error = NULL;
    struct scenario *scenario = options_load_scenario(argc, argv, &usage, &error);
    bool done = scenario && calibrate(scenario, out ? out : DEFAULT_OUT, &error);
    scenario_free(scenario);
    return done ? STATUS_OK : report_error(error);
}
