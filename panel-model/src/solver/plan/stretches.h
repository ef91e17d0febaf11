/* Ends the holds of rows, and the stretches that they are solved in. */
#ifndef PANEL_SOLVER_STRETCHES_H
#define PANEL_SOLVER_STRETCHES_H

#include "solver/plan/planner.h"

/* `kind` is OP_SELECT or OP_SOAK. The caller fills in the rest of that operation. */
struct op *stretches_end_hold(struct planner *planner, enum op_kind kind, int32_t row);

/* `cuts` says whether that ends a stretch of each hold. */
void stretches_start_epoch(struct planner *planner, bool cuts);

/* Does what is due after a step. */
void stretches_keep_up(struct planner *planner);

#endif
