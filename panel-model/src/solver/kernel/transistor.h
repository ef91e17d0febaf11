/* The transistor's law, in forms that vectorise. docs/solver.md has them. An end's overdrive is
 * the gate's voltage less the threshold and that end's voltage. */
#ifndef PANEL_SOLVER_TRANSISTOR_H
#define PANEL_SOLVER_TRANSISTOR_H

#include "solver/kernel/kernel.h"
#include "vector_math.h"

#define DEEPEST_KNEE 20.0F /* in units of w. The current is then 4e-18 of that at the threshold */

/* e^-|u / w|, from which F and its slope follow. */
static inline float knee_tail(float overdrive_v, float soft_v)
{
    return exp_minus(least(fabsf(overdrive_v) * (1 / soft_v), DEEPEST_KNEE));
}

/* ln(1 + tail) is twice the artanh of this. */
static inline float knee_ratio(float tail)
{
    return tail / (2 + tail);
}

/* F of an overdrive, given its knee_ratio. */
static inline float opening_v(float overdrive_v, float ratio, float soft_v)
{
    const float square = ratio * ratio;

    return most(overdrive_v, 0) + soft_v * (ratio * (2 + square * (0.66553F + square * 0.44343F)));
}

/* The inverse of F. */
static inline float overdrive_for(float open_v, float soft_v)
{
    const float knees = open_v * (1 / soft_v);
    const float opened = knees < 0.01F ? knees * (1 - knees / 2) : 1 - exp_minus(knees);

    return open_v + soft_v * 0.69314718F * log_two(most(opened, 1e-20F));
}

/* What lies between a transistor and the voltage that its line would have without it. */
struct line_load {
    float series_per_v; /* resistance, times K */
    float capacitance;  /* the pixel's over the line's */
};

enum conduct_option {
    CONDUCT_UNLOADED = 1 << 0, /* the line does not give way, and line_open_v is given */
    CONDUCT_DELAY = 1 << 1,    /* find the delay too */
};

/* conduction.c. Both work on strip->conduction. */
void KERNEL(conduct_far_above_threshold)(struct strip *strip);
void KERNEL(conduct)(struct strip *strip, uint32_t options);

/* The reverse current at an end that lies so far above the gate, less its threshold. */
static inline float reverse_ua(const struct transistor *law, float above_v)
{
    return law->reverse_ua *
           power_of_two(least(
               law->reverse_doublings_per_v * (above_v - law->threshold_v - REVERSE_RATED_V), 40));
}

/* How far a pixel moves while the reverse current at its far end stands still. That current alone
 * would move it by `fed_v`, and the one at its own end starts out `ratio` times as large. */
static inline float reverse_step_v(const struct transistor *law, float ratio, float fed_v)
{
    const float doublings = law->reverse_doublings_per_v * fed_v;
    const float constants = 0.69314718F * doublings;
    const float gone =
        constants < 0.01F ? constants * (1 - constants / 2) : 1 - power_of_two(-doublings);

    return log_two(most(1 + (ratio - 1) * gone, 1e-12F)) * (-1 / law->reverse_doublings_per_v);
}

/* How a line gives way to a current that is drawn from it for a time. */
struct line_give {
    float mean_share, end_share; /* of the charge over its capacitance, by which it is down */
    struct line_load load;
};

/* A line that recovers within the time acts as a resistance, and a floating one as a capacitance.
 * `pixel_share` is the pixel's capacitance over the line's, and `mean_share` is
 * mean_rise(line_constants). */
static inline struct line_give line_give(float line_constants, float mean_share, float pixel_share,
                                         float reach_per_v, float late)
{
    const float end_share = 1 - line_constants * mean_share;
    const float resistive = line_constants * mean_share;

    return (struct line_give){mean_share,
                              end_share,
                              {2 * reach_per_v * pixel_share * mean_share * resistive,
                               pixel_share * mean_share * end_share * 2 * (1 - late)}};
}

#endif
