/* The best VCOM lies below the source middle by the kickback, which tells cgs:
 *
 *     kickback = (VGH - VGL) x kept share x cgs / (cgs + the pixel's other capacitance) */
#include <math.h>
#include <tconsim/panel_optics.h>

#include "scenario/derived_values.h"
#include "scenario/estimates.h"
#include "scenario/pixel_facts.h"

#define MID_GRAY 128U
#define PLACES 8U /* along the row */
#define FALL_STEPS 400U
#define LARGEST_SHARE_OF_SWING 0.25

/* While a gate falls slowly its transistor still conducts, and gives some of the kick back. */
static double kept_share(const struct panel_circuit *circuit, double pixel_f, double source_v,
                         double delay_s)
{
    const double swing_v = circuit->v_gate_on_v - circuit->v_gate_off_v;
    const double rated_v = circuit->r_on_gate_v != 0 ? circuit->r_on_gate_v : circuit->v_gate_on_v;
    const double rated_overdrive_v =
        fmax(rated_v - circuit->tft_threshold_v - circuit->v_mid_v, 0.1);
    double kept = 0;
    for (unsigned step = 0; step < FALL_STEPS; step++) {
        const double left = 1 - (step + 0.5) / FALL_STEPS;
        const double overdrive_v =
            fmax(circuit->v_gate_off_v + left * swing_v - source_v - circuit->tft_threshold_v, 0);
        const double step_s = delay_s / FALL_STEPS / left;
        kept = (kept + 1.0 / FALL_STEPS) *
               exp(-step_s * overdrive_v / (rated_overdrive_v * circuit->r_on_ohm * pixel_f));
    }
    return kept;
}

static double mean_kept_share(const struct panel_circuit *circuit, double pixel_f,
                              double amplitude_v)
{
    double sum = 0;
    for (unsigned place = 0; place < PLACES; place++) {
        const double to_far_end = (place + 0.5) / PLACES;
        const double delay_s = circuit->gate_delay_s * (1 - to_far_end * to_far_end);
        sum += kept_share(circuit, pixel_f, circuit->v_mid_v + amplitude_v, delay_s) +
               kept_share(circuit, pixel_f, circuit->v_mid_v - amplitude_v, delay_s);
    }
    return circuit->model == PANEL_MODEL_FULL ? sum / (2 * PLACES) : 1;
}

bool estimate_from_best_vcom(struct scenario *scenario, GError **error)
{
    const struct panel_circuit *circuit = &scenario->setup.circuit;
    const double positive_v = pixel_amplitude_v(scenario, 0, MID_GRAY);
    const double negative_v = pixel_amplitude_v(scenario, 1, MID_GRAY);
    const double amplitude_v = (positive_v + negative_v) / 2;
    const double middle_v = circuit->v_mid_v + (positive_v - negative_v) / 2;
    const double kickback_v = key_resolve(middle_v - scenario->sheet.best_vcom_v, UNIT_VOLT);
    const double pixel_f = pixel_capacitance_f(
        &scenario->setup, panel_settled_tilt(&scenario->setup.crystal, amplitude_v));
    const double swing_v = (circuit->v_gate_on_v - circuit->v_gate_off_v) *
                           mean_kept_share(circuit, pixel_f, amplitude_v);
    if (kickback_v < 0 || kickback_v >= LARGEST_SHARE_OF_SWING * swing_v) {
        return settings_refuse(scenario->settings, BEST_VCOM_KEY, error,
                               "a falling gate kicks its pixel down by a small share of VGH - VGL, "
                               "so the best VCOM lies up to %.3gV below mid-gray's middle, %.3fV; "
                               "check gray.gamma_voltages or supply.v_mid",
                               fmax(LARGEST_SHARE_OF_SWING * swing_v, 0), middle_v);
    }
    g_autofree char *basis = g_strdup_printf("a kickback of %.0f mV at mid-gray", 1e3 * kickback_v);
    const struct derived_value values[] = {
        {"panel.cgs", pixel_f * kickback_v / (swing_v - kickback_v), BEST_VCOM_KEY, basis, false},
        {"supply.vcom", scenario->sheet.best_vcom_v, BEST_VCOM_KEY, "the best VCOM", false},
    };
    return derived_values_set(scenario, values, G_N_ELEMENTS(values), error);
}
