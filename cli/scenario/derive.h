#ifndef CLI_SCENARIO_DERIVE_H
#define CLI_SCENARIO_DERIVE_H

#include "scenario/scenario.h"

/* Works out every `auto`, and what the bench and the firmware's configuration both hold. */
void derive_the_rest(struct scenario *scenario);

/* The first part of that, which the glass is worked out from: the ladder and the crystal's mode. */
void derive_gray_scale(struct scenario *scenario);

/* What crystal.mode = auto stands for: an enum panel_crystal_mode. */
uint32_t derive_crystal_mode(const struct scenario *scenario, bool is_corrected);

#endif
