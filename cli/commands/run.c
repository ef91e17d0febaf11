#include "commands/commands.h"
#include "commands/deliver.h"
#include "commands/options.h"
#include "commands/recording.h"
#include "engine/crosstalk.h"
#include "scenario/idle.h"
#include "support/guard.h"
#include "support/interrupt.h"

#define DEFAULT_OUT "tconsim-out"
#define DEFAULT_GDB_PORT 1234
#define LAST_PORT 65535

struct run_options {
    char *engine, *out;
    gboolean live, gdb;
    struct recording_options recording;
    struct qemu_options qemu;
};

static struct scenario *parse(int argc, char **argv, struct run_options *options, GError **error)
{
    struct recording_options *recording = &options->recording;
    const GOptionEntry entries[] = {
        {"engine", 0, 0, G_OPTION_ARG_FILENAME, &options->engine,
         "qemu (the default) runs the ARM firmware; host runs the same code natively", "qemu|host"},
        {"firmware", 0, 0, G_OPTION_ARG_FILENAME, &options->qemu.firmware,
         "Your own firmware, or ours: newlib (the default), picolibc, or gpio for the GPIO port",
         "ELF"},
        {"out", 0, 0, G_OPTION_ARG_FILENAME, &options->out,
         "Folder for the results (" DEFAULT_OUT ")", "DIR"},
        {"pixels", 0, 0, G_OPTION_ARG_NONE, &recording->pixels,
         "Writes pixels.csv: every sub-pixel's voltage in every frame", NULL},
        {"vcd", 0, 0, G_OPTION_ARG_NONE, &recording->vcd, "Writes trace.vcd: the pins", NULL},
        {"vcd-frames", 0, 0, G_OPTION_ARG_FILENAME, &recording->vcd_frames,
         "Traces these frames only; all adds power-up and power-down", "FIRST-LAST|all"},
        {"vcd-bus", 0, 0, G_OPTION_ARG_NONE, &recording->vcd_bus, "Traces the data bus too", NULL},
        {"probe", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &recording->probes,
         "Explains and traces a sub-pixel; source:COLUMN and gate:ROW trace a line", "ROW,COLUMN"},
        {"live", 0, 0, G_OPTION_ARG_NONE, &options->live,
         "Runs until Ctrl-C and shows the panel over VNC, on the loopback address", NULL},
        {"live-port", 0, 0, G_OPTION_ARG_INT, &options->qemu.live_port,
         "The same, on another port than " G_STRINGIFY(FIRST_VNC_PORT), "PORT"},
        {"gdb", 0, 0, G_OPTION_ARG_NONE, &options->gdb,
         "Waits for a debugger, on the loopback address", NULL},
        {"gdb-port", 0, 0, G_OPTION_ARG_INT, &options->qemu.gdb_port,
         "The same, on another port than " G_STRINGIFY(DEFAULT_GDB_PORT), "PORT"},
        {"semihosting", 0, 0, G_OPTION_ARG_NONE, &options->qemu.semihosting,
         "Allows semihosting, which gives the firmware your files and your shell", NULL},
        G_OPTION_ENTRY_NULL};
    const struct usage usage = {"[SCENARIO.ini]", "Drives a panel and measures it.", entries};
    return options_load_scenario_for_run(argc, argv, &usage, error);
}

static void options_clear(struct run_options *options)
{
    g_free(options->engine);
    g_free(options->out);
    g_free(options->recording.vcd_frames);
    g_strfreev(options->recording.probes);
    g_free(options->qemu.firmware);
}

static bool on_host(const struct run_options *options)
{
    return g_strcmp0(options->engine, "host") == 0;
}

static bool check_engine(const struct run_options *options, GError **error)
{
    const struct qemu_options *qemu = &options->qemu;
    if (!on_host(options)) {
        return !options->engine || g_str_equal(options->engine, "qemu") ||
               fail(error, STATUS_BAD_INPUT, "--engine %s: the engines are qemu and host",
                    options->engine);
    }
    return !(qemu->firmware || qemu->live_port || qemu->gdb_port || qemu->semihosting) ||
           fail(error, STATUS_BAD_INPUT,
                "--firmware, --live, --gdb and --semihosting need --engine qemu");
}

static bool choose_port(const char *option, bool wanted, int least, int usual, int *port,
                        GError **error)
{
    if (*port == 0) {
        *port = wanted ? usual : 0;
        return true;
    }
    return (*port >= least && *port <= LAST_PORT) ||
           fail(error, STATUS_BAD_INPUT, "%s %d: give a port from %d to %d", option, *port, least,
                LAST_PORT);
}

static bool prepare(struct run_options *options, struct panel_setup *setup, GError **error)
{
    struct qemu_options *qemu = &options->qemu;
    if (!choose_port("--live-port", options->live, FIRST_VNC_PORT, FIRST_VNC_PORT, &qemu->live_port,
                     error) ||
        !choose_port("--gdb-port", options->gdb, 1, DEFAULT_GDB_PORT, &qemu->gdb_port, error) ||
        !check_engine(options, error) || !recording_apply(&options->recording, setup, error)) {
        return false;
    }
    const struct panel_recording *recording = &setup->recording;
    setup->run.endless = qemu->live_port != 0;
    return !(setup->run.endless &&
             (recording->pixels || recording->trace || recording->probe_count > 0)) ||
           fail(error, STATUS_BAD_INPUT,
                "--live writes no results, so it goes with none of --pixels, --vcd and --probe");
}

static void explain_crash(const struct job *job, GError **error)
{
    g_autoptr(GError) bare = g_steal_pointer(error);
    fail(error, STATUS_FIRMWARE, "%s%s", bare->message, job->crash);
}

static bool run(const struct scenario *scenario, const struct run_options *options, bool *passed,
                GError **error)
{
    const char *folder = options->out ? options->out : DEFAULT_OUT;
    const struct qemu_options *qemu = on_host(options) ? NULL : &options->qemu;
    /* The settings of an earlier run may be run again in place: the new ones say the same. */
    g_autofree char *settings = g_build_filename(folder, SETTINGS_FILE, NULL);
    guard_drop_input(settings);
    if (scenario->setup.run.endless) { /* no verdict will name them */
        idle_settings_tell(scenario);
    }
    interrupt_defer();
    struct job *job = job_create(scenario, error);
    struct output *output = job ? output_open(folder, error) : NULL;
    bool ran = output && (qemu ? engine_run_qemu(job, qemu, error) : engine_run_host(job, error)) &&
               crosstalk_measure(job, qemu, error);
    bool delivered = ran && deliver_results(job, output, folder, passed, error);
    if (ran && !delivered && job->crash) {
        explain_crash(job, error);
    }
    output_close(output);
    job_free(job);
    return delivered;
}

int command_run(int argc, char **argv)
{
    struct run_options options = {0};
    GError *error = NULL;
    bool passed = false;
    struct scenario *scenario = parse(argc, argv, &options, &error);
    bool ran = scenario && prepare(&options, &scenario->setup, &error) &&
               run(scenario, &options, &passed, &error);
    scenario_free(scenario);
    options_clear(&options);
    if (!ran) {
        return report_error(error);
    }
    return passed ? STATUS_OK : STATUS_FAILED;
}
