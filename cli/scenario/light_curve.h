/* Makes the crystal follow a measured curve of light against voltage. */
#ifndef CLI_SCENARIO_LIGHT_CURVE_H
#define CLI_SCENARIO_LIGHT_CURVE_H

#include "scenario/scenario.h"

#define TYPICAL_TN "typical-tn"

/* Fits crystal.curve, if there is one, and sets the crystal's mode from it. */
bool light_curve_fit(struct scenario *scenario, GError **error);

/* Tells the user if the crystal is not what the file says. */
void light_curve_name_misfit(const struct scenario *scenario);

#endif
