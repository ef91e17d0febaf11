#include "scenario/light_curve.h"

#include <math.h>
#include <tconsim/panel_optics.h>

#include "scenario/parsers.h"

#define CURVE_KEY "crystal.curve"
#define SAMPLES 1024U
#define FIRST_CHANGE 0.001 /* of white: the crystal has begun to tilt */
#define NOTABLE_MISFIT 0.01
#define DARKEST_WEIGHED 1e-3

struct sample {
    double tilt, light;
    bool is_knot;
};

/* Its 90, 50, 10 and 1 % points lie between those of the two cells in docs/data-sheets.md. */
static GArray *typical_tn(void)
{
    GArray *points = g_array_new(false, false, sizeof(struct curve_point));
    for (int step = 20; step <= 140; step++) {
        const double volts = 0.05 * step;
        const struct curve_point point = {volts, 1 / (1 + pow(volts / 2, 8.5))};
        g_array_append_val(points, point);
    }
    return points;
}

static struct curve_point *point_at(const GArray *points, unsigned index)
{
    return &g_array_index(points, struct curve_point, index);
}

static unsigned brightest(const GArray *points)
{
    unsigned best = 0;
    for (unsigned index = 1; index < points->len; index++) {
        best = point_at(points, index)->light > point_at(points, best)->light ? index : best;
    }
    return best;
}

bool parse_curve(struct scenario *scenario, const struct setting *setting, GError **error)
{
    g_autofree char *path = setting_path(setting);
    GArray *points = scenario->sheet.curve =
        g_ascii_strcasecmp(setting->text, TYPICAL_TN) == 0 ? typical_tn() : curve_read(path, error);
    if (!points) {
        return false;
    }
    const double white = point_at(points, brightest(points))->light;
    if (!(white > 0)) {
        return fail(error, STATUS_BAD_INPUT, "no point has any light");
    }
    for (unsigned index = 0; index < points->len; index++) {
        point_at(points, index)->light /= white;
    }
    return (fabs(point_at(points, 0)->light - point_at(points, points->len - 1)->light) >= 0.5 &&
            point_at(points, points->len - 1)->volts >= point_at(points, 0)->volts + 0.5) ||
           fail(error, STATUS_BAD_INPUT,
                "from its lowest voltage to its highest, at least 0.5V away, the light must change "
                "by half of white or more; is the voltage the first column?");
}

/* Light never rises on the way from the brightest point to the dark end, and stays white on the
 * other side. The ladder can only be searched if that is so. */
static void make_monotonic(GArray *points, bool falls, double black)
{
    const unsigned peak = brightest(points);
    double light = 1;
    for (unsigned step = 0; step < points->len; step++) {
        const unsigned index = falls ? step : points->len - 1 - step;
        if (falls ? index > peak : index < peak) {
            light = CLAMP(point_at(points, index)->light, black, light);
        }
        point_at(points, index)->light = light;
    }
}

static double light_between(const GArray *points, double volts)
{
    unsigned above = 0;
    while (above + 1 < points->len && point_at(points, above)->volts < volts) {
        above++;
    }
    const struct curve_point *high = point_at(points, above);
    if (above == 0 || high->volts <= volts) {
        return high->light;
    }
    const struct curve_point *low = high - 1;
    return low->light +
           (high->light - low->light) * (volts - low->volts) / (high->volts - low->volts);
}

/* No light changes below the threshold, so it must not lie above the curve's first change. */
static double threshold_v(const GArray *points, const struct panel_crystal *crystal)
{
    unsigned still = 0;
    while (fabs(point_at(points, still + 1)->light - point_at(points, 0)->light) < FIRST_CHANGE) {
        still++;
    }
    return fmin(point_at(points, still)->volts, panel_crystal_threshold_v(crystal));
}

static unsigned next_knot(const struct sample *samples, unsigned knot)
{
    while (!samples[++knot].is_knot) {
    }
    return knot;
}

static double slope_between(const struct sample *from, const struct sample *to)
{
    return to->tilt > from->tilt ? (to->light - from->light) / (to->tilt - from->tilt) : 0;
}

/* Errors in dark grays are more visible than in light ones, so they get more weight. */
static unsigned worst_sample(const struct sample *samples)
{
    unsigned worst = 0;
    double worst_error = 0;
    for (unsigned from = 0, to = 0; from + 1 < SAMPLES; from = to) {
        to = next_knot(samples, from);
        const double slope = slope_between(&samples[from], &samples[to]);
        for (unsigned at = from + 1; at < to; at++) {
            const double drawn =
                samples[from].light + slope * (samples[at].tilt - samples[from].tilt);
            const double error =
                fabs(drawn - samples[at].light) / sqrt(samples[at].light + DARKEST_WEIGHED);
            worst = error > worst_error ? at : worst;
            worst_error = fmax(error, worst_error);
        }
    }
    return worst;
}

static void lay_pieces(const GArray *points, struct panel_crystal *crystal)
{
    struct panel_light_curve *measured = &crystal->measured;
    struct sample samples[SAMPLES];
    const double first_v = threshold_v(points, crystal);
    const double span_v = point_at(points, points->len - 1)->volts - first_v;
    *measured = (struct panel_light_curve){.piece_count = 1, .threshold_v = (float)first_v};
    for (unsigned at = 0; at < SAMPLES; at++) {
        const double volts = first_v + span_v * at / (SAMPLES - 1);
        samples[at] = (struct sample){panel_settled_tilt(crystal, volts),
                                      light_between(points, volts), at == 0 || at + 1 == SAMPLES};
    }
    for (unsigned piece = 1; piece < PANEL_CURVE_PIECES; piece++) {
        samples[worst_sample(samples)].is_knot = true;
    }
    measured->rest_light = (float)samples[0].light;
    for (unsigned from = 0, to = 0, piece = 0; from + 1 < SAMPLES; from = to, piece++) {
        to = next_knot(samples, from);
        measured->from_tilt[piece] = (float)samples[from].tilt;
        measured->to_tilt[piece] = (float)samples[to].tilt;
        measured->slope[piece] = (float)slope_between(&samples[from], &samples[to]);
        measured->piece_count = piece + 1;
    }
}

bool light_curve_fit(struct scenario *scenario, GError **error)
{
    struct panel_crystal *crystal = &scenario->setup.crystal;
    if (!scenario->sheet.curve) {
        return true;
    }
    g_autoptr(GArray) points = g_array_copy(scenario->sheet.curve);
    const bool falls = point_at(points, 0)->light > point_at(points, points->len - 1)->light;
    if (settings_is_special(scenario->settings, "crystal.mode")) {
        crystal->mode = falls ? PANEL_CRYSTAL_TN : PANEL_CRYSTAL_IPS;
    }
    if (falls != (crystal->mode == PANEL_CRYSTAL_TN)) {
        return settings_refuse(scenario->settings, CURVE_KEY " crystal.mode", error,
                               "crystal.curve gets %s with voltage, so crystal.mode must be %s",
                               falls ? "darker" : "brighter", falls ? "tn" : "ips or va");
    }
    make_monotonic(points, falls, 1 / crystal->contrast);
    lay_pieces(points, crystal);
    return true;
}

void light_curve_name_misfit(const struct scenario *scenario)
{
    const GArray *points = scenario->sheet.curve;
    struct curve_point worst = {0};
    for (unsigned index = 0; points && index < points->len; index++) {
        const struct curve_point *point = point_at(points, index);
        const double misfit =
            fabs(panel_settled_light(&scenario->setup.crystal, 1, point->volts) - point->light);
        worst = misfit > worst.light ? (struct curve_point){point->volts, misfit} : worst;
    }
    if (worst.light > NOTABLE_MISFIT) {
        notice("crystal.curve is missed by %.1f %% of white at %gV: the model's light goes one way "
               "with the voltage, and is never darker than crystal.contrast allows",
               100 * worst.light, worst.volts);
    }
}
