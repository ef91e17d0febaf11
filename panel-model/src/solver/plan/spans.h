/* Solves the span between two pin changes, in which the source outputs may oscillate. */
#ifndef PANEL_SOLVER_SPANS_H
#define PANEL_SOLVER_SPANS_H

#include "solver/plan/planner.h"

void spans_solve(struct planner *planner, double duration_us);

#endif
