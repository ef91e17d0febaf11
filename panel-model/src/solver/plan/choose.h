/* Chooses how each piece of time is solved. These functions are pure: they keep nothing and change
 * nothing. */
#ifndef PANEL_SOLVER_CHOOSE_H
#define PANEL_SOLVER_CHOOSE_H

#include "solver/inputs.h"
#include "solver/plan/situation.h"

/* Members that have no comment are as in struct op_step, or in struct live_step. */
struct choice {
    enum step_method method;
    double duration_us;
    enum settling_lag lag;
    bool careful, has_ripple;
    uint8_t pieces;
    uint32_t sweeps, load_sweeps;
    float leak_pf;
    struct unrest after;      /* the step */
    uint32_t shortcuts, caps; /* that it takes, and that it hits */
};

/* The method and the length of a span's next step. */
struct choice choose_step(const struct situation *now, const struct span *span);

/* Whether a tail has just begun that nothing will disturb, so that its closed form holds. */
bool choose_quiet_tail(const struct situation *now, double span_us);

/* Whether VCOM's sag can be left out of a span that has new levels. */
bool choose_slight_sag(const struct situation *now, double span_us, double ripple_v);

enum ripple_method {
    RIPPLE_BY_TICKS,
    RIPPLE_BY_STEPS, /* at the mean, and then three short steps */
    RIPPLE_ON_LINES, /* no row is live, so the lines go straight to where the last tick leaves them
                      */
    RIPPLE_AT_END,   /* one settling step, to where the last tick leaves the line */
};

/* What the ticks of an oscillating output can do. */
struct ticks {
    double period_us;
    double ripple_v; /* by which they move a settled line off its mean */
    bool is_linear;  /* the amplifiers are ideal */
};

struct ripple_choice {
    enum ripple_method method;
    double mean_us; /* RIPPLE_BY_TICKS: the first part of the span, which is solved at the mean */
    struct choice step; /* RIPPLE_AT_END */
};

/* For a span in which the outputs oscillate. Its new levels are in the situation already. */
struct ripple_choice choose_ripple(const struct situation *now, const struct ticks *ticks,
                                   double span_us);

#endif
