#include "scenario/driver_config.h"

#include <math.h>

/* A port's pins may come a little late, so a pulse or a set-up is twice what the driver needs. */
#define MARGIN 2
#define USUAL_LATCH_NS 500
#define LATCHES_IN_SLOT 8

static double least_half_clock_s(const struct panel_clock_limits *limits)
{
    return fmax(fmax(limits->max_hz > 0 ? 0.5 / limits->max_hz : 0, limits->min_width_s),
                fmax(limits->setup_s, limits->hold_s));
}

static double latch_ns(const struct panel_source_bus *bus, const struct tcon_config *config)
{
    const double least_ns = 1e9 * fmax(bus->latch.min_width_s, bus->latch.hold_s);
    const double slot_ns = (double)config->line_ns / config->demux / (config->precharge ? 2 : 1);
    if (bus->lanes == 1 && !bus->forbids_start_in_latch) {
        return 0;
    }
    return fmax(fmax(MARGIN * least_ns, 1), fmin(USUAL_LATCH_NS, slot_ns / LATCHES_IN_SLOT));
}

void driver_config_fill(struct scenario *scenario)
{
    const struct panel_source_bus *bus = &scenario->setup.driver.bus;
    const struct panel_gate_driver *gate = &scenario->setup.gate;
    struct tcon_config *config = &scenario->config;
    config->more_lanes = (int32_t)bus->lanes - 1;
    config->falling_edge = (int32_t)bus->falling_edge;
    config->lead_clocks = (int32_t)bus->first_data_clock;
    config->polarity = (int32_t)bus->polarity;
    config->half_clock_ps = (int32_t)ceil(1e12 * least_half_clock_s(&bus->clock) - 1e-3);
    config->setup_ns =
        (int32_t)lround(MARGIN * 1e9 * fmax(bus->latch.setup_s, gate->clock.setup_s));
    config->lacks_offset = (int32_t)scenario->setup.driver.lacks_offset;
    config->lacks_dummy_line = (int32_t)gate->lacks_dummy_line;
    config->lacks_enable = (int32_t)gate->lacks_enable;
    config->lacks_dip = (int32_t)gate->lacks_dip;
    if (settings_is_special(scenario->settings, "drive.latch_width")) {
        config->latch_ns = (int32_t)lround(latch_ns(bus, config));
    }
}
