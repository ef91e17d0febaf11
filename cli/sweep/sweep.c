#include "sweep/sweep.h"

#include <errno.h>
#include <stdio.h>
#include <unistd.h>

#include "results/manifest.h"
#include "results/output.h"
#include "sweep/inputs.h"
#include "sweep/job_list.h"
#include "sweep/runner.h"
#include "sweep/store.h"
#include "sweep/table.h"

#define TABLE_FILE "sweep.csv"
#define PLOT_FILE "sweep.svg"

static bool read_count(const char *text, unsigned most, unsigned *count)
{
    guint64 number = 0;
    bool read = text && g_ascii_string_to_unsigned(text, 10, 1, most, &number, NULL);
    *count = (unsigned)number;
    return read;
}

/* Shards take jobs in turn, so that each gets its share of the slow end of a range. */
static bool choose_jobs(const struct plan *plan, const struct sweep_work *work,
                        struct job_range *range, GError **error)
{
    *range = (struct job_range){1, 1, plan->job_count};
    if (work->job) {
        bool read = read_count(work->job, plan->job_count, &range->first);
        range->last = range->first;
        return read || fail(error, STATUS_BAD_INPUT, "--job %s: allowed: 1 to %u", work->job,
                            plan->job_count);
    }
    g_auto(GStrv) parts = work->shard ? g_strsplit(work->shard, "/", 2) : NULL;
    return !parts ||
           (parts[0] && read_count(parts[1], SWEEP_MAX_JOBS, &range->stride) &&
            read_count(parts[0], range->stride, &range->first)) ||
           fail(error, STATUS_BAD_INPUT,
                "--shard %s: allowed: I/N, with I from 1 to N, such as 2/4", work->shard);
}

static int status_of(const char *folder, const struct plan *plan, struct job_range range)
{
    for (unsigned job = range.first; job <= range.last; job += range.stride) {
        json_auto_t *record = store_read_job(folder, plan, job);
        if (!record || json_integer_value(json_object_get(record, "status")) != STATUS_OK) {
            return STATUS_FAILED;
        }
    }
    return STATUS_OK;
}

static bool write_outcome(const char *folder, const struct table *table, GError **error)
{
    g_autofree char *csv = table_csv(table);
    g_autofree char *svg = table_plot_svg(table);
    g_autofree char *summary = table_summary(table);
    struct output *output = output_open_for(folder, SWEEP_MANIFEST, error);
    bool written = output && output_add(output, PLOT_FILE, svg, strlen(svg), error) &&
                   output_add(output, TABLE_FILE, csv, strlen(csv), error) &&
                   output_commit(output, error);
    output_close(output);
    if (written) {
        printf("%s" TABLE_FILE " and " PLOT_FILE " are in %s\n", summary, folder);
    }
    return written;
}

static int conclude(const char *folder, const struct plan *plan)
{
    GError *error = NULL;
    struct table table;
    bool written =
        table_load(folder, plan, &table, &error) && write_outcome(folder, &table, &error);
    table_clear(&table);
    return written ? status_of(folder, plan, (struct job_range){1, 1, plan->job_count})
                   : report_error(error);
}

static int carry_out(const char *folder, const struct plan *plan, const struct sweep_work *work,
                     struct job_range range)
{
    GError *error = NULL;
    bool whole = !work->job && !work->shard;
    unsigned at_once = work->at_once > 0 ? (unsigned)work->at_once : g_get_num_processors();
    if (work->scheduler) {
        (g_str_equal(work->scheduler, "slurm") ? job_list_print_slurm
                                               : job_list_print_commands)(folder, plan);
        return STATUS_OK;
    }
    if (!store_lock(folder, whole, &error) || !runner_run(folder, plan, range, at_once, &error)) {
        return report_error(error);
    }
    if (work->shard) {
        printf("Shard %s is done. `tconsim sweep --merge` joins the shards\n", work->shard);
    }
    return whole ? conclude(folder, plan) : status_of(folder, plan, range);
}

/* Not g_canonicalize_filename, which would fold `link/..` without following the link. */
static char *absolute(const char *path)
{
    g_autofree char *here = g_get_current_dir();
    return g_path_is_absolute(path) ? g_strdup(path) : g_build_filename(here, path, NULL);
}

int sweep_start(const char *folder, struct plan *plan, const struct sweep_work *work)
{
    GError *error = NULL;
    struct job_range range;
    g_autofree char *place = absolute(folder);
    plan->home = g_get_current_dir();
    if (!plan_expand(plan, &error) || !plan_check_plotted(plan, &error) ||
        !choose_jobs(plan, work, &range, &error)) {
        return report_error(error);
    }
    plan->fingerprint = plan_fingerprint(plan, NULL, &error);
    if (!plan->fingerprint || !plan_check(plan, &error) ||
        !output_check_name(folder, TABLE_FILE, &error) ||
        !output_check_name(folder, PLOT_FILE, &error) || !store_claim(folder, plan, &error) ||
        !inputs_hold(place, plan, &error)) {
        return report_error(error);
    }
    return carry_out(place, plan, work, range);
}

static bool load_plan(const char *folder, struct plan *plan, GError **error)
{
    GStrv plotted = g_steal_pointer(&plan->plotted);
    bool loaded = store_load(folder, plan, error);
    if (plotted) {
        g_strfreev(plan->plotted);
        plan->plotted = plotted;
    }
    return loaded && plan_check_plotted(plan, error);
}

static bool go_home(const char *folder, const struct plan *plan, GError **error)
{
    return chdir(plan->home) == 0 ||
           fail(error, STATUS_MACHINE,
                "%s: the sweep began in %s: %s; repeat its command where its files are now", folder,
                plan->home, g_strerror(errno));
}

int sweep_resume(const char *folder, struct plan *plan, const struct sweep_work *work)
{
    GError *error = NULL;
    struct job_range range;
    g_autofree char *place = absolute(folder);
    if (!load_plan(folder, plan, &error) || !choose_jobs(plan, work, &range, &error) ||
        !go_home(folder, plan, &error) || !inputs_hold(place, plan, &error)) {
        return report_error(error);
    }
    return carry_out(place, plan, work, range);
}

int sweep_merge(const char *folder, struct plan *plan, char **sources)
{
    GError *error = NULL;
    bool sound = load_plan(sources[0], plan, &error) && store_claim(folder, plan, &error);
    for (char **source = sources; sound && *source; source++) {
        sound = store_merge(folder, plan, *source, &error);
    }
    return sound ? conclude(folder, plan) : report_error(error);
}
