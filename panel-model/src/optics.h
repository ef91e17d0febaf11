/* Liquid crystal and light, in forms that vectorise. */
#ifndef PANEL_OPTICS_H
#define PANEL_OPTICS_H

#include <stddef.h>

#include <tconsim/panel_optics.h>

/* Tilt runs from 0 at rest towards 1. */
struct crystal_curve {
    float threshold_v;
    float per_volt;    /* at 1 / per_volt above the threshold, the tilt settles at a half */
    float per_tilt;    /* the light stops changing at a tilt of 1 / per_tilt */
    float rest_light;  /* white for TN, black for the others */
    float light_swing; /* from there to the other end */
    const struct panel_light_curve *measured; /* replaces the last three; usually NULL */
};

/* level = light < toe_light ? light * toe_slope : scale * light^exponent - offset */
struct level_curve {
    float exponent, scale, offset, toe_light, toe_slope;
};

struct crystal_curve crystal_curve_of(const struct panel_crystal *crystal);
struct level_curve level_curve_of(const struct panel_target *target);

/* Shorter waves are retarded more, so each colour's curve bends a little differently. */
float crystal_colour_bend(unsigned colour);

/* Its square is the field's torque over the elastic one. It is never quite 0, which keeps the tilt
 * from going subnormal. */
static inline float crystal_field(const struct crystal_curve *curve, float volts)
{
    const float excess = (volts - curve->threshold_v) * curve->per_volt;

    return excess > 1e-5F ? excess : 1e-5F;
}

static inline float crystal_mode_light(const struct crystal_curve *curve, float bend, float tilt)
{
    const float reached = tilt * curve->per_tilt;
    const float straight = reached < 1 ? reached : 1;
    const float turn = straight + bend * straight * (1 - straight);

    return curve->rest_light + curve->light_swing * turn * turn * (3 - 2 * turn);
}

/* Every piece is added, whatever the tilt: a look-up would not vectorise. */
static inline float crystal_measured_light(const struct panel_light_curve *measured, float tilt)
{
    float light = measured->rest_light;

#pragma GCC unroll 24
    for (unsigned piece = 0; piece < PANEL_CURVE_PIECES; piece++) {
        const float from = measured->from_tilt[piece];
        const float to = measured->to_tilt[piece];
        const float begun = tilt > from ? tilt : from;

        light += measured->slope[piece] * ((begun < to ? begun : to) - from);
    }
    return light;
}

/* A copy of which the compiler knows that it is not a measured one. */
static inline struct crystal_curve crystal_mode_curve(struct crystal_curve curve)
{
    curve.measured = NULL;
    return curve;
}

static inline float crystal_light(const struct crystal_curve *curve, float bend, float tilt)
{
    return curve->measured ? crystal_measured_light(curve->measured, tilt)
                           : crystal_mode_light(curve, bend, tilt);
}

#endif
