#ifndef CLI_RESULTS_RESULTS_H
#define CLI_RESULTS_RESULTS_H

#include "engine/job.h"
#include "results/output.h"

/* Fails, after printing the firmware's last words, unless the firmware ended the run itself. */
bool results_check_outcome(const struct job *job, GError **error);

/* Judges a job that has run, writes its result files, and prints the summary. An error means that
 * nothing was written: the firmware crashed or hung, or a write failed. */
bool results_deliver(const struct job *job, struct output *output, const char *folder, bool *passed,
                     GError **error);

#endif
