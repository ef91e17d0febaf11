/* The analog levels: references, oscillating signals and biases. */
#ifndef TCON_LEVELS_H
#define TCON_LEVELS_H

#include <tconsim/tcon_config.h>

/* Bit b of a code's low bits owns 2^b ticks, the highest first, and the last tick is idle.
 * `tick_count` is a power of two. */
void levels_weigh_ticks(uint8_t *ticks, uint32_t tick_count);

/* These stage levels for the next LEVELS_LOAD, and return false if the port fails. */
bool levels_stage_gray(struct hal *hal, const struct tcon_config *config);
bool levels_stage_bias(struct hal *hal, const struct tcon_config *config, int32_t vcom_mv);

#endif
