#include "sweep/job_list.h"

#include <stdio.h>

#include "sweep/job.h"
#include "sweep/store.h"

#define SLURM_MAX_TASKS 1000U /* the highest index that Slurm allows unless it is configured to */

static char *command_for(const char *option, const char *folder)
{
    g_autofree char *program = job_program();
    g_autofree char *quoted_program = g_shell_quote(program);
    g_autofree char *quoted_folder = g_shell_quote(folder);
    return g_strdup_printf("%s sweep %s %s", quoted_program, option, quoted_folder);
}

static void tell_how_to_merge(const char *folder)
{
    g_autofree char *merge = command_for("--merge", folder);
    notice("when the jobs are done, run: %s", merge);
}

void job_list_print_commands(const char *folder, const struct plan *plan)
{
    g_autofree char *resume = command_for("--resume", folder);
    for (unsigned job = 1; job <= plan->job_count; job++) {
        if (!store_has_job(folder, plan, job)) {
            printf("%s --job %u\n", resume, job);
        }
    }
    tell_how_to_merge(folder);
}

static bool shard_is_done(const char *folder, const struct plan *plan, unsigned shard,
                          unsigned shards)
{
    for (unsigned job = shard; job <= plan->job_count; job += shards) {
        if (!store_has_job(folder, plan, job)) {
            return false;
        }
    }
    return true;
}

/* As Slurm writes ranges: 1-3,7-7. An array cannot be empty, so a finished sweep gets one task. */
static char *unfinished_shards(const char *folder, const struct plan *plan, unsigned shards)
{
    g_autoptr(GString) ranges = g_string_new(NULL);
    unsigned first = 1;
    for (unsigned shard = 1; shard <= shards + 1; shard++) {
        if (shard <= shards && !shard_is_done(folder, plan, shard, shards)) {
            continue;
        }
        if (first < shard) {
            g_string_append_printf(ranges, "%s%u-%u", ranges->len ? "," : "", first, shard - 1);
        }
        first = shard + 1;
    }
    return g_strdup(ranges->len ? ranges->str : "1-1");
}

void job_list_print_slurm(const char *folder, const struct plan *plan)
{
    g_autofree char *resume = command_for("--resume", folder);
    unsigned shards = MIN(plan->job_count, SLURM_MAX_TASKS);
    g_autofree char *tasks = unfinished_shards(folder, plan, shards);
    /* Left to itself, Slurm makes a log for each task, in the folder where sbatch was run. */
    printf("#!/bin/sh\n"
           "#SBATCH --job-name=tconsim-sweep\n"
           "#SBATCH --array=%s\n"
           "#SBATCH --cpus-per-task=1\n"
           "#SBATCH --output=tconsim-sweep-%%A.log\n"
           "#SBATCH --open-mode=append\n"
           "exec %s --shard \"$SLURM_ARRAY_TASK_ID/%u\" --jobs 1\n",
           tasks, resume, shards);
    tell_how_to_merge(folder);
}
