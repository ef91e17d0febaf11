/* The light of the meter's spot from moment to moment. The crystal takes only a few steps in a
 * hold, so the tilt in between is filled in along the exponential that each step assumes. */
#include <string.h>

#include "kernel/stretch.h"

#define PIECES_IN_RELAX_TIME                                                                       \
    32.0F                    /* a driven crystal turns up to ten times as fast as it relaxes */
#define MOST_PIECES 8.0F     /* of one step; the light is a straight line over each */
#define LEAST_CONSTANTS 0.1F /* below which a step's exponential is as good as straight */

/* Summed in lanes of a fixed width, so that every instruction set adds in the same order. */
ALWAYS_INLINE float sum_by_curve(const struct strip *strip, const float *tilt,
                                 const struct crystal_curve curve)
{
    float lanes[STRIP_PAD] = {0};
    float sum = 0;

    for (int first = strip->spot_first; first < strip->spot_end; first += STRIP_PAD) {
#pragma omp simd
        for (int lane = 0; lane < STRIP_PAD; lane++) {
            lanes[lane] +=
                strip->spot_weight[first + lane] *
                crystal_light(&curve, strip->colour_bend[first + lane], tilt[first + lane]);
        }
    }
    for (int lane = 0; lane < STRIP_PAD; lane++) {
        sum += lanes[lane];
    }
    return sum;
}

static float light_of(const struct strip *strip, const float *tilt)
{
    const struct crystal_curve curve = strip->constants->curve;

    return curve.measured ? sum_by_curve(strip, tilt, curve)
                          : sum_by_curve(strip, tilt, crystal_mode_curve(curve));
}

/* The light at the share `passed` of the step that has just been taken. */
static float light_within_step(const struct strip *strip, int32_t row, float passed,
                               float relax_times)
{
    const float *tilt = strip->rows[row].tilt;
    const float *earlier = strip->scratch[EARLIER_TILT];
    alignas(64) float between[STRIP_COLUMNS];

#pragma omp simd
    for (int at = strip->spot_first; at < strip->spot_end; at++) {
        const float stiffness =
            0.5F * (strip->scratch[EARLIER_STIFFNESS][at] + strip->scratch[STIFFNESS][at]);
        const float constants = most(stiffness * relax_times, LEAST_CONSTANTS);
        const float done = (1 - exp_minus(constants * passed)) / (1 - exp_minus(constants));

        between[at] = earlier[at] + (tilt[at] - earlier[at]) * done;
    }
    return light_of(strip, between);
}

static void draw_line(struct strip *strip, const struct op_row *op, struct light_trace from,
                      struct light_trace to)
{
    double *page = strip->light_log[op->stretch.log_page];
    const float weight = spot_weight(&strip->constants->spot.down, (uint32_t)op->row);
    const float slope = (to.light - from.light) / most(to.place - from.place, 1e-6F);
    const int past = (int)ceilf(least(to.place, PANEL_LIGHT_SAMPLES));

    for (int sample = (int)ceilf(least(most(from.place, 0), PANEL_LIGHT_SAMPLES)); sample < past;
         sample++) {
        page[sample] += weight * (from.light + slope * ((float)sample - from.place));
    }
}

static void remember_step_start(struct strip *strip, int32_t row)
{
    const int first = strip->spot_first;
    const size_t bytes = (size_t)(strip->spot_end - first) * sizeof(float);

    memcpy(strip->scratch[EARLIER_TILT] + first, strip->rows[row].tilt + first, bytes);
    memcpy(strip->scratch[EARLIER_STIFFNESS] + first, strip->scratch[STIFFNESS] + first, bytes);
}

struct light_trace KERNEL(log_start)(struct strip *strip, const struct op_row *op)
{
    remember_step_start(strip, op->row);
    return (struct light_trace){op->stretch.log_start, light_of(strip, strip->rows[op->row].tilt)};
}

void KERNEL(log_step)(struct strip *strip, const struct op_row *op, struct light_trace *trace,
                      float along, float relax_times)
{
    const struct stretch *stretch = &op->stretch;
    const float start = trace->place;
    const float end = along < 1
                          ? stretch->log_start + (stretch->log_end - stretch->log_start) * along
                          : stretch->log_end;
    const int pieces = (int)ceilf(least(PIECES_IN_RELAX_TIME * relax_times, MOST_PIECES));

    for (int piece = 1; piece < pieces; piece++) {
        const float passed = (float)piece / (float)pieces;
        const struct light_trace next = {start + (end - start) * passed,
                                         light_within_step(strip, op->row, passed, relax_times)};

        draw_line(strip, op, *trace, next);
        *trace = next;
    }
    const struct light_trace last = {end, light_of(strip, strip->rows[op->row].tilt)};

    draw_line(strip, op, *trace, last);
    *trace = last;
    remember_step_start(strip, op->row);
}

void KERNEL(log_steady)(struct strip *strip, const struct op_row *op)
{
    const float light = light_of(strip, strip->rows[op->row].tilt);

    draw_line(strip, op, (struct light_trace){op->stretch.log_start, light},
              (struct light_trace){op->stretch.log_end, light});
}
