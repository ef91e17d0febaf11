#include "source_bus.h"

#include "log.h"

/* Optional in the HAL: its address is NULL if the port has none. */
#pragma weak hal_set_source_bus

bool source_bus_set(struct hal *hal, const struct tcon_config *config)
{
    const struct hal_source_bus bus = {
        .half_clock_ns = ((uint32_t)config->half_clock_ps + 999) / 1000,
        .lanes = (uint8_t)(config->more_lanes + 1),
        .lead_clocks = (uint8_t)config->lead_clocks,
        .has_signs = config->polarity == TCON_POLARITY_PER_CODE,
        .falling_edge = config->falling_edge,
        .waits_for_latch = config->latch_ns > 0,
    };
    const bool is_generic = !(config->half_clock_ps | config->more_lanes | config->lead_clocks |
                              config->falling_edge | config->latch_ns);

    if (hal_set_source_bus ? hal_set_source_bus(hal, &bus) : is_generic) {
        return true;
    }
    log_text(hal, "the port cannot drive this source driver's bus: see hal_set_source_bus");
    return false;
}
