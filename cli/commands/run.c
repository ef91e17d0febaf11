#include "commands/commands.h"
#include "commands/options.h"
#include "engine/engine.h"
#include "results/results.h"
#include "support/interrupt.h"

#define DEFAULT_OUT "tconsim-out"

struct run_options {
    char *engine, *out;
    gboolean pixels;
    struct qemu_options qemu;
};

static struct scenario *parse(int argc, char **argv, struct run_options *options, GError **error)
{
    const GOptionEntry entries[] = {
        {"engine", 0, 0, G_OPTION_ARG_FILENAME, &options->engine,
         "qemu (the default) runs the ARM firmware; host runs the same code natively", "qemu|host"},
        {"firmware", 0, 0, G_OPTION_ARG_FILENAME, &options->qemu.firmware,
         "Your own firmware, or ours built with newlib (the default) or picolibc", "ELF"},
        {"out", 0, 0, G_OPTION_ARG_FILENAME, &options->out,
         "Folder for the results (" DEFAULT_OUT ")", "DIR"},
        {"pixels", 0, 0, G_OPTION_ARG_NONE, &options->pixels,
         "Writes pixels.csv: every sub-pixel's voltage in every frame", NULL},
        G_OPTION_ENTRY_NULL};
    const struct usage usage = {"[SCENARIO.ini]", "Drives a panel and measures it.", entries};
    return options_load_scenario(argc, argv, &usage, error);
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

static bool run(const struct scenario *scenario, const struct run_options *options, bool *passed,
                GError **error)
{
    const char *folder = options->out ? options->out : DEFAULT_OUT;
    interrupt_defer();
    struct job *job = job_create(scenario, error);
    struct output *output = job ? output_open(folder, error) : NULL;
    bool ran = output && (on_host(options) ? engine_run_host(job, error)
                                           : engine_run_qemu(job, &options->qemu, error));
    bool delivered = ran && results_deliver(job, output, folder, passed, error);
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
    if (scenario && check_engine(&options, &error)) {
        scenario->setup.recording.pixels = (uint32_t)options.pixels;
        run(scenario, &options, &passed, &error);
    }
    scenario_free(scenario);
    g_free(options.engine);
    g_free(options.out);
    g_free(options.qemu.firmware);
    if (error) {
        return report_error(error);
    }
    return passed ? STATUS_OK : STATUS_FAILED;
}
