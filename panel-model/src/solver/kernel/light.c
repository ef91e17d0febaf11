/* The meter's share of a row: its light at the end of a hold, against the input's. */
#include <string.h>

#include "solver/kernel/avx512.h"
#include "solver/kernel/kernel.h"
#include "vector_math.h"

/* No supply of a panel comes near this. */
#define HIGHEST_V 150.0F
/* An RMS is never below its mean. The solver may miss that by its own error in a fault. */
#define RMS_SLACK_V 0.05F

static void look_up_expected(struct strip *strip, const uint8_t *input)
{
    const float *level_light = strip->constants->level_light;
    float *expected = strip->measuring.expected + strip->own_first;
    const int32_t count = strip->own_count;
    int32_t at = 0;

#ifdef __AVX512F__
    for (; at + STRIP_PAD <= count; at += STRIP_PAD) {
        _mm512_storeu_ps(expected + at, look_up_bytes(level_light, input + at));
    }
#endif
#pragma GCC unroll 8
    for (; at < count; at++) {
        expected[at] = level_light[input[at]];
    }
}

static inline __attribute__((always_inline)) void
compare_by_curve(struct strip *strip, int32_t index, const struct hold_end *hold, const float *tilt,
                 const struct crystal_curve curve)
{
    const float in_window = hold->flags & HOLD_IN_WINDOW ? 1.0F : 0.0F;
    const float backlight = hold->backlight;
    const float per_full_light = 1 / hold->full_light;
    const float row = (float)index;
    struct strip_totals *totals = &strip->totals;

    EACH_COLUMN (at, strip) {
        const float light = backlight * crystal_light(&curve, strip->colour_bend[at], tilt[at]);
        const float expected = strip->measuring.expected[at];
        const float error = fabsf(light * per_full_light - expected);
        const float worst_row = totals->worst_row[at];

        strip->measuring.light[at] = light;
        totals->error_squares[at] += error * error;
        totals->worst_row[at] = error > totals->worst_error[at] ? row : worst_row;
        totals->worst_error[at] = most(error, totals->worst_error[at]);
        totals->window_light[at] += light * in_window;
        totals->window_expected[at] += expected * in_window;
    }
}

/* The loop is compiled for each kind of curve, so that it has no branch. */
static void compare_light(struct strip *strip, int32_t index, const struct hold_end *hold,
                          const float *tilt)
{
    const struct crystal_curve curve = strip->constants->curve;

    if (curve.measured) {
        compare_by_curve(strip, index, hold, tilt, curve);
    } else {
        compare_by_curve(strip, index, hold, tilt, crystal_mode_curve(curve));
    }
}

/* A level is then within 0.04 of the exact one, before it is rounded. */
static void draw_row(struct strip *strip, uint8_t *picture)
{
    const struct level_curve curve = strip->constants->levels;
    float *powers = strip->measuring.power;
    alignas(64) int32_t levels[STRIP_COLUMNS];
    const int32_t *own = levels + strip->own_first;
    const int32_t count = strip->own_count;

    EACH_COLUMN (at, strip) { /* two short loops overlap better than one long one */
        powers[at] = curve.exponent * quick_log_two(most(strip->measuring.light[at], 1e-12F));
    }
    EACH_COLUMN (at, strip) {
        const float light = strip->measuring.light[at];
        const float curved = curve.scale * quick_power_of_two(powers[at]) - curve.offset;
        const float toe = light * curve.toe_slope;

        levels[at] = (int32_t)least((light < curve.toe_light ? toe : curved) + 0.5F, 255);
    }
#pragma omp simd
    for (int32_t at = 0; at < count; at++) {
        picture[at] = (uint8_t)own[at]; // NOLINT(clang-analyzer-core.uninitialized.Assign)
    }
}

static void average_dc(struct strip *strip, int32_t index, const struct hold_end *hold)
{
    const float kept = hold->flags & HOLD_FIRST_OF_AVERAGE ? 0.0F : 1.0F;
    const float dc_weight = hold->dc_weight;
    const float dc_scale = hold->dc_scale;
    struct strip_row *pixels = &strip->rows[index];

    EACH_COLUMN (at, strip) {
        const float dc_sum_v = pixels->dc_sum_v[at] * kept + strip->hold.mean_v[at] * dc_weight;
        const float lesser_v = most(fabsf(strip->hold.mean_v[at]) - RMS_SLACK_V, 0);
        const float square_v2 = strip->hold.square_v2[at];
        /* What is not a number fails every comparison. */
        const int is_physical = (square_v2 >= lesser_v * lesser_v) &
                                (square_v2 < HIGHEST_V * HIGHEST_V) & (dc_sum_v == dc_sum_v);

        strip->totals.unphysical_holds[at] += is_physical ? 0.0F : 1.0F;
        pixels->dc_sum_v[at] = dc_sum_v;
        strip->totals.dc_most_v[at] = most(strip->totals.dc_most_v[at], fabsf(dc_sum_v) * dc_scale);
    }
}

/* The averages allow for the backlight, as the error does. */
static void average_light(struct strip *strip, int32_t index, const struct hold_end *hold)
{
    const float kept = hold->flags & HOLD_FIRST_OF_AVERAGE ? 0.0F : 1.0F;
    const float unset = 2 * (1 - kept); /* above any light */
    const float per_full_light = 1 / hold->full_light;
    struct strip_row *pixels = &strip->rows[index];

    EACH_COLUMN (at, strip) {
        const float light = strip->measuring.light[at] * per_full_light;

        pixels->light_sum[at] = pixels->light_sum[at] * kept + light;
        pixels->light_least[at] = least(pixels->light_least[at] + unset, light);
        pixels->light_most[at] = most(pixels->light_most[at] * kept, light);
    }
}

static void record_volts(const struct strip *strip, float *mean_v, float *rms_v)
{
    for (int32_t at = 0; at < strip->own_count; at++) {
        mean_v[at] = strip->hold.mean_v[strip->own_first + at];
        rms_v[at] = sqrtf(strip->hold.square_v2[strip->own_first + at]);
    }
}

void KERNEL(light_measure)(struct strip *strip, int32_t index, const struct hold_end *hold,
                           const float *tilt)
{
    const int32_t column = strip->first_column + strip->own_first;

    look_up_expected(strip, hold->input + column);
    prefetch_rows(strip);
    compare_light(strip, index, hold, tilt);
    if (hold->flags & HOLD_AVERAGED) {
        draw_row(strip, hold->picture + column);
        prefetch_rows(strip);
        average_dc(strip, index, hold);
        if (hold->flags & HOLD_IN_LAST_AVERAGE) {
            average_light(strip, index, hold);
        }
        if (hold->tilt) {
            memcpy(hold->tilt + column, tilt + strip->own_first,
                   (size_t)strip->own_count * sizeof *hold->tilt);
        }
        if (hold->mean_v) {
            record_volts(strip, hold->mean_v + column, hold->rms_v + column);
        }
    }
}
