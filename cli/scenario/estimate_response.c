/* Finds the relaxation time with which one pixel, written once in each frame, takes the data
 * sheet's time from black to white and back. */
#include <math.h>
#include <tconsim/panel_optics.h>

#include "scenario/derived_values.h"
#include "scenario/estimates.h"
#include "scenario/pixel_facts.h"

#define GREEN 1U
#define STEPS_IN_TIME_CONSTANT 200
#define MOST_STEPS 20000U
#define HALVINGS 12U
#define WIDEST_RATIO 30

/* From 10 to 90 % of the way. The pixel keeps its charge while the crystal turns, so its voltage
 * falls short until the next frame. The crystal turns 1 / (1 - its goal) times as fast as it
 * relaxes. */
static double edge_s(const struct panel_setup *setup, double relax_s, double from_v, double to_v)
{
    const struct panel_crystal *crystal = &setup->crystal;
    const double frame_s = panel_frame_time_s(&setup->video.timing);
    const double start = panel_settled_light(crystal, GREEN, from_v);
    const double change = panel_settled_light(crystal, GREEN, to_v) - start;
    double tilt = panel_settled_tilt(crystal, from_v);
    double charge_c = 0;
    double to_write_s = 0;
    double duration_s = 0;
    double way = 0;
    for (unsigned step = 0; step < MOST_STEPS && way < 0.9; step++) {
        const double pixel_f = pixel_capacitance_f(setup, tilt) + setup->circuit.cgs_f;
        if (to_write_s <= 0) {
            charge_c = to_v * pixel_f;
            to_write_s = frame_s;
        }
        const double goal = panel_settled_tilt(crystal, charge_c / pixel_f);
        const double step_s = relax_s * (1 - goal) / STEPS_IN_TIME_CONSTANT;
        tilt += (goal - tilt) / STEPS_IN_TIME_CONSTANT;
        to_write_s -= step_s;
        way = (panel_tilted_light(crystal, GREEN, tilt) - start) / change;
        duration_s += way > 0.1 ? step_s : 0;
    }
    return duration_s;
}

static double mean_amplitude_v(const struct scenario *scenario, unsigned level)
{
    return (pixel_amplitude_v(scenario, 0, level) + pixel_amplitude_v(scenario, 1, level)) / 2;
}

bool estimate_from_response_time(struct scenario *scenario, GError **error)
{
    const struct panel_setup *setup = &scenario->setup;
    const double black_v = mean_amplitude_v(scenario, 0);
    const double white_v = mean_amplitude_v(scenario, 255);
    double relax_s = scenario->sheet.response_s / 3;
    if (panel_settled_light(&setup->crystal, GREEN, black_v) ==
        panel_settled_light(&setup->crystal, GREEN, white_v)) {
        return settings_refuse(scenario->settings, RESPONSE_KEY, error,
                               "black at %.3gV and white at %.3gV give the same light", black_v,
                               white_v);
    }
    double ratio = WIDEST_RATIO;
    for (unsigned halving = 0; halving < HALVINGS; halving++) {
        const double both_s =
            edge_s(setup, relax_s, black_v, white_v) + edge_s(setup, relax_s, white_v, black_v);
        ratio = sqrt(ratio);
        relax_s *= both_s > scenario->sheet.response_s ? 1 / ratio : ratio;
    }
    return derived_value_set(scenario,
                             (struct derived_value){"crystal.relax_time", relax_s, RESPONSE_KEY,
                                                    "the response time between black and white",
                                                    false},
                             error);
}
