/* What the crystal and the leakage share while they solve one stretch of a hold. */
#ifndef PANEL_SOLVER_STRETCH_H
#define PANEL_SOLVER_STRETCH_H

#include "solver/kernel/kernel.h"
#include "vector_math.h"

/* A copy of what the loops need, which the compiler can keep in registers. */
struct crystal {
    struct crystal_curve curve;
    float rest_size, tilt_size; /* as shares of the usual capacitance */
    struct strip_row *pixels;
};

static inline struct crystal crystal_of(const struct strip *strip, int32_t row)
{
    const struct constants *constants = strip->constants;

    return (struct crystal){constants->curve, constants->rest_pf / constants->usual_pf,
                            constants->tilt_pf / constants->usual_pf, &strip->rows[row]};
}

static inline float size_at(const struct crystal *crystal, float tilt)
{
    return crystal->rest_size + crystal->tilt_size * tilt;
}

/* The RMS of a stretch's charge, less a part that stands throughout. */
static inline float rms_less_v(const struct strip *strip, float part_v, int at)
{
    return sqrtf(
        most(strip->stretch.square_v2[at] + part_v * (part_v - 2 * strip->stretch.mean_v[at]), 0));
}

/* Finds the steady charge that would give the stretch's torque. Ions drift to screen a lasting DC,
 * and the crystal feels the rest. A ripple is taken as two levels, one each side of the mean. */
ALWAYS_INLINE void find_felt_by(struct strip *strip, const struct crystal crystal,
                                const float *leaked_v, const bool is_uneven)
{
    EACH_COLUMN (at, strip) {
        const float size = strip->turning.start_size[at];
        const float mean_v = strip->stretch.mean_v[at];
        const float screened_v = crystal.pixels->ion_v[at] * size - leaked_v[at];
        const float rms_v = rms_less_v(strip, screened_v, at);

        if (is_uneven) {
            const float threshold_v = crystal.curve.threshold_v * size;
            const float felt_v = mean_v - screened_v;
            const float ripple_v = sqrtf(most(strip->stretch.square_v2[at] - mean_v * mean_v, 0));
            const float above_v = most(fabsf(felt_v + ripple_v) - threshold_v, 0);
            const float below_v = most(fabsf(felt_v - ripple_v) - threshold_v, 0);
            const float excess_v = sqrtf(0.5F * (above_v * above_v + below_v * below_v));

            strip->turning.felt_v[at] = excess_v > 0 ? threshold_v + excess_v : rms_v;
        } else {
            strip->turning.felt_v[at] = rms_v;
        }
    }
}

static inline void find_felt(struct strip *strip, const struct crystal crystal,
                             const float *leaked_v, bool is_uneven)
{
    if (is_uneven) {
        find_felt_by(strip, crystal, leaked_v, true);
    } else {
        find_felt_by(strip, crystal, leaked_v, false);
    }
}

/* leakage.c. A step takes the shares `from` to `to` of the stretch. */
void KERNEL(leak_start)(struct strip *strip, const struct op_row *op,
                        const struct stretch *stretch);
void KERNEL(leak_step)(struct strip *strip, const struct op_row *op, const struct stretch *stretch,
                       float from, float to);
void KERNEL(leak_sum)(struct strip *strip, float from, float to);
void KERNEL(leak_end)(struct strip *strip);

#endif
