/* What follows from the source driver's bus. */
#ifndef TCON_SOURCE_BUS_H
#define TCON_SOURCE_BUS_H

#include "derived.h"

static inline uint32_t source_outputs(const struct tcon_config *config)
{
    return source_lines(config) / (uint32_t)config->demux;
}

/* Outputs that keep their order when the driver shifts from the right: those of one clock. A driver
 * with one lane keeps each pixel whole. */
static inline uint32_t shift_group(const struct tcon_config *config)
{
    return config->more_lanes ? (uint32_t)config->more_lanes + 1 : config->demux > 1 ? 1 : 3;
}

/* Whether a load's first code goes to an odd output, which can happen when the driver shifts from
 * the right. */
static inline bool starts_at_odd_output(const struct tcon_config *config)
{
    return config->shifts_left && (source_outputs(config) + shift_group(config)) % 2;
}

/* Tells the port the source driver's bus format. If the port cannot drive it, logs that and returns
 * false. */
bool source_bus_set(struct hal *hal, const struct tcon_config *config);

#endif
