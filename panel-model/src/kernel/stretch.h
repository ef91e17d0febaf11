/* What the crystal and the leakage share while they solve one stretch of a hold. */
#ifndef PANEL_KERNEL_STRETCH_H
#define PANEL_KERNEL_STRETCH_H

#include "kernel/kernel.h"
#include "kernel/vector_math.h"

enum crystal_scratch {
    START_PF = HOLD_SCRATCH_COUNT,
    FELT_PC,       /* the RMS charge that the ions do not screen */
    TREND_PC,      /* by which that grows over the stretch */
    RATE,          /* of the tilt, for each relax time */
    STIFFNESS,     /* by which the rate falls for each unit of tilt */
    SQUARE_SCALE,  /* the mean of 1 / C^2 */
    MEAN_RISE,     /* over one step */
    MEAN_TILT,     /* likewise */
    BEND,          /* the step's correction, and before that its weight */
    TILT_VARIANCE, /* within the steps */
    STEP_PER_PF,   /* the mean of 1 / C over one step */
    /* Only in the meter's spot, as a step began. */
    EARLIER_TILT,
    EARLIER_STIFFNESS,
    /* Only with leakage. */
    LEAKED_PC,
    LEAK_STEP_PC,
    LEAK_DELAY,
    LEAK_MEAN_V,
    LEAK_SQUARE_V2,
    FOLLOWER_V,
    FOLLOWER_OPEN_V,
    DRAIN_START, /* the share of the stretch at which the follower starts to conduct, */
    DRAIN_END,   /* and stops */
    ABOVE_FOLLOWER_V,
    DRAIN_SHARE, /* of one step */
    FOLLOWER_OVERDRIVE_V,
    FOLLOWER_REVERSE_UA,
    CRYSTAL_SCRATCH_COUNT
};

_Static_assert(CRYSTAL_SCRATCH_COUNT <= SCRATCH_ROWS, "the strip has room");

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
    return sqrtf(most(strip->scratch[HOLD_SQUARE_V2][at] +
                          ion_v * (ion_v - 2 * strip->scratch[HOLD_MEAN_V][at]),
                      0));
}

/* leakage.c. A step takes the shares `from` to `to` of the stretch. */
void KERNEL(leak_start)(struct strip *strip, const struct op_row *op);
void KERNEL(leak_step)(struct strip *strip, const struct op_row *op, float from, float to);
void KERNEL(leak_sum)(struct strip *strip, float share);
void KERNEL(leak_end)(struct strip *strip);

#endif
