/* What the crystal and the leakage share while they solve one stretch of a hold. */
#ifndef PANEL_SOLVER_STRETCH_H
#define PANEL_SOLVER_STRETCH_H

#include "solver/kernel/kernel.h"
#include "vector_math.h"

/* A copy of what the loops need, which the compiler can keep in registers. */
struct crystal {
    struct crystal_curve curve;
    float rest_pf, tilt_pf;
    struct strip_row *pixels;
};

static inline struct crystal crystal_of(const struct strip *strip, int32_t row)
{
    const struct constants *constants = strip->constants;

    return (struct crystal){constants->curve, constants->rest_pf, constants->tilt_pf,
                            &strip->rows[row]};
}

/* Ions drift to screen a lasting DC. What the crystal feels is the rest. */
static inline float felt_v(const struct strip *strip, float ion_v, int at)
{
    return sqrtf(most(strip->hold.square_v2[at] + ion_v * (ion_v - 2 * strip->hold.mean_v[at]), 0));
}

/* leakage.c. A step takes the shares `from` to `to` of the stretch. */
void KERNEL(leak_start)(struct strip *strip, const struct op_row *op,
                        const struct stretch *stretch);
void KERNEL(leak_step)(struct strip *strip, const struct op_row *op, const struct stretch *stretch,
                       float from, float to);
void KERNEL(leak_sum)(struct strip *strip, float share);
void KERNEL(leak_end)(struct strip *strip);

#endif
