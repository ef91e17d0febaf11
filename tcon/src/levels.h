/* The analog levels: references, oscillating signals and biases. */
#ifndef TCON_LEVELS_H
#define TCON_LEVELS_H

#include "health.h"

/* These stage levels for the next LEVELS_LOAD: all, or the biases alone. If the port fails, they
 * tell the health and return false. */
bool levels_stage(struct health *health, const struct tcon_config *config, int32_t vcom_mv);
bool levels_stage_bias(struct health *health, const struct tcon_config *config, int32_t vcom_mv);

#endif
