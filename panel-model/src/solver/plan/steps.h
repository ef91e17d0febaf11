/* Cuts a time of steady drive into steps, and works out each step's coefficients. */
#ifndef PANEL_SOLVER_STEPS_H
#define PANEL_SOLVER_STEPS_H

#include "solver/plan/planner.h"

/* Notes how far the outputs have moved, at the start of a span. False: they have not, and the
 * strips need no new levels. */
bool steps_note_levels(struct planner *planner, double span_us);
void steps_send_levels(struct planner *planner, const float *volts, double span_us);

/* `volts` has each level's voltage, or is NULL before the first latch. */
void steps_solve(struct planner *planner, const float *volts, struct span span);

/* Gives the strips new targets, with room for `extra_bytes` that last as long. */
struct op_drive *steps_send_targets(struct planner *planner, const float *volts, double span_us,
                                    size_t extra_bytes, void **extra);
void steps_take(struct planner *planner, const struct choice *choice);

#endif
