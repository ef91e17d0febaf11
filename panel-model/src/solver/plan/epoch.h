/* The time since the running integrals last restarted, and what r_off has done to a held voltage in
 * that time. */
#ifndef PANEL_SOLVER_EPOCH_H
#define PANEL_SOLVER_EPOCH_H

#include "solver/circuit/constants.h"
#include "solver/ops.h"

struct epoch {
    double age_us;
    double left, integral_us, square_integral_us; /* as in struct decay */
    double unshared_us; /* since the rows last felt their neighbours leak */
};

void epoch_restart(struct epoch *epoch);
struct decay epoch_decay(const struct epoch *epoch);

/* Lets a step's time pass, and tells the step what that does to the held rows. */
void epoch_take_step(struct epoch *epoch, const struct constants *constants, struct op_step *step,
                     double duration_us);

/* What is due to each row of its neighbours' leakage; 0 while that can wait. */
float epoch_take_leak_share(struct epoch *epoch, const struct constants *constants, double swing_v);

#endif
