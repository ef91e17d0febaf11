/* Cuts a time of steady drive into steps, and works out each step's coefficients. */
#ifndef PANEL_ARRAY_STEPPING_H
#define PANEL_ARRAY_STEPPING_H

#include "array/array_private.h"

/* `volts` has each level's voltage, or is NULL before the first latch. */
void stepping_solve_steady(struct array *array, const float *volts, double span_us);

/* These are its parts. `outputs_v` takes room for each output's voltage, unless it is NULL. */
struct op_drive *stepping_send_targets(struct array *array, const float *volts, float **outputs_v);
void stepping_find_mean_output(struct array *array, const float *volts);
void stepping_take_step(struct array *array, double duration_us);

/* What is added to each level to give its voltage against the common electrode. */
float stepping_output_base_v(const struct array *array);

#endif
