/* Chooses how each piece of time is solved. These functions are pure: they keep nothing and change
 * nothing. */
#ifndef PANEL_SOLVER_CHOOSE_H
#define PANEL_SOLVER_CHOOSE_H

#include "solver/circuit/range.h"
#include "solver/plan/motion.h"
#include "solver/plan/seats.h"

/* All that a choice may depend on. The picture is not among it. */
struct situation {
    const struct constants *constants;
    const struct drive_range *range;
    uint32_t selects; /* whose lines are driven */
    bool has_levels;
    double slewing_us, slew_v_per_us;
    struct motion motion;
    struct census census;
};

/* A time in which the drive stands still. */
struct span {
    double length_us;
    double left_us;  /* of it, still to solve */
    double later_us; /* for which the same mean drive will go on after it */
    bool is_tick;    /* it is one run of an oscillating output's ticks */
};

struct choice {
    enum step_method method;
    double duration_us;
    bool careful, leaves_lag; /* as in struct op_step */
    bool has_ripple;          /* the same */
    float leak_pf;            /* the same */
};

/* The next step of a span. */
struct choice choose_step(const struct situation *now, const struct span *span);

/* The method for a step whose length is given. */
struct choice choose_method(const struct situation *now, const struct span *span, double step_us);

/* Whether the lines and the rows that are on have stopped moving. */
bool choose_has_settled(const struct situation *now);

/* Whether a tail has just begun that nothing will disturb, so that its closed form holds. */
bool choose_quiet_tail(const struct situation *now, const struct seat_plan *seat, double span_us);

/* The longest time constant of the lines and the live rows. */
double choose_slowest_us(const struct situation *now);

#endif
