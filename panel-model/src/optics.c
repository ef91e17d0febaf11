#include "optics.h"

#include <math.h>

#define SATURATION_V 4.6F

static float settled_tilt(const struct crystal_curve *curve, float volts)
{
    const float field = crystal_field(curve, volts);

    return field * field / (1 + field * field);
}

struct crystal_curve crystal_curve_of(const struct panel_crystal *crystal)
{
    static const struct crystal_curve by_mode[] = {
        [PANEL_CRYSTAL_TN] = {.threshold_v = 1.0F, .per_volt = 1 / 1.25F},
        [PANEL_CRYSTAL_IPS] = {.threshold_v = 1.2F, .per_volt = 1 / 2.0F},
        [PANEL_CRYSTAL_VA] = {.threshold_v = 2.2F, .per_volt = 1 / 1.2F},
    };
    const bool normally_white = crystal->mode == PANEL_CRYSTAL_TN;
    const float black = (float)(1 / crystal->contrast);
    struct crystal_curve curve = by_mode[crystal->mode];

    if (crystal->measured.piece_count > 0) {
        curve.measured = &crystal->measured;
        curve.threshold_v = crystal->measured.threshold_v;
    }
    curve.per_tilt = 1 / settled_tilt(&curve, SATURATION_V);
    curve.rest_light = normally_white ? 1 : black;
    curve.light_swing = normally_white ? black - 1 : 1 - black;
    return curve;
}

float crystal_colour_bend(unsigned colour)
{
    static const float bends[] = {-0.06F, 0, 0.08F};

    return bends[colour];
}

double panel_luminance_share(unsigned colour)
{
    static const double shares[] = {0.2126, 0.7152, 0.0722};

    return shares[colour];
}

double panel_settled_tilt(const struct panel_crystal *crystal, double volts)
{
    const struct crystal_curve curve = crystal_curve_of(crystal);

    return settled_tilt(&curve, (float)fabs(volts));
}

double panel_tilted_light(const struct panel_crystal *crystal, unsigned colour, double tilt)
{
    const struct crystal_curve curve = crystal_curve_of(crystal);

    return crystal_light(&curve, crystal_colour_bend(colour), (float)tilt);
}

double panel_settled_light(const struct panel_crystal *crystal, unsigned colour, double volts)
{
    return panel_tilted_light(crystal, colour, panel_settled_tilt(crystal, volts));
}

double panel_crystal_threshold_v(const struct panel_crystal *crystal)
{
    return crystal_curve_of(crystal).threshold_v;
}

double panel_crystal_half_tilt_v(const struct panel_crystal *crystal)
{
    return 1 / crystal_curve_of(crystal).per_volt;
}

struct level_curve level_curve_of(const struct panel_target *target)
{
    if (target->gamma == 0) { /* IEC 61966-2-1 */
        return (struct level_curve){1 / 2.4F, 255 * 1.055F, 255 * 0.055F, 0.0031308F, 255 * 12.92F};
    }
    return (struct level_curve){.exponent = (float)(1 / target->gamma), .scale = 255};
}

double panel_target_light(const struct panel_target *target, double level)
{
    const struct level_curve curve = level_curve_of(target);

    if (level < curve.toe_light * curve.toe_slope) {
        return level / curve.toe_slope;
    }
    return pow((level + curve.offset) / curve.scale, 1.0 / curve.exponent);
}

double panel_target_level(const struct panel_target *target, double light)
{
    const struct level_curve curve = level_curve_of(target);

    if (light < curve.toe_light) {
        return light * curve.toe_slope;
    }
    return curve.scale * pow(fmax(light, 0), curve.exponent) - curve.offset;
}
