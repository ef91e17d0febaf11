/* A sweep's unfinished jobs, on standard output, for a scheduler to run. */
#ifndef CLI_SWEEP_JOB_LIST_H
#define CLI_SWEEP_JOB_LIST_H

#include "sweep/plan.h"

/* One shell command for each job, as GNU parallel reads them. `folder` is absolute. */
void job_list_print_commands(const char *folder, const struct plan *plan);

/* A script for sbatch, whose array tasks are the shards that still have jobs to run. */
void job_list_print_slurm(const char *folder, const struct plan *plan);

#endif
