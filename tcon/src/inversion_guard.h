/* Finds pictures whose flicker-prone grays all lie on one polarity, and picks the other inversion.
 */
#ifndef TCON_INVERSION_GUARD_H
#define TCON_INVERSION_GUARD_H

#include "polarity.h"

struct inversion_guard {
    int32_t imbalance[2]; /* sum of the samples' signed weights, under each inversion */
    int32_t samples;
    uint32_t chosen; /* 0: the usual inversion; 1: the other */
};

void inversion_guard_sample(struct inversion_guard *guard, const struct inversion inversions[2],
                            uint32_t row, const uint8_t *levels, uint32_t count);

/* Call this between frames. Returns whether `chosen` changed. */
bool inversion_guard_decide(struct inversion_guard *guard);

#endif
