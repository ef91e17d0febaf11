/* Tables from measurements of the panel. Both functions change the scenario as they need. */
#ifndef CLI_CALIBRATE_CALIBRATE_H
#define CLI_CALIBRATE_CALIBRATE_H

#include "scenario/scenario.h"

/* Fills config.gamma. `error_steps` takes the worst gray error that then remains on a ramp. */
bool calibrate_gamma(struct scenario *scenario, double *error_steps, GError **error);

/* Fills config.overdrive_levels, for the gamma tables that config holds. */
bool calibrate_overdrive(struct scenario *scenario, GError **error);

#endif
