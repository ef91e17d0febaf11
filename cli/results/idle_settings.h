/* The settings that had no effect, as remarks of the verdict. */
#ifndef CLI_RESULTS_IDLE_SETTINGS_H
#define CLI_RESULTS_IDLE_SETTINGS_H

#include "results/verdict.h"

/* A fault that never happened fails the run, because what it was to test stays untested. Any other
 * idle setting gets a note. */
void idle_settings_judge(struct verdict *verdict, const struct job *job);

#endif
