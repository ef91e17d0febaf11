/* The ladder's taps, and the gamma voltages that resistors put on them. */
#ifndef CLI_SCENARIO_GAMMA_VOLTAGES_H
#define CLI_SCENARIO_GAMMA_VOLTAGES_H

#include "scenario/scenario.h"

/* Checks both lists against each other and the rails, and fills in the ladder and v_mid. */
bool gamma_voltages_place(struct scenario *scenario, GError **error);

/* Tells the user if gray.references are not used as they were given. */
void gamma_voltages_name_references(const struct scenario *scenario);

#endif
