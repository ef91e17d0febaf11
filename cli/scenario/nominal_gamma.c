#include <math.h>
#include <tconsim/panel_optics.h>

#include "scenario/tables.h"

double ladder_volts(const struct tcon_config *config, unsigned polarity, double code)
{
    const int16_t *references_mv = config->reference_mv[polarity];
    double position = ldexp(code, -config->bits) * (config->reference_count - 1);
    int lower = MIN((int)position, config->reference_count - 2);
    int span_mv = references_mv[lower + 1] - references_mv[lower];
    return (references_mv[lower] + (position - lower) * span_mv) * 1e-3;
}

struct channel {
    const struct panel_crystal *crystal;
    const struct tcon_config *config;
    unsigned colour, polarity;
};

static double light_of(const struct channel *channel, double code)
{
    return panel_settled_light(channel->crystal, channel->colour,
                               ladder_volts(channel->config, channel->polarity, code));
}

/* Bisection, which comes to rest at an end of the ladder if the light is out of its reach. */
static double code_for(const struct channel *channel, double light)
{
    double dark = 0;
    double bright = ldexp(1, channel->config->bits) - 1;
    if (light_of(channel, dark) > light_of(channel, bright)) {
        dark = bright;
        bright = 0;
    }
    while (fabs(bright - dark) > 1.0 / 1024) {
        double middle = (dark + bright) / 2;
        if (light_of(channel, middle) < light) {
            dark = middle;
        } else {
            bright = middle;
        }
    }
    return (dark + bright) / 2;
}

void gamma_tables_fill_nominal(const struct panel_setup *setup, struct tcon_config *config)
{
    for (unsigned table = 0; table < 6; table++) {
        struct channel channel = {&setup->crystal, config, table / 2, table % 2};
        for (unsigned level = 0; level < 256; level++) {
            double code = code_for(&channel, panel_target_light(&setup->meter.target, level));
            config->gamma[channel.colour][channel.polarity][level] = (uint16_t)lround(code * 256);
        }
    }
}
