/* The glass's values, from those that a data sheet prints. docs/data-sheets.md has the reasons. */
#ifndef CLI_SCENARIO_ESTIMATES_H
#define CLI_SCENARIO_ESTIMATES_H

#include "scenario/scenario.h"

#define DIAGONAL_KEY "panel.diagonal"
#define BEST_VCOM_KEY "panel.best_vcom"
#define RESPONSE_KEY "crystal.response_time"

/* Each needs the ladder and the crystal's curve. The last two need the first's results. */
bool estimate_from_size(struct scenario *scenario, GError **error);
bool estimate_from_best_vcom(struct scenario *scenario, GError **error);
bool estimate_from_response_time(struct scenario *scenario, GError **error);

#endif
