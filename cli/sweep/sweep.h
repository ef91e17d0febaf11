/* What `tconsim sweep` does, once its command line is read. */
#ifndef CLI_SWEEP_SWEEP_H
#define CLI_SWEEP_SWEEP_H

#include "sweep/plan.h"

/* Which of the jobs to run, and how. Texts may be NULL. */
struct sweep_work {
    char *shard; /* I/N */
    char *job;
    char *scheduler; /* print the jobs for this one instead */
    int at_once;     /* 0: one for each core */
};

/* These return the exit status. `plan` holds what the user gave: for the last two, `plotted`. */
int sweep_start(const char *folder, struct plan *plan, const struct sweep_work *work);
int sweep_resume(const char *folder, struct plan *plan, const struct sweep_work *work);
int sweep_merge(const char *folder, struct plan *plan, char **sources);

#endif
