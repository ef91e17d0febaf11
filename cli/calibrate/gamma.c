/* Starts from the data-sheet tables and shows a ramp. What is left of the gray error moves both
 * polarities alike, and what is left of the DC moves them apart. Both corrections are smooth
 * curves through a few knots, so that they do not pick up the pattern of the columns. */
#include <math.h>
#include <tconsim/panel_optics.h>

#include "calibrate/calibrate.h"
#include "calibrate/exposure.h"
#include "scenario/ladder.h"
#include "scenario/tables.h"

#define ROUNDS 4
#define DITHER_CYCLE_FRAMES 8U
#define KNOT_LEVELS 16
#define KNOTS (256 / KNOT_LEVELS + 1)
#define DARKEST_MEASURED_LEVEL 16 /* below it the panel's black, not the table, sets the light */

struct corrections {
    double shift_levels[3][KNOTS]; /* by colour */
    double offset_v[KNOTS];
};

struct level_sums {
    double count, light, dc_v;
};

static double between_knots(const double *values, unsigned level)
{
    unsigned knot = level / KNOT_LEVELS;
    return values[knot] + (values[knot + 1] - values[knot]) * (level % KNOT_LEVELS) / KNOT_LEVELS;
}

static double nominal_code(const uint16_t *table, double level)
{
    double bounded = CLAMP(level, 0, 255);
    unsigned below = MIN((unsigned)bounded, 254);
    return (table[below] + (table[below + 1] - table[below]) * (bounded - below)) / 256;
}

static double volts_alone(const void *context, double volts)
{
    (void)context;
    return volts;
}

static void fill_tables(const struct tcon_config *nominal, const struct corrections *corrections,
                        struct scenario *scenario)
{
    struct tcon_config *config = &scenario->config;
    for (unsigned cell = 0; cell < 3 * 2 * 256; cell++) {
        unsigned colour = cell / 512;
        unsigned polarity = cell / 256 % 2;
        unsigned level = cell % 256;
        double code = nominal_code(nominal->gamma[colour][polarity],
                                   level + between_knots(corrections->shift_levels[colour], level));
        double offset_v = between_knots(corrections->offset_v, level);
        const struct ladder ladder = {&scenario->setup.driver, config, polarity};
        double volts = ladder_volts(&ladder, code) + (polarity ? -offset_v : offset_v);
        config->gamma[colour][polarity][level] =
            (uint16_t)lround(256 * ladder_search(&ladder, volts_alone, NULL, volts).low);
    }
}

static void correct_knot(struct level_sums sums[3][256], const struct panel_target *target,
                         int knot, struct corrections *corrections)
{
    for (unsigned colour = 0; colour < 3; colour++) {
        struct level_sums near = {0};
        double error_levels = 0;
        for (int level = DARKEST_MEASURED_LEVEL; level < 256; level++) {
            const struct level_sums *sum = &sums[colour][level];
            /* The darkest knot has no levels of its own, and follows the next. */
            double weight = 1 - fabs((double)level / KNOT_LEVELS - MAX(knot, 1));
            if (weight > 0 && sum->count > 0) {
                near.count += weight;
                near.dc_v += weight * sum->dc_v / sum->count;
                error_levels +=
                    weight * (panel_target_level(target, sum->light / sum->count) - level);
            }
        }
        if (near.count > 0) {
            corrections->shift_levels[colour][knot] -= error_levels / near.count;
            corrections->offset_v[knot] -= near.dc_v / near.count / 3;
        }
    }
}

static void correct(const struct exposure *exposure, const struct panel_target *target,
                    struct corrections *corrections)
{
    struct level_sums sums[3][256] = {0};
    for (size_t at = 0; at < exposure->columns * exposure->rows; at++) {
        struct level_sums *sum = &sums[at % 3][exposure->input[at]];
        sum->count++;
        sum->light += exposure->light[at];
        sum->dc_v += exposure->dc_v[at];
    }
    for (int knot = 0; knot < KNOTS; knot++) {
        correct_knot(sums, target, knot, corrections);
    }
}

bool calibrate_gamma(struct scenario *scenario, double *error_steps, GError **error)
{
    uint32_t frames = exposure_settling_frames(&scenario->setup) + DITHER_CYCLE_FRAMES;
    struct tcon_config nominal = scenario->config;
    struct corrections corrections = {0};
    bool taken = true;
    gamma_tables_fill_nominal(&scenario->setup, &nominal);
    for (int round = 0; taken && round < ROUNDS; round++) {
        struct exposure exposure;
        fill_tables(&nominal, &corrections, scenario);
        taken = exposure_take(scenario, "ramp", 0, frames, DITHER_CYCLE_FRAMES, &exposure, error);
        if (taken) {
            correct(&exposure, &scenario->setup.meter.target, &corrections);
            *error_steps = exposure.gray_error_steps;
        }
        exposure_clear(&exposure);
    }
    return taken;
}
