/* The transistor's law, in forms that vectorise. docs/solver.md derives them. An end's overdrive is
 * the gate's voltage less the threshold and that end's voltage. */
#ifndef PANEL_KERNEL_TRANSISTOR_H
#define PANEL_KERNEL_TRANSISTOR_H

#include "kernel/kernel.h"
#include "kernel/vector_math.h"

#define DEEPEST_KNEE 20.0F /* in units of w. The current is then 4e-18 of that at the threshold */

struct channel_end {
    float open_v; /* F of the overdrive */
    float slope;  /* of F */
};

static inline struct channel_end channel_end(float overdrive_v, float soft_v)
{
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
    float delay; /* the share of the time by which that comes late, in the mean */
};

/* By how much a resistance in series lowers the current. */
static inline float resistance_factor(float series_per_v, float line_open_v, float drive_v2)
{
    const float weak = 1 + series_per_v * line_open_v;

    return 0.5F * (weak + sqrtf(most(weak * weak + series_per_v * series_per_v * drive_v2, 0)));
}

/* The exact solution of the square law. `reach_per_v` is K t / 2 C, and `slope` is that of F. */
static inline float square_law_v(float reach_per_v, float pixel_open_v, float line_open_v,
                                 float slope, float capacitance)
{
    const float sum_v = pixel_open_v + line_open_v;
    const float y = least(reach_per_v * slope * line_open_v, 30);
    const float series = 1 + y * (1 + y * (2 / 3.0F + y * (1 / 3.0F + y * (2 / 15.0F))));
    const float gain = reach_per_v * series; /* 2 y series stands for e^2y - 1 */

    return gain * (pixel_open_v - line_open_v) * sum_v /
           (1 + gain * (slope * sum_v + 2 * line_open_v * capacitance));
}

/* How far a pixel moves while its gate and line stand still, with the gate well above both. */
static inline float conduct_wide_open(float reach_per_v, float pixel_overdrive_v,
                                      float line_overdrive_v, struct line_load load)
{
    const float line_v = most(line_overdrive_v, 0);

    return square_law_v(reach_per_v / (1 + load.series_per_v * line_v), most(pixel_overdrive_v, 0),
                        line_v, 1, load.capacitance);
}

/* The same for any voltages. It never takes the pixel past its line. A pixel that lies above the
 * knee first drains at a steady current, and only then slows down. */
ALWAYS_INLINE struct conduction conduct_from(float reach_per_v, float pixel_overdrive_v,
                                             float line_overdrive_v, float line_v,
                                             struct line_load load, const bool loaded, float soft_v)
{
    const float steady_v =
        reach_per_v * line_v * line_v / (loaded ? 1 + load.series_per_v * line_v : 1);
    const float to_knee_v =
        least(line_overdrive_v - 2 * soft_v, -0.5F * soft_v) - pixel_overdrive_v;
    const float drained_v = load.capacitance < 0.1F ? least(most(to_knee_v, 0), steady_v) : 0;
    const float steady_share = drained_v / most(steady_v, 1e-20F);
    const float overdrive_v = pixel_overdrive_v + drained_v;
    const struct channel_end pixel = channel_end(overdrive_v, soft_v);
    const float sum_v = pixel.open_v + line_v;
    const float slope =
        most(pixel.slope, (line_v - pixel.open_v) / most(line_overdrive_v - overdrive_v, 1e-3F));
    const float reach =
        reach_per_v * (1 - steady_share) /
        (loaded ? resistance_factor(load.series_per_v, line_v, (pixel.open_v - line_v) * sum_v)
                : 1);
    const float slowed_v = square_law_v(reach, pixel.open_v, line_v, slope, load.capacitance);
    const float slowed_delay =
        steady_share + (1 - steady_share) * late_share(reach * slope * sum_v);
    const float drained_share = drained_v / most(drained_v + fabsf(slowed_v), 1e-20F);

    return (struct conduction){slowed_v - drained_v,
                               slowed_delay + (0.5F * steady_share - slowed_delay) * drained_share};
}

ALWAYS_INLINE struct conduction conduct(float reach_per_v, float pixel_overdrive_v,
                                        float line_overdrive_v, struct line_load load, float soft_v)
{
    return conduct_from(reach_per_v, pixel_overdrive_v, line_overdrive_v,
                        channel_end(line_overdrive_v, soft_v).open_v, load, true, soft_v);
}

/* For a line that does not give way, and whose end of the channel is known. */
ALWAYS_INLINE struct conduction conduct_unloaded(float reach_per_v, float pixel_overdrive_v,
                                                 float line_overdrive_v, float line_open_v,
                                                 float soft_v)
{
    return conduct_from(reach_per_v, pixel_overdrive_v, line_overdrive_v, line_open_v,
                        (struct line_load){0, 0}, false, soft_v);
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
