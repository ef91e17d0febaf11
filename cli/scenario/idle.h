/* Finds the user's settings that had no effect. */
#ifndef CLI_SCENARIO_IDLE_H
#define CLI_SCENARIO_IDLE_H

#include "scenario/scenario.h"

typedef void idle_listener(void *context, const char *text, bool is_fault);

/* Calls `listen` once for each reason, with a sentence that names its settings. */
void idle_settings_find(const struct run_facts *run, idle_listener *listen, void *context);

/* Prints those that the scenario alone shows, for a command that gives no verdict. */
void idle_settings_tell(const struct scenario *scenario);

#endif
