/* One job's process, from its start to its record. */
#ifndef CLI_SWEEP_JOB_H
#define CLI_SWEEP_JOB_H

#include "sweep/plan.h"

/* Returns the id of the process, which leads a process group of its own, or 0. */
GPid process_start(const char *folder, const struct plan *plan, unsigned job, GError **error);

/* Stores the outcome. One that is the machine's fault is an error instead, so the job runs again.
 */
bool process_record(const char *folder, const struct plan *plan, unsigned job, int wait_status,
                    GError **error);

/* Removes what the job's run wrote. */
void process_discard(const char *folder, unsigned job);

/* The path of this program. */
char *job_program(void);

#endif
