/* The transistor's law, in forms that vectorise. docs/solver.md derives them. An end's overdrive is
 * the gate's voltage less the threshold and that end's voltage. */
#ifndef PANEL_KERNEL_TRANSISTOR_H
#define PANEL_KERNEL_TRANSISTOR_H

#include "kernel/kernel.h"
#include "kernel/vector_math.h"

#define REVERSE_RATED_V 15.0F
#define DEEPEST_KNEE 20.0F /* in units of w. The current is then 4e-18 of that at the threshold */

struct channel_end {
    float open_v; /* F of the overdrive */
    float slope;  /* of F */
};

/* Without `soft`, the knee at the threshold is taken as sharp. */
ALWAYS_INLINE struct channel_end channel_end(float overdrive_v, float soft_v, const bool soft)
{
    if (!soft) {
        return (struct channel_end){most(overdrive_v, 0), overdrive_v > 0 ? 1.0F : 0.0F};
    }
    const float tail = exp_minus(least(fabsf(overdrive_v) * (1 / soft_v), DEEPEST_KNEE));
    const float ratio = tail / (2 + tail); /* ln(1 + tail) is twice its artanh */
    const float square = ratio * ratio;
    const float knee = ratio * (2 + square * (0.66553F + square * 0.44343F));

    return (struct channel_end){most(overdrive_v, 0) + soft_v * knee,
                                (overdrive_v > 0 ? 1 : tail) / (1 + tail)};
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

struct conduction {
    float moved_v;
    float constants; /* the time over the pixel's time constant */
};

/* How far a pixel moves while its gate and line stand still. `reach_per_v` is K t / 2 C. This is
 * the exact solution of the square law, and never takes the pixel past its line. */
ALWAYS_INLINE struct conduction conduct(float reach_per_v, float pixel_overdrive_v,
                                        float line_overdrive_v, struct line_load load, float soft_v,
                                        const bool careful)
{
    const struct channel_end pixel = channel_end(pixel_overdrive_v, soft_v, careful);
    const float line_v = channel_end(line_overdrive_v, soft_v, careful).open_v;
    const float sum_v = pixel.open_v + line_v;
    const float drive_v2 = (pixel.open_v - line_v) * sum_v;
    float resisted = 1 + load.series_per_v * line_v;
    float slope = 1;

    if (careful) {
        const float squared =
            resisted * resisted + load.series_per_v * load.series_per_v * drive_v2;

        resisted = 0.5F * (resisted + sqrtf(most(squared, 0)));
        slope = most(pixel.slope,
                     (line_v - pixel.open_v) / most(line_overdrive_v - pixel_overdrive_v, 1e-3F));
    }
    const float reach = reach_per_v / resisted;
    const float y = least(reach * slope * line_v, 30);
    const float series = 1 + y * (1 + y * (2 / 3.0F + y * (1 / 3.0F + y * (2 / 15.0F))));
    const float gain = reach * series; /* 2 y series stands for e^2y - 1 */

    return (struct conduction){gain * drive_v2 /
                                   (1 + gain * (slope * sum_v + 2 * line_v * load.capacitance)),
                               reach * slope * sum_v};
}

/* The reverse current at an end that lies so far above the gate, less its threshold. */
static inline float reverse_ua(const struct transistor *law, float above_v)
{
    return law->reverse_ua *
           power_of_two(least(
               law->reverse_doublings_per_v * (above_v - law->threshold_v - REVERSE_RATED_V), 40));
}

/* How a line gives way to a current that is drawn from it for a time. */
struct line_give {
    float mean_share, end_share; /* of the charge over its capacitance, by which it is down */
    struct line_load load;
};

/* A line that recovers within the time acts as a resistance, and a floating one as a capacitance.
 * `pixel_share` is the pixel's capacitance over the line's. */
static inline struct line_give line_give(float line_constants, float pixel_share, float reach_per_v,
                                         float late)
{
    const float mean_share = mean_rise(line_constants);
    const float end_share = 1 - line_constants * mean_share;
    const float resistive = line_constants * mean_share;

    return (struct line_give){mean_share,
                              end_share,
                              {2 * reach_per_v * pixel_share * mean_share * resistive,
                               pixel_share * mean_share * end_share * 2 * (1 - late)}};
}

#endif
