/* What gate lines do to the rows: they end and start holds, and push charge through capacitors. */
#ifndef PANEL_SOLVER_GATES_H
#define PANEL_SOLVER_GATES_H

#include "solver/plan/planner.h"

/* These are array.h's array_set_gates, array_sample_row and array_conduct_all. */
void gates_change(struct planner *planner, const struct gate_change *changes, uint32_t count);
void gates_sample_row(struct planner *planner, int32_t row);
void gates_conduct_all(struct planner *planner, uint64_t duration_ns);

/* Rows whose gates have just begun to fall give their neighbours what they have gained so far,
 * since the next row may be written before they are released. */
void gates_spread_before_tail(struct planner *planner);

/* Releases the rows whose gates will have fallen far enough in `ahead_us`. */
void gates_end_tails(struct planner *planner, double ahead_us);

#endif
