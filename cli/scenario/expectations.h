#ifndef CLI_SCENARIO_EXPECTATIONS_H
#define CLI_SCENARIO_EXPECTATIONS_H

#include "scenario/scenario.h"

/* Fills `scenario->expectations` from the [expect] section. */
bool expectations_read(struct scenario *scenario, GError **error);

#endif
