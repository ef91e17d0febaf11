/* What settling.c, lag.c and stencil.c share. */
#ifndef PANEL_SOLVER_SETTLING_H
#define PANEL_SOLVER_SETTLING_H

#include <string.h>

#include "solver/kernel/kernel.h"
#include "vector_math.h"

/* The square of the crystal's field, but for its scale. */
static inline float excess_v2(float felt_v, float threshold_v)
{
    const float excess_v = most(fabsf(felt_v) - threshold_v, 0);

    return excess_v * excess_v;
}

/* Of its neighbours' change, what a floating line takes for each of its pF. A pixel that follows
 * its line pushes on the next one. */
static inline float floating_mutual_pf(const struct constants *constants, float pixel_pf)
{
    return constants->mutual_pf + constants->next_share * (1 - constants->own_share) * pixel_pf;
}

static inline float floating_pf(const struct constants *constants, float pixel_pf)
{
    const float kept = 1 - constants->own_share; /* the rest of a pixel's charge pushes back */

    return constants->line_pf + kept * kept * pixel_pf;
}

static inline float usual_floating_share(const struct constants *constants)
{
    return floating_mutual_pf(constants, constants->usual_pf) /
           floating_pf(constants, constants->usual_pf);
}

/* Gives each line the value of its slot, or `otherwise`. The selects repeat along a row, so a few
 * vectors are worked out, and the rest are copies. */
static inline void fill_by_slot(const struct strip *strip, const struct op_settling *settling,
                                const float *values, float otherwise, float *columns)
{
    const int period = strip->select_period;

    for (int first = 0; first < period; first += STRIP_PAD) {
        alignas(64) float vector[STRIP_PAD];

#pragma omp simd
        for (int lane = 0; lane < STRIP_PAD; lane++) {
            vector[lane] = otherwise;
        }
        for (uint32_t slot = 0; slot < settling->slot_count; slot++) {
            const uint32_t selects = settling->slots[slot].selects;
            const float value = values[slot];

#pragma omp simd
            for (int lane = 0; lane < STRIP_PAD; lane++) {
                vector[lane] = strip->period_bits[first + lane] & selects ? value : vector[lane];
            }
        }
        for (int at = first, count = strip->count; at < count; at += period) {
#pragma omp simd
            for (int lane = 0; lane < STRIP_PAD; lane++) {
                columns[at + lane] = vector[lane];
            }
        }
    }
}

#endif
