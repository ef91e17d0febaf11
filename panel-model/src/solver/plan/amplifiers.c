#include "solver/plan/amplifiers.h"

#include <stdlib.h>

#include "vector_math.h"

double panel_output_deviation_v(const struct panel_source_driver *driver, uint32_t output)
{
    uint64_t bits = ((uint64_t)driver->deviation_seed << 32 | output) + 1;

    for (int round = 0; round < 3; round++) { /* any odd multiplier with well-mixed bits would do */
        bits *= UINT64_C(0x9e3779b97f4a7c15);
        bits ^= bits >> 29;
    }
    return driver->deviation_v * ((double)(bits >> 32) / 0x1p31 - 1);
}

bool amplifiers_open(struct amplifiers *amplifiers, const struct panel_source_driver *driver,
                     uint32_t count)
{
    float *values = calloc(3 * (size_t)count, sizeof *values);

    if (!values) {
        return false;
    }
    *amplifiers = (struct amplifiers){.count = count,
                                      .avdd_v = (float)driver->avdd_v,
                                      .slew_v_per_us = (float)driver->slew_v_per_us,
                                      .deviation_v = values,
                                      .goal_v = values + count,
                                      .now_v = values + 2 * (size_t)count};
    for (uint32_t output = 0; output < count; output++) {
        values[output] = (float)panel_output_deviation_v(driver, output);
    }
    return true;
}

void amplifiers_close(struct amplifiers *amplifiers)
{
    free(amplifiers->deviation_v);
}

void amplifiers_aim(struct amplifiers *amplifiers, const float *volts, const uint16_t *levels,
                    float base_v, float gain)
{
    const float lowest_v = amplifiers->avdd_v > 0 ? 0 : -INFINITY;
    const float highest_v = amplifiers->avdd_v > 0 ? amplifiers->avdd_v : INFINITY;
    float farthest_v = 0;

    for (uint32_t output = 0; output < amplifiers->count; output++) {
        const float wanted_v =
            gain * (base_v + volts[levels[output]]) + amplifiers->deviation_v[output];

        amplifiers->goal_v[output] = least(most(wanted_v, lowest_v), highest_v);
        farthest_v =
            most(farthest_v, fabsf(amplifiers->goal_v[output] - amplifiers->now_v[output]));
    }
    amplifiers->has_moved = true;
    amplifiers->slewing_us =
        amplifiers->slew_v_per_us > 0 ? farthest_v / amplifiers->slew_v_per_us : 0;
}

void amplifiers_run(struct amplifiers *amplifiers, double duration_us, float base_v, float *mean_v)
{
    const float reach_v = amplifiers->slewing_us > 0
                              ? most(amplifiers->slew_v_per_us * (float)duration_us, 1e-9F)
                              : 1e30F;
    const float *goal_v = amplifiers->goal_v;
    float *now_v = amplifiers->now_v;

#pragma omp simd
    for (uint32_t output = 0; output < amplifiers->count; output++) {
        const float moved_v = least(most(goal_v[output] - now_v[output], -reach_v), reach_v);

        now_v[output] += moved_v;
        mean_v[output] = now_v[output] - 0.5F * moved_v * fabsf(moved_v) / reach_v - base_v;
    }
    amplifiers->has_moved = amplifiers->slewing_us > 0;
    amplifiers->slewing_us -= duration_us;
    amplifiers->slewing_us = amplifiers->slewing_us > 1e-6 ? amplifiers->slewing_us : 0;
}
