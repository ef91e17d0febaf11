/* The limits on a step's length. Whatever changes during a step gives it an error, which grows with
 * the step. Each such effect allows the length at which its error reaches the tolerance. */
#ifndef PANEL_SOLVER_EFFECTS_H
#define PANEL_SOLVER_EFFECTS_H

#include "solver/plan/situation.h"

/* The least of the limits, or what is left of the span. */
double effects_longest_step_us(const struct situation *now, const struct span *span);

/* The limit that holds for every method, also the closed forms: that of the held rows' leakage. */
double effects_leak_limit_us(const struct situation *now, double most_us);

/* Into how many pieces a falling row cuts a step. */
uint8_t effects_tail_pieces(const struct situation *now, double step_us);

#endif
