/* All that the choice of a step may depend on. It is the same for every column. */
#ifndef PANEL_SOLVER_SITUATION_H
#define PANEL_SOLVER_SITUATION_H

#include "solver/plan/motion.h"

struct situation {
    const struct constants *constants;
    const struct drive_range *range;
    const struct motion *motion;
    struct census census;
    uint32_t selects;                 /* whose lines are driven */
    bool is_in_round;                 /* the last step settled, and the queue can still add to it */
    bool has_levels;                  /* the driver has latched some */
    double slewing_us, slew_v_per_us; /* as in struct amplifiers */
};

static inline bool situation_has_floating(const struct situation *now)
{
    return now->selects != (1U << now->constants->demux) - 1;
}

/* A time in which the drive stands still. */
struct span {
    double length_us;
    double left_us;  /* of it, still to solve */
    uint32_t steps;  /* that it has had */
    double later_us; /* for which the same mean drive will go on after it */
};

#endif
