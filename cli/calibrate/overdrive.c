/* Each band of rows rests at one of the table's levels, then shows a ramp for a single frame. That
 * gives the light that one frame of any level reaches from there. The table is its inverse. */
#include <math.h>

#include "calibrate/calibrate.h"
#include "calibrate/exposure.h"

#define POINTS TCON_OVERDRIVE_POINTS

/* Mean light by input level in some rows; NaN for a level that the ramp skips. */
static void light_by_level(const struct exposure *exposure, size_t first_row, size_t end_row,
                           double light[256])
{
    double counts[256] = {0};
    memset(light, 0, 256 * sizeof *light);
    for (size_t at = first_row * exposure->columns; at < end_row * exposure->columns; at++) {
        light[exposure->input[at]] += exposure->light[at];
        counts[exposure->input[at]]++;
    }
    for (unsigned level = 0; level < 256; level++) {
        light[level] = counts[level] > 0 ? light[level] / counts[level] : NAN;
    }
}

static void bridge_gaps(double light[256])
{
    for (unsigned known = 0, level = 1; level < 256; level++) {
        if (!isnan(light[level])) {
            for (unsigned gap = known + 1; gap < level; gap++) {
                light[gap] =
                    light[known] + (light[level] - light[known]) * (gap - known) / (level - known);
            }
            known = level;
        }
    }
}

/* Returns the level to send: the first one beyond the wanted level whose light reaches the target
 * within one frame. */
static uint8_t level_to_send(const double reached[256], double wanted_light, int from, int to)
{
    int way = to > from ? 1 : -1;
    int level = to;
    while (from != to && level > 0 && level < 255 &&
           way * (wanted_light - (reached[level] + reached[level + way]) / 2) > 0) {
        level += way;
    }
    return (uint8_t)level;
}

static void fill_table(const struct exposure *at_rest, const struct exposure *moving,
                       struct tcon_config *config)
{
    double settled[256];
    double reached[256];
    light_by_level(at_rest, 0, at_rest->rows, settled);
    bridge_gaps(settled);
    for (size_t from = 0; from < POINTS; from++) {
        light_by_level(moving, (from * moving->rows + POINTS - 1) / POINTS,
                       ((from + 1) * moving->rows + POINTS - 1) / POINTS, reached);
        bridge_gaps(reached);
        for (int to = 0; to < (int)POINTS; to++) {
            int level = MIN(16 * to, 255);
            config->overdrive_levels[from][to] =
                level_to_send(reached, settled[level], MIN(16 * (int)from, 255), level);
        }
    }
}

bool calibrate_overdrive(struct scenario *scenario, GError **error)
{
    uint32_t settling = exposure_settling_frames(&scenario->setup);
    struct exposure at_rest = {0};
    struct exposure moving = {0};
    bool taken = exposure_take(scenario, "ramp", 0, settling + 2, 2, &at_rest, error) &&
                 exposure_take(scenario, "transitions", settling, settling + 1, 1, &moving, error);
    if (taken) {
        fill_table(&at_rest, &moving, &scenario->config);
    }
    exposure_clear(&at_rest);
    exposure_clear(&moving);
    return taken;
}
