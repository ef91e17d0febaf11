/* Capacitances and resistances from the size. Every constant here is assumed. */
#include <math.h>

#include "scenario/derived_values.h"
#include "scenario/estimates.h"
#include "scenario/pixel_facts.h"

#define METRES_IN_INCH 0.0254
#define CRYSTAL_F_PER_M2 (8.854e-12 * 4 / 4e-6) /* a permittivity of 4, in a gap of 4 um */
#define APERTURE 0.7
#define TIME_CONSTANTS_IN_SLOT 20
#define GATE_DELAYS_IN_LINE 80

static struct derived_value guess(const char *name, double value, const char *basis)
{
    return (struct derived_value){name, value, DIAGONAL_KEY, basis, true};
}

static double pitch_m(const struct scenario *scenario)
{
    const struct panel_timing *timing = &scenario->setup.video.timing;
    return scenario->sheet.diagonal_inches * METRES_IN_INCH /
           hypot(timing->hactive, timing->vactive);
}

static bool guess_pixel(struct scenario *scenario, GError **error)
{
    const double side_m = pitch_m(scenario);
    const double clc_f = CRYSTAL_F_PER_M2 * APERTURE * side_m * side_m / 3;
    const struct derived_value guesses[] = {
        guess("panel.clc", clc_f, "70 % of the sub-pixel's area, a gap of 4 um, permittivity 4"),
        guess("panel.cst", 5 * clc_f, "5 times that"),
        guess("panel.c_own", 8e-12 * side_m, "8 fF for each mm beside the source line"),
        guess("panel.c_next", 7e-12 * side_m, "7 fF for each mm beside the next one"),
        guess("panel.c_vertical", 3e-12 * side_m / 3, "3 fF for each mm of the sub-pixel's width"),
    };
    return derived_values_set(scenario, guesses, G_N_ELEMENTS(guesses), error);
}

/* The delay of an even RC line is 4 RC / pi^2. Wide glass gets wider tracks to keep it down. */
static bool guess_lines(struct scenario *scenario, GError **error)
{
    const struct panel_timing *timing = &scenario->setup.video.timing;
    const double height_m = pitch_m(scenario) * timing->vactive;
    const double width_m = pitch_m(scenario) * timing->hactive;
    const double gate_f = 700e-12 * width_m;
    const double delay_s = fmin(4 / (G_PI * G_PI) * 25e3 * width_m * gate_f,
                                panel_line_time_s(timing) / GATE_DELAYS_IN_LINE);
    const struct derived_value guesses[] = {
        guess("panel.line_c", 300e-12 * height_m, "0.3 pF for each mm of height"),
        guess("panel.line_coupling", 15e-12 * height_m, "15 fF for each mm of height"),
        guess("panel.line_r", 10e3, "a driver's output and its fan-out"),
        guess("panel.line_track_r", 50e3 * height_m, "50 ohm for each mm of height"),
        guess("panel.gate_line_c", gate_f, "0.7 pF for each mm of width"),
        guess("panel.gate_delay", delay_s, "that and 25 ohm for each mm, up to 1/80 of a line"),
    };
    return derived_values_set(scenario, guesses, G_N_ELEMENTS(guesses), error);
}

bool estimate_from_size(struct scenario *scenario, GError **error)
{
    const struct panel_setup *setup = &scenario->setup;
    const double before_f = pixel_capacitance_f(setup, 0.5);
    if (!guess_pixel(scenario, error) || !guess_lines(scenario, error)) {
        return false;
    }
    const double slot_s = panel_line_time_s(&setup->video.timing) / scenario->config.demux;
    const struct derived_value guesses[] = {
        guess("panel.cgs", setup->circuit.cgs_f * pixel_capacitance_f(setup, 0.5) / before_f,
              "the preset's share of the pixel"),
        guess("panel.r_on", slot_s / TIME_CONSTANTS_IN_SLOT / pixel_capacitance_f(setup, 1),
              "20 time constants to write a pixel in"),
    };
    return derived_values_set(scenario, guesses, G_N_ELEMENTS(guesses), error);
}
