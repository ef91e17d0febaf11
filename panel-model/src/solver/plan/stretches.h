/* Starts and ends the holds of rows, and the stretches that they are solved in. */
#ifndef PANEL_SOLVER_STRETCHES_H
#define PANEL_SOLVER_STRETCHES_H

#include "solver/plan/planner.h"

void stretches_start_hold(struct planner *planner, int32_t row);

/* `kind` is OP_SELECT or OP_SOAK. The caller fills in the rest of that operation. */
struct op *stretches_end_hold(struct planner *planner, enum op_kind kind, int32_t row);

/* A row's crystal is solved only when its stretch ends. So before a hold ends, the rows beside it
 * are cut; and after any stretch of so long has ended, its creep goes to them. */
void stretches_gather_creep(struct planner *planner, int32_t row);
void stretches_spread_creep(struct planner *planner, int32_t row, float duration_us);

void stretches_cut_all(struct planner *planner);

/* How soon the next chance to cut a hold must come. */
double stretches_longest_span_us(const struct planner *planner);

/* Cuts the holds whose stretches cannot take in so much more time. */
void stretches_make_room(struct planner *planner, double ahead_us);

/* Does what is due after a step. */
void stretches_keep_up(struct planner *planner);

#endif
