/* What has lately set the lines and the live rows in motion. */
#ifndef PANEL_SOLVER_MOTION_H
#define PANEL_SOLVER_MOTION_H

#include "solver/ops.h"

struct motion {
    double quiet_us;  /* since anything disturbed the lines or a live row */
    bool has_settled; /* a step since then has taken them to their end */
    uint32_t last_selects;
    float line_kick_v, pull_kick_v; /* as in struct op_step, and not yet in one */
};

void motion_disturb(struct motion *motion);
void motion_kick_lines(struct motion *motion, float kick_v);
void motion_kick_pixels(struct motion *motion, float kick_v);

/* Hands the kicks to a step, and lets its time pass. */
void motion_take_step(struct motion *motion, struct op_step *step, double duration_us);

#endif
