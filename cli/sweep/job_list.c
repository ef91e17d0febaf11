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

void job_list_print_slurm(const char *folder, const struct plan *plan)
{
    g_autofree char *resume = command_for("--resume", folder);
    unsigned tasks = MIN(plan->job_count, SLURM_MAX_TASKS);
    printf("#!/bin/sh\n"
           "#SBATCH --job-name=tconsim-sweep\n"
           "#SBATCH --array=1-%u\n"
           "#SBATCH --cpus-per-task=1\n"
           "exec %s --shard \"$SLURM_ARRAY_TASK_ID/%u\" --jobs 1\n",
           tasks, resume, tasks);
    tell_how_to_merge(folder);
}
