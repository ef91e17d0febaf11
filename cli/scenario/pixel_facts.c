#include "scenario/pixel_facts.h"

#include <tconsim/panel_optics.h>

#include "scenario/ladder.h"

#define GREEN 1U

static double light_of(const void *crystal, double volts)
{
    return panel_settled_light(crystal, GREEN, volts);
}

double pixel_amplitude_v(const struct scenario *scenario, unsigned polarity, unsigned level)
{
    const struct panel_setup *setup = &scenario->setup;
    const struct ladder ladder = {&setup->driver, &scenario->config, polarity};
    if (!scenario->config.correction) {
        return ladder_volts(&ladder, level >> (8 - scenario->config.bits));
    }
    const double light = panel_target_light(&setup->meter.target, level);
    return ladder_volts(&ladder, ladder_search(&ladder, light_of, &setup->crystal, light).low);
}

double pixel_capacitance_f(const struct panel_setup *setup, double tilt)
{
    const struct panel_circuit *circuit = &setup->circuit;
    const double growth = circuit->model == PANEL_MODEL_FULL ? setup->crystal.clc_ratio - 1 : 0;
    return circuit->clc_f * (1 + growth * tilt) + circuit->cst_f + circuit->c_own_f +
           circuit->c_next_f + 2 * circuit->c_vertical_f;
}
