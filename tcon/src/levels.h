/* The analog levels: references, oscillating signals and biases. */
#ifndef TCON_LEVELS_H
#define TCON_LEVELS_H

#include "health.h"

/* Those that can change during a run. */
struct levels {
    int32_t vcom_mv;
    uint32_t brightness_permille;
};

/* Whether the port has a hal_set_brightness. */
bool levels_can_dim(void);

/* A backlight that stays as it is harms nothing, so a failure is only logged. */
void levels_stage_brightness(struct hal *hal, uint32_t permille);

/* These stage levels for the next LEVELS_LOAD: all, or the biases alone. If the port fails, they
 * tell the health and return false. */
bool levels_stage(struct health *health, const struct tcon_config *config, struct levels levels);
bool levels_stage_bias(struct health *health, const struct tcon_config *config, int32_t vcom_mv);

#endif
