/* Tells the firmware which driver ICs the panel has. */
#ifndef CLI_SCENARIO_DRIVER_CONFIG_H
#define CLI_SCENARIO_DRIVER_CONFIG_H

#include "scenario/scenario.h"

/* The generic drivers leave each of these fields at 0, so older firmware takes the image. */
void driver_config_fill(struct scenario *scenario);

#endif
