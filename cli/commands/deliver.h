/* Turns a finished job into result files and a summary. */
#ifndef CLI_COMMANDS_DELIVER_H
#define CLI_COMMANDS_DELIVER_H

#include "engine/job.h"
#include "results/output.h"

#define SETTINGS_FILE "settings.ini"

/* Fails, after printing the firmware's last words, unless the firmware ended the run itself. */
bool deliver_check_outcome(const struct job *job, GError **error);

/* Judges a job that has run, writes its result files, and prints the summary. An error means that
 * nothing was written: the firmware crashed or hung, or a write failed. */
bool deliver_results(const struct job *job, struct output *output, const char *folder, bool *passed,
                     GError **error);

#endif
