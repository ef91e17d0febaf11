#include "scenario/solver_limits.h"

#include <math.h>

#include "scenario/pixel_facts.h"

#define LEAST_HOLD_LINES 4
#define LEAST_OVERDRIVE_V 0.1
#define LEAST_LINE_OVER_NEXT 20 /* the pushes grow from about 6 down */
#define LEAST_CHARGES_IN_SLOT 5 /* the steps swing from about 2 down */
#define EDGE_DELAYS 4.5         /* after which 1 % of an edge is left */
#define EDGE_LINES 3            /* within which a storage line's edge must be over */
#define MOST_DELAY_LINES 2

static double line_s(const struct scenario *scenario)
{
    return panel_line_time_s(&scenario->setup.video.timing);
}

static double pixel_f(const struct scenario *scenario, double tilt)
{
    return pixel_capacitance_f(&scenario->setup, tilt) + scenario->setup.circuit.cgs_f;
}

static bool is_full(const struct scenario *scenario)
{
    return scenario->setup.circuit.model == PANEL_MODEL_FULL;
}

/* Leakage is taken as slow. */
static bool check_leakage(const struct scenario *scenario, GError **error)
{
    const struct panel_circuit *circuit = &scenario->setup.circuit;
    const double least_ohm = LEAST_HOLD_LINES * line_s(scenario) / pixel_f(scenario, 0) *
                             panel_thermal_speed_up(circuit);
    return circuit->r_off_ohm >= least_ohm ||
           settings_refuse(scenario->settings, "panel.r_off panel.temperature " TIMING_KEYS, error,
                           "a pixel must hold for %d lines, so panel.r_off must be at least "
                           "%.3g ohm",
                           LEAST_HOLD_LINES, least_ohm);
}

/* Coupling is passed from neighbour to neighbour, and must fade on the way. A pixel that charges
 * pushes on the next line through c_next, and that line's pixel on the one after it. That fades if
 * c_next is a small part of the pixel, or small beside the line. */
static bool check_coupling(const struct scenario *scenario, GError **error)
{
    const struct panel_circuit *circuit = &scenario->setup.circuit;
    const double half_pixel_f = (circuit->clc_f + circuit->cst_f) / 2;
    const double most_next_f = fmax(half_pixel_f, circuit->line_c_f / LEAST_LINE_OVER_NEXT);
    if (circuit->line_coupling_f > 2 * circuit->line_c_f) {
        return settings_refuse(scenario->settings, "panel.line_coupling panel.line_c", error,
                               "panel.line_coupling may be at most twice panel.line_c");
    }
    if (circuit->c_vertical_f > half_pixel_f) {
        return settings_refuse(scenario->settings, "panel.c_vertical panel.clc panel.cst", error,
                               "panel.c_vertical may be at most half of panel.clc plus panel.cst");
    }
    g_autofree char *most = quantity_format(most_next_f, UNIT_FARAD);
    return circuit->c_next_f <= most_next_f ||
           settings_refuse(scenario->settings, "panel.c_next panel.clc panel.cst panel.line_c",
                           error,
                           "the solver takes a pixel's push on the next line as small, so "
                           "panel.c_next may be at most %s: half of panel.clc plus panel.cst, or "
                           "1/%d of panel.line_c if that is more",
                           most, LEAST_LINE_OVER_NEXT);
}

/* The full model charges a pixel from a line that stands still, and then takes that charge from the
 * line. A line that is lighter than the pixel overshoots, unless its driver refills it in time. */
static bool check_line_load(const struct scenario *scenario, GError **error)
{
    const struct panel_circuit *circuit = &scenario->setup.circuit;
    const double load_f = pixel_f(scenario, 1);
    const double slot_s = line_s(scenario) / scenario->config.demux;
    const double most_ohm = slot_s / LEAST_CHARGES_IN_SLOT / load_f;
    const double feed_ohm = circuit->line_r_ohm + circuit->line_track_r_ohm / 2 +
                            3.0 * scenario->setup.video.timing.hactive * circuit->common_r_ohm;
    if (!is_full(scenario) || circuit->line_c_f + 2 * circuit->line_coupling_f >= load_f ||
        feed_ohm <= fmax(most_ohm, circuit->r_on_ohm / 2)) {
        return true;
    }
    return settings_refuse(
        scenario->settings,
        "panel.line_r panel.line_track_r panel.common_r panel.line_c panel.clc panel.cst "
        "panel.cgs panel.c_own panel.r_on",
        error,
        "the solver cannot follow a slow source line that is lighter than one "
        "pixel: panel.line_c must be at least %.3g F, or panel.line_r, half "
        "of panel.line_track_r and panel.common_r for each line together at most %.3g ohm",
        load_f, fmax(most_ohm, circuit->r_on_ohm / 2));
}

/* A gate's edge is taken as a brief event in a hold, and only a pulse's own two edges may overlap.
 * That shows soonest with storage on a gate line, whose edge moves a pixel by volts. */
static bool check_gate_delay(const struct scenario *scenario, GError **error)
{
    const double lines = scenario->config.storage == TCON_STORAGE_COMMON ? MOST_DELAY_LINES
                                                                         : EDGE_LINES / EDGE_DELAYS;
    const double frame_s = panel_frame_time_s(&scenario->setup.video.timing);
    const double most_s =
        key_resolve(fmin(lines * line_s(scenario), frame_s / EDGE_DELAYS), UNIT_SECOND);
    g_autofree char *most = quantity_format(most_s, UNIT_SECOND);
    return !is_full(scenario) || scenario->setup.circuit.gate_delay_s <= most_s ||
           settings_refuse(scenario->settings, "panel.gate_delay panel.storage " TIMING_KEYS, error,
                           "the solver follows a falling gate for only a few lines, so with this "
                           "timing panel.gate_delay may be at most %s",
                           most);
}

double solver_lowest_rated_gate_v(const struct panel_circuit *circuit)
{
    return circuit->tft_threshold_v + circuit->v_mid_v + LEAST_OVERDRIVE_V;
}

static bool check_transistor(const struct scenario *scenario, GError **error)
{
    const struct panel_circuit *circuit = &scenario->setup.circuit;
    if (circuit->r_on_gate_v != 0 && is_full(scenario) &&
        circuit->r_on_gate_v < solver_lowest_rated_gate_v(circuit)) {
        return settings_refuse(scenario->settings,
                               "panel.r_on_gate panel.tft_threshold supply.v_mid", error,
                               "panel.r_on cannot hold at panel.r_on_gate: the transistor is off "
                               "unless that lies above supply.v_mid plus panel.tft_threshold");
    }
    return circuit->v_gate_on_v > circuit->v_gate_off_v ||
           settings_refuse(scenario->settings, "supply.v_gate_on supply.v_gate_off", error,
                           "supply.v_gate_on must lie above supply.v_gate_off");
}

bool solver_limits_check(const struct scenario *scenario, GError **error)
{
    return check_leakage(scenario, error) && check_coupling(scenario, error) &&
           check_line_load(scenario, error) && check_gate_delay(scenario, error) &&
           check_transistor(scenario, error);
}
