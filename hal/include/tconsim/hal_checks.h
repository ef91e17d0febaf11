/* The limits that hal.h sets on arguments, for every port to check in the same way. */
#ifndef TCONSIM_HAL_CHECKS_H
#define TCONSIM_HAL_CHECKS_H

#include <tconsim/hal.h>

static inline bool hal_line_is_valid(const struct hal_line *line)
{
    if (line->step_count < 1 || line->step_count > HAL_MAX_STEPS ||
        line->load_count > HAL_MAX_LOADS) {
        return false;
    }
    for (uint32_t step = 1; step < line->step_count; step++) {
        if (line->steps[step].offset_ns < line->steps[step - 1].offset_ns) {
            return false;
        }
    }
    for (uint32_t load = 0; load < line->load_count; load++) {
        if (line->loads[load].sign_period < 1 || line->loads[load].sign_period > 32) {
            return false;
        }
    }
    return true;
}

static inline bool hal_gray_is_valid(const struct hal_gray *gray)
{
    return gray->reference_count >= 2 && gray->reference_count <= HAL_MAX_REFERENCES &&
           gray->tick_count <= HAL_MAX_TICKS;
}

#endif
