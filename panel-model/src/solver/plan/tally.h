/* Counts the solver's work, its shortcuts and the caps that it hits. */
#ifndef PANEL_SOLVER_TALLY_H
#define PANEL_SOLVER_TALLY_H

#include <tconsim/panel_solver.h>

static inline void tally_shortcuts(struct panel_solver_work *tally, uint32_t shortcuts)
{
    for (; shortcuts; shortcuts &= shortcuts - 1) {
        tally->shortcuts[__builtin_ctz(shortcuts)]++;
    }
}

static inline void tally_caps(struct panel_solver_work *tally, uint32_t caps)
{
    for (; caps; caps &= caps - 1) {
        tally->caps[__builtin_ctz(caps)]++;
    }
}

static inline void tally_step(struct panel_solver_work *tally)
{
    tally->steps++;
}

static inline void tally_stretch(struct panel_solver_work *tally)
{
    tally->stretches++;
}

#endif
