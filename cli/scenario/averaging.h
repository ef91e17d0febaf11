#ifndef CLI_SCENARIO_AVERAGING_H
#define CLI_SCENARIO_AVERAGING_H

#include "scenario/scenario.h"

/* Works out what the meter's keys leave to `auto`. */
void averaging_derive(struct scenario *scenario);

#endif
