#include <tconsim/panel_ratings.h>

#include <math.h>

#include "solver/circuit/constants.h"

#define MID_GRAY_LIGHT 0.22 /* level 128 */
#define HIGHEST_GRAY_V 15.0

struct panel_ratings panel_rate(const struct panel_setup *setup, double lowest_v, double highest_v)
{
    struct constants constants;

    constants_init(&constants, setup);

    const double outputs = (double)constants.columns / constants.demux;
    const double common_ohm = constants.full ? setup->circuit.common_r_ohm : 0;

    return (struct panel_ratings){
        .threshold_v = constants.transistor.threshold_v,
        .line_s = 1e-6 * constants.line_us,
        .together_s = 1e-6 * constants.line_us + outputs * common_ohm * 1e-12 * constants.line_pf,
        .channel_leak_a =
            constants.full ? 1e-6 * constants_channel_leak_ua(&constants, lowest_v) : 0,
        .reverse_leak_a = 1e-6 * constants_reverse_leak_ua(&constants, highest_v),
        .plain_leak_a = 1e-6 * (highest_v - lowest_v) / 2 / constants.off_mohm,
    };
}

double panel_pixel_capacitance_f(const struct panel_setup *setup, double volts)
{
    const struct panel_circuit *circuit = &setup->circuit;
    const double ratio = circuit->model == PANEL_MODEL_FULL ? setup->crystal.clc_ratio : 1;
    const double field = fmax(fabs(volts) - panel_crystal_threshold_v(&setup->crystal), 0) /
                         panel_crystal_half_tilt_v(&setup->crystal);

    return circuit->clc_f * (1 + (ratio - 1) * field * field / (1 + field * field)) +
           circuit->cst_f + circuit->cgs_f + circuit->c_own_f + circuit->c_next_f;
}

double panel_mid_gray_v(const struct panel_crystal *crystal)
{
    const bool rises =
        panel_settled_light(crystal, 1, HIGHEST_GRAY_V) > panel_settled_light(crystal, 1, 0);
    double low_v = 0;
    double high_v = HIGHEST_GRAY_V;

    while (high_v - low_v > 1e-4) {
        const double middle_v = (low_v + high_v) / 2;

        *((panel_settled_light(crystal, 1, middle_v) < MID_GRAY_LIGHT) == rises ? &low_v
                                                                                : &high_v) =
            middle_v;
    }
    return low_v;
}
