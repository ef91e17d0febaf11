#include "solver/plan/motion.h"

void motion_disturb(struct motion *motion)
{
    motion->quiet_us = 0;
    motion->has_settled = false;
}

void motion_kick_lines(struct motion *motion, float kick_v)
{
    motion->line_kick_v += kick_v;
}

void motion_kick_pixels(struct motion *motion, float kick_v)
{
    motion->pull_kick_v += kick_v;
}

void motion_take_step(struct motion *motion, struct op_step *step, double duration_us)
{
    step->last_selects = motion->last_selects;
    step->line_kick_v = motion->line_kick_v;
    step->pull_kick_v = motion->pull_kick_v;
    *motion = (struct motion){.quiet_us = motion->quiet_us + duration_us,
                              .has_settled = motion->has_settled || step->method == STEP_SETTLES,
                              .last_selects = step->selects};
}
