/* How long the solver's steps are, and which kind each is. */
#ifndef PANEL_ARRAY_PACING_H
#define PANEL_ARRAY_PACING_H

#include "array/array_private.h"

/* The longest time constant of the lines and the live rows. */
double pacing_slowest_us(const struct array *array);

/* Whether the lines and the rows that are on have stopped moving. */
bool pacing_has_settled(const struct array *array);

/* Whether a tail has just begun that nothing will disturb, so that its closed form holds. */
bool pacing_tail_is_quiet(const struct array *array, double span_us);

/* The drive stands still for `span_us`, of which `left_us` is still to solve. */
double pacing_next_step_us(const struct array *array, double span_us, double left_us);

/* Sets the kind, `careful` and each falling row's pieces, for a step that has its live rows. */
void pacing_choose_kind(const struct array *array, struct op_step *step);

/* Whether one step will take the lines and the live row through the span. */
bool pacing_settles_at_once(const struct array *array, double span_us);

#endif
