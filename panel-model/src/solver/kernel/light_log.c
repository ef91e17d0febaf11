/* The light of the meter's spot from moment to moment. The crystal takes only a few steps in a
 * hold, so the tilt in between is filled in along the exponential that each step assumes. */
#include <string.h>

#include "solver/kernel/stretch.h"

/* A driven crystal turns up to ten times as fast as it relaxes. */
#define PIECES_IN_RELAX_TIME 32.0F
#define MOST_PIECES 16.0F    /* of one step; the light is a straight line over each */
#define LEAST_CONSTANTS 0.1F /* below which a step's exponential is as good as straight */
/* Keeps the last pieces' turns from going subnormal, which is slow. */
#define MOST_CONSTANTS 48.0F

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

/* Each column's tilt along the step that has just been taken, piece by piece. */
struct course {
    alignas(64) float tilt[STRIP_COLUMNS];
    float turn[STRIP_COLUMNS];  /* over the next piece */
    float ratio[STRIP_COLUMNS]; /* of one piece's turn to that of the one before */
};

static void plan_course(const struct strip *strip, int32_t row, float relax_times, int pieces,
                        struct course *course)
{
    const float *tilt = strip->rows[row].tilt;
    const float *earlier = strip->turning.earlier_tilt;
    const float share = 1 / (float)pieces;

#pragma omp simd
    for (int at = strip->spot_first; at < strip->spot_end; at++) {
        const float stiffness =
            0.5F * (strip->turning.earlier_stiffness[at] + strip->turning.stiffness[at]);
        const float constants =
            least(most(stiffness * relax_times, LEAST_CONSTANTS), MOST_CONSTANTS);
        const float ratio = exp_minus(constants * share);

        course->tilt[at] = earlier[at];
        course->turn[at] = (tilt[at] - earlier[at]) * (1 - ratio) / (1 - exp_minus(constants));
        course->ratio[at] = ratio;
    }
}

static float light_after_piece(const struct strip *strip, struct course *course)
{
#pragma omp simd
    for (int at = strip->spot_first; at < strip->spot_end; at++) {
        course->tilt[at] += course->turn[at];
        course->turn[at] *= course->ratio[at];
    }
    return light_of(strip, course->tilt);
}

static void draw_line(struct strip *strip, const struct op_row *op, const struct stretch *stretch,
                      struct light_trace from, struct light_trace to)
{
    double *page = strip->light_log[stretch->log_page];
    const float weight = spot_weight(&strip->constants->spot.down, (uint32_t)op->index);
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

    memcpy(strip->turning.earlier_tilt + first, strip->rows[row].tilt + first, bytes);
    memcpy(strip->turning.earlier_stiffness + first, strip->turning.stiffness + first, bytes);
}

/* The crystal has turned a little already, while the row's gate was on. */
struct light_trace KERNEL(log_start)(struct strip *strip, const struct op_row *op,
                                     const struct stretch *stretch)
{
    const struct light_trace since = {stretch->log_since, strip->logged_light[op->index]};
    const struct light_trace start = {stretch->log_start,
                                      light_of(strip, strip->rows[op->index].tilt)};

    draw_line(strip, op, stretch, since, start);
    remember_step_start(strip, op->index);
    return start;
}

void KERNEL(log_step)(struct strip *strip, const struct op_row *op, const struct stretch *stretch,
                      struct light_trace *trace, float along, float relax_times)
{
    const float start = trace->place;
    const float end = along < 1
                          ? stretch->log_start + (stretch->log_end - stretch->log_start) * along
                          : stretch->log_end;
    const int pieces = (int)ceilf(least(PIECES_IN_RELAX_TIME * relax_times, MOST_PIECES));
    struct course course;

    if (pieces > 1) {
        plan_course(strip, op->index, relax_times, pieces, &course);
    }
    for (int piece = 1; piece < pieces; piece++) {
        const float passed = (float)piece / (float)pieces;
        const struct light_trace next = {start + (end - start) * passed,
                                         light_after_piece(strip, &course)};

        draw_line(strip, op, stretch, *trace, next);
        *trace = next;
    }
    const struct light_trace last = {end, light_of(strip, strip->rows[op->index].tilt)};

    draw_line(strip, op, stretch, *trace, last);
    *trace = last;
    strip->logged_light[op->index] = last.light;
    remember_step_start(strip, op->index);
}

void KERNEL(log_steady)(struct strip *strip, const struct op_row *op, const struct stretch *stretch)
{
    const float light = light_of(strip, strip->rows[op->index].tilt);

    draw_line(strip, op, stretch, (struct light_trace){stretch->log_since, light},
              (struct light_trace){stretch->log_end, light});
}
