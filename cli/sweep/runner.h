/* Runs a sweep's jobs as `tconsim run` processes, so that one that fails harms no other. */
#ifndef CLI_SWEEP_RUNNER_H
#define CLI_SWEEP_RUNNER_H

#include "sweep/plan.h"

/* Jobs first, first + stride, ... up to last. */
struct job_range {
    unsigned first, stride, last;
};

/* Runs those without a record, `at_once` at a time. `folder` is absolute. On SIGINT, SIGTERM or
 * SIGHUP it stops them, says how to go on, and ends the process by that signal. */
bool runner_run(const char *folder, const struct plan *plan, struct job_range range,
                unsigned at_once, GError **error);

#endif
