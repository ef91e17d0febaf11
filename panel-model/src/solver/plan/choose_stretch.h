/* Chooses where a hold is cut into stretches, and the crystal's steps in each. These functions are
 * pure. */
#ifndef PANEL_SOLVER_CHOOSE_STRETCH_H
#define PANEL_SOLVER_CHOOSE_STRETCH_H

#include "solver/circuit/range.h"
#include "solver/ops.h"

struct stretch_limit {
    double longest_us;  /* infinite if no hold needs cutting for it */
    double age_share;   /* a stretch may also last only this share of its hold's age; or infinite */
    double memory_us;   /* the time that the recent pull covers */
    bool is_uneven;     /* as in struct stretch */
    bool spreads_creep; /* a turning crystal moves the rows above and below by enough to matter */
    uint32_t caps;
};

/* What leakage and coupling allow. */
struct stretch_limit choose_stretch_limit(const struct constants *constants,
                                          const struct drive_range *range);

/* Whether a stretch of this length, in a hold of this age, must end before so much more time. The
 * lines have stood still for `rested_us`, and are about to move; or that is 0. */
bool choose_cut(const struct constants *constants, const struct stretch_limit *limit,
                double length_us, double age_us, double ahead_us, double rested_us);

enum edge_choice {
    EDGE_IS_HARMLESS,
    EDGE_CAN_WAIT,
    EDGE_NEEDS_CUT,
};

/* For a held row that has had this edge, and whose stretch has lasted so long. The next chance to
 * cut it comes in `ahead_us`. */
enum edge_choice choose_at_edge(const struct constants *constants, const struct drive_range *range,
                                struct edge edge, double stretch_us, double ahead_us);

/* Sets the steps and the trend of a stretch that has its times and its push. */
void choose_tilt_steps(const struct constants *constants, const struct drive_range *range,
                       double memory_us, double decay_left, struct stretch *stretch);

#endif
