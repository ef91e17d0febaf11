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

struct code_range ladder_search(const struct tcon_config *config, unsigned polarity,
                                ladder_measure *measure, const void *context, double wanted)
{
    double under = 0;
    double over = ldexp(1, config->bits) - 1;
    if (measure(context, ladder_volts(config, polarity, under)) >
        measure(context, ladder_volts(config, polarity, over))) {
        under = over;
        over = 0;
    }
    while (fabs(over - under) > 1.0 / 1024) {
        double middle = (under + over) / 2;
        if (measure(context, ladder_volts(config, polarity, middle)) < wanted) {
            under = middle;
        } else {
            over = middle;
        }
    }
    return (struct code_range){fmin(under, over), fmax(under, over)};
}

struct channel {
    const struct panel_crystal *crystal;
    unsigned colour;
};

static double light_of(const void *context, double volts)
{
    const struct channel *channel = context;
    return panel_settled_light(channel->crystal, channel->colour, volts);
}

void gamma_tables_fill_nominal(const struct panel_setup *setup, struct tcon_config *config)
{
    for (unsigned table = 0; table < 6; table++) {
        struct channel channel = {&setup->crystal, table / 2};
        unsigned polarity = table % 2;
        for (unsigned level = 0; level < 256; level++) {
            struct code_range codes =
                ladder_search(config, polarity, light_of, &channel,
                              panel_target_light(&setup->meter.target, level));
            config->gamma[channel.colour][polarity][level] =
                (uint16_t)lround((codes.low + codes.high) / 2 * 256);
        }
    }
}
