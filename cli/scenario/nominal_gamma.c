#include <math.h>
#include <tconsim/panel_optics.h>

#include "scenario/ladder.h"
#include "scenario/shown_light.h"
#include "scenario/tables.h"

struct channel {
    const struct shown_light *shown;
    unsigned colour;
};

static double light_of(const void *context, double volts)
{
    const struct channel *channel = context;
    return shown_light_at(channel->shown, channel->colour, volts);
}

void gamma_tables_fill_nominal(const struct panel_setup *setup, struct tcon_config *config)
{
    struct shown_light shown;
    shown_light_init(&shown, setup, config);
    for (unsigned table = 0; table < 6; table++) {
        struct channel channel = {&shown, table / 2};
        const struct ladder ladder = {&setup->driver, config, table % 2};
        for (unsigned level = 0; level < 256; level++) {
            struct code_range codes = ladder_search(
                &ladder, light_of, &channel, panel_target_light(&setup->meter.target, level));
            config->gamma[channel.colour][ladder.polarity][level] =
                (uint16_t)lround((codes.low + codes.high) / 2 * 256);
        }
    }
}
