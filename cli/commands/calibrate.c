#include "calibrate/calibrate.h"
#include "commands/commands.h"
#include "commands/options.h"
#include "scenario/tables.h"
#include "support/files.h"
#include "support/interrupt.h"

#define DEFAULT_OUT "tconsim-tables"
#define GAMMA_FILE "gamma.csv"
#define OVERDRIVE_FILE "overdrive.csv"
#define LEAST_WIDTH 32U

static bool write_table(const char *path, char *text, GError **error)
{
    bool written = file_replace(path, text, strlen(text), error);
    g_free(text);
    return written;
}

static bool calibrate(struct scenario *scenario, const char *folder, GError **error)
{
    const struct panel_timing *timing = &scenario->setup.video.timing;
    g_autofree char *gamma_path = g_build_filename(folder, GAMMA_FILE, NULL);
    g_autofree char *overdrive_path = g_build_filename(folder, OVERDRIVE_FILE, NULL);
    double error_steps = 0;
    if (timing->hactive < LEAST_WIDTH || timing->vactive < TCON_OVERDRIVE_POINTS) {
        return settings_refuse(scenario->settings, TIMING_KEYS, error,
                               "the calibration patterns need a panel of at least %ux%u",
                               LEAST_WIDTH, TCON_OVERDRIVE_POINTS);
    }
    if (g_mkdir_with_parents(folder, 0777) != 0) {
        return fail_to_write(folder, error);
    }
    interrupt_defer();
    if (!calibrate_gamma(scenario, &error_steps, error) || !calibrate_overdrive(scenario, error) ||
        !write_table(gamma_path, gamma_tables_format(&scenario->config), error) ||
        !write_table(overdrive_path, overdrive_table_format(&scenario->config), error)) {
        return false;
    }
    printf(
        "With dither, a ramp is now within %.2f steps of its target from level 16 up.\n"
        "To use the tables, add this to a scenario in the current folder:\n\n"
        "[gray]\ncorrection = on\ntables = %s\n\n[drive]\noverdrive = on\noverdrive_table = %s\n",
        error_steps, gamma_path, overdrive_path);
    return true;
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
