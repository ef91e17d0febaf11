/* A sweep: what each of its jobs runs. Jobs count from 1. */
#ifndef CLI_SWEEP_PLAN_H
#define CLI_SWEEP_PLAN_H

#include "scenario/scenario.h"
#include "sweep/axis.h"

struct plan {
    /* As the user gave them; texts may be NULL. */
    struct scenario_request request;
    char *engine;
    char *firmware;
    char **specs;
    int samples; /* 0: not given */
    int seed;
    char **plotted; /* metrics */
    gboolean keep;
    char *home; /* the folder that relative paths start from */
    /* Worked out. */
    GPtrArray *axes;
    unsigned job_count;
    char *fingerprint;
    char *firmware_copy; /* which the jobs run; NULL until the inputs are held */
};

/* Reads `specs` into axes. Touches no file. */
bool plan_expand(struct plan *plan, GError **error);
void plan_clear(struct plan *plan);

bool plan_has_firmware(const struct plan *plan);

/* Refuses a sweep whose scenario cannot be loaded with any job's values. */
bool plan_check(const struct plan *plan, GError **error);
bool plan_check_plotted(const struct plan *plan, GError **error);

/* A digest of all that results depend on, the content of the files named included. `named`,
 * unless NULL, takes the path of the scenario, and those that settings name, present or not. */
char *plan_fingerprint(const struct plan *plan, GPtrArray *named, GError **error);

/* The text of each axis in a job. The last grid axis changes fastest, and samples faster still. */
GStrv plan_values(const struct plan *plan, unsigned job);

/* The job's values as `key=value key=value`, for messages. */
char *plan_describe(const struct plan *plan, unsigned job);

/* The arguments after `tconsim`, for a process that starts in `home`. */
GStrv plan_arguments(const struct plan *plan, unsigned job, const char *out);

#endif
