#include "sweep/sweep.h"
#include "commands/commands.h"
#include "commands/options.h"

#define DEFAULT_OUT "tconsim-sweep"
#define MAX_AT_ONCE 4096

#define SUMMARY                                                                                    \
    "Runs a scenario for many values of its keys, and writes sweep.csv and sweep.svg.\n\n"         \
    "VALUES, for a grid:\n"                                                                        \
    "  dot,column,row        a list; \"double quotes\" keep a comma in a value\n"                  \
    "  4V..5V:100mV          from..to:step, also after a prefix, as in flat:0..255:51\n"           \
    "  10fF..30fF/5          so many points; 1Tohm..100Tohm/5log spaces them by ratio\n"           \
    "or for Monte Carlo:\n"                                                                        \
    "  normal(20fF,5%)  uniform(4V,5V)  loguniform(1Tohm,100Tohm)  choice(dot,row)\n\n"            \
    "A sweep that was stopped goes on when its command is repeated."

struct sweep_options {
    struct plan plan;
    struct sweep_work work;
    char *out;
    gboolean resume, merge;
    GStrv operands;
};

static bool parse(int argc, char **argv, struct sweep_options *options, GError **error)
{
    struct plan *plan = &options->plan;
    const GOptionEntry entries[] = {
        {"vary", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &plan->specs,
         "A key and the values that it takes", "SECTION.KEY=VALUES"},
        {"samples", 0, 0, G_OPTION_ARG_INT, &plan->samples,
         "Random draws at each point of the grid (100)", "N"},
        {"seed", 0, 0, G_OPTION_ARG_INT, &plan->seed, "Seed of the draws (0)", "N"},
        {"preset", 0, 0, G_OPTION_ARG_FILENAME, &plan->request.preset, "As for run", "NAME"},
        {"set", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &plan->request.assignments,
         "Sets a key in every job", "SECTION.KEY=VALUE"},
        {"engine", 0, 0, G_OPTION_ARG_FILENAME, &plan->engine, "host, unless there is a --firmware",
         "qemu|host"},
        {"firmware", 0, 0, G_OPTION_ARG_FILENAME, &plan->firmware, "As for run", "ELF"},
        {"out", 0, 0, G_OPTION_ARG_FILENAME, &options->out, "The sweep's folder (" DEFAULT_OUT ")",
         "DIR"},
        {"plot", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &plan->plotted,
         "A metric to plot; may be repeated", "METRIC"},
        {"keep", 0, 0, G_OPTION_ARG_NONE, &plan->keep, "Keeps each job's results in DIR/runs",
         NULL},
        {"jobs", 'j', 0, G_OPTION_ARG_INT, &options->work.at_once,
         "Jobs at a time (one for each core)", "N"},
        {"shard", 0, 0, G_OPTION_ARG_FILENAME, &options->work.shard, "Runs only part I of N",
         "I/N"},
        {"job", 0, 0, G_OPTION_ARG_FILENAME, &options->work.job, "Runs only this job", "N"},
        {"print-jobs", 0, 0, G_OPTION_ARG_FILENAME, &options->work.scheduler,
         "Prints commands for GNU parallel, or a script for sbatch", "parallel|slurm"},
        {"resume", 0, 0, G_OPTION_ARG_NONE, &options->resume, "Goes on with the sweep in DIR",
         NULL},
        {"merge", 0, 0, G_OPTION_ARG_NONE, &options->merge,
         "Joins the jobs in DIR... into --out, or into the first", NULL},
        {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &options->operands, NULL,
         "[SCENARIO.ini | --resume DIR | --merge DIR...]"},
        G_OPTION_ENTRY_NULL};
    const struct usage usage = {NULL, SUMMARY, entries};
    return options_parse(argc, argv, &usage, NULL, error);
}

static bool describes_a_sweep(const struct plan *plan)
{
    return plan->specs || plan->samples || plan->seed || plan->request.preset ||
           plan->request.assignments || plan->engine || plan->firmware || plan->keep;
}

static const char *find_misuse(const struct sweep_options *options)
{
    const struct sweep_work *work = &options->work;
    guint operands = options->operands ? g_strv_length(options->operands) : 0;
    if (!!work->shard + !!work->job + !!work->scheduler + options->merge > 1) {
        return "only one of --shard, --job, --print-jobs and --merge is allowed";
    }
    if ((options->resume || options->merge) &&
        (operands == 0 || describes_a_sweep(&options->plan))) {
        return "--resume and --merge take a sweep's folder, which says what the sweep is";
    }
    if (options->resume && (options->merge || options->out)) {
        return "--resume goes on in its own folder, without --out or --merge";
    }
    if (operands > 1 && !options->merge) {
        return "there is one argument too many; commas, not spaces, part the values of --vary";
    }
    if (work->scheduler && !g_str_equal(work->scheduler, "parallel") &&
        !g_str_equal(work->scheduler, "slurm")) {
        return "--print-jobs takes parallel or slurm";
    }
    return work->at_once < 0 || work->at_once > MAX_AT_ONCE
               ? "--jobs takes 1 to " G_STRINGIFY(MAX_AT_ONCE)
               : NULL;
}

static int dispatch(struct sweep_options *options)
{
    const char *operand = options->operands ? options->operands[0] : NULL;
    if (options->merge) {
        return sweep_merge(options->out ? options->out : operand, &options->plan,
                           options->operands);
    }
    if (options->resume) {
        return sweep_resume(operand, &options->plan, &options->work);
    }
    options->plan.request.file = g_strdup(operand);
    return sweep_start(options->out ? options->out : DEFAULT_OUT, &options->plan, &options->work);
}

int command_sweep(int argc, char **argv)
{
    struct sweep_options options = {0};
    GError *error = NULL;
    const char *misuse = parse(argc, argv, &options, &error) ? find_misuse(&options) : NULL;
    if (misuse) {
        fail(&error, STATUS_BAD_INPUT, "%s; see `tconsim sweep --help`", misuse);
    }
    int status = error ? report_error(error) : dispatch(&options);
    plan_clear(&options.plan);
    g_free(options.work.shard);
    g_free(options.work.job);
    g_free(options.work.scheduler);
    g_free(options.out);
    g_strfreev(options.operands);
    return status;
}
