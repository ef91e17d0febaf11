/* One run's private folder, through which the panel gets its job and hands back its results. */
#ifndef CLI_ENGINE_JOB_H
#define CLI_ENGINE_JOB_H

#include <stdio.h>

#include "scenario/scenario.h"

struct job {
    const struct scenario *scenario;
    struct panel_job *contents;
    char *folder;
    const char *engine; /* set by whatever runs the job, as are the results */
    struct panel_results results;
    char *crash; /* after a crash, lines to add to its message; otherwise NULL */
};

/* Makes the folder, with the job and its pictures. The scenario must outlive the job. */
struct job *job_create(const struct scenario *scenario, GError **error);

/* Removes the folder too. */
void job_free(struct job *job);

/* NULL unless the solver gave voltages that cannot be. */
char *job_describe_unphysical(const struct job *job);

/* The meter may lengthen a run and its averages. This brings the job's setup up to date. */
void job_follow_results(struct job *job);

/* One of the PANEL_..._FILEs; no bytes if the run did not write it. */
GBytes *job_read(const struct job *job, const char *name);

/* The same for a file that may be larger than memory; NULL if the run did not write it. */
FILE *job_open(const struct job *job, const char *name);

/* The firmware's text as valid UTF-8, without control characters. */
char *job_console(const struct job *job);

#endif
