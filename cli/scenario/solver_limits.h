/* Refuses the circuits that break what the solver takes for granted. docs/solver.md has its
 * equations. */
#ifndef CLI_SCENARIO_SOLVER_LIMITS_H
#define CLI_SCENARIO_SOLVER_LIMITS_H

#include "scenario/scenario.h"

bool solver_limits_check(const struct scenario *scenario, GError **error);

/* The lowest gate voltage at which r_on can hold. */
double solver_lowest_rated_gate_v(const struct panel_circuit *circuit);

#endif
