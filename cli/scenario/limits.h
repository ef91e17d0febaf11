/* Checks that involve more than one key. */
#ifndef CLI_SCENARIO_LIMITS_H
#define CLI_SCENARIO_LIMITS_H

#include "scenario/scenario.h"

/* What the bench can model. */
bool limits_check_bench(const struct scenario *scenario, GError **error);

/* What the firmware can drive, as it says itself. */
bool limits_check_config(const struct scenario *scenario, GError **error);

#endif
