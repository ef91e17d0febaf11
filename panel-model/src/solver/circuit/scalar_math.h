/* Small functions for the planner, which runs them so often that calls to libm would show. */
#ifndef PANEL_SOLVER_SCALAR_MATH_H
#define PANEL_SOLVER_SCALAR_MATH_H

#include <math.h>

static inline double lesser(double a, double b)
{
    return a < b ? a : b;
}

static inline double greater(double a, double b)
{
    return a > b ? a : b;
}

/* 1 - e^-x */
static inline double share_gone(double constants)
{
    if (constants < 1e-3) {
        return constants * (1 - constants * (0.5 - constants * (1 / 6.0)));
    }
    return constants > 24 ? 1 : 1 - exp(-constants);
}

/* e^-x */
static inline double share_left(double constants)
{
    return constants > 24 ? 0 : exp(-constants);
}

#endif
