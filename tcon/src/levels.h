/* The analog levels: gamma references, oscillating signals, VCOM and the other bias voltages. */
#ifndef TCON_LEVELS_H
#define TCON_LEVELS_H

#include "health.h"

/* The analog levels that can change during a run. */
struct levels {
    int32_t vcom_mv;
    uint32_t brightness_permille;
};

/* Whether the port has a hal_set_brightness. */
bool levels_can_dim(void);

/* A backlight that keeps its old brightness harms nothing, so a failure is only logged. */
void levels_stage_brightness(struct hal *hal, uint32_t permille);

/* These stage analog levels for the next LEVELS_LOAD: all of them, or the bias voltages alone. If
 * the port fails, they record that in `health` and return false. */
bool levels_stage(struct health *health, const struct tcon_config *config, struct levels levels);
bool levels_stage_bias(struct health *health, const struct tcon_config *config, int32_t vcom_mv);

#endif
