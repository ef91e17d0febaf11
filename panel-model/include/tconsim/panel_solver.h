/* The solver's shortcuts, and the caps on its work. docs/solver.md explains each. */
#ifndef TCONSIM_PANEL_SOLVER_H
#define TCONSIM_PANEL_SOLVER_H

#include <stdint.h>

/* No single effect may move a pixel by more than this, by the solver's own estimate. */
#define PANEL_TOLERANCE_V 0.003

/* Its constant, its name, and its error budget as a share of the tolerance. */
#define PANEL_SHORTCUTS(X)                                                                         \
    X(SETTLING, "settling", 1)                                                                     \
    X(SLOT_LAG, "slot-lag", 1)                                                                     \
    X(ROUNDS, "rounds", 0.1)                                                                       \
    X(QUIET_TAIL, "quiet-tail", 1)                                                                 \
    X(REST, "rest", 0.1)                                                                           \
    X(FOLDING, "folding", 0.02)                                                                    \
    X(SQUARE_LAW, "square-law", 0.1)                                                               \
    X(SLIGHT_SAG, "slight-sag", 0.2)                                                               \
    X(SLIGHT_LEAK, "slight-leak", 0.2)                                                             \
    X(TIGHT_LINES, "tight-lines", 0.1)                                                             \
    X(MEAN_TICKS, "mean-ticks", 0.2)                                                               \
    X(RIPPLE_END, "ripple-end", 1)                                                                 \
    X(RIPPLE_STEPS, "ripple-steps", 1)

#define PANEL_SHORTCUT_CONSTANT(constant, name, budget) PANEL_SHORTCUT_##constant,

enum panel_shortcut {
    PANEL_SHORTCUTS(PANEL_SHORTCUT_CONSTANT) PANEL_SHORTCUT_COUNT
};

enum panel_cap {
    PANEL_CAP_STEPS,     /* between two pin changes */
    PANEL_CAP_STRETCHES, /* of a hold */
    PANEL_CAP_LIVE_ROWS, /* that conduct at once */
    PANEL_CAP_COUPLING,  /* lines or rows that a push is passed on to */
    PANEL_CAP_FOLLOWERS, /* one for each column, which is too few if the gates do not turn off */
    PANEL_CAP_COUNT
};

/* Counts over a whole run. They are the same for every column. */
struct panel_solver_work {
    uint64_t steps, stretches;
    uint64_t shortcuts[PANEL_SHORTCUT_COUNT]; /* times that each was taken */
    uint64_t caps[PANEL_CAP_COUNT];           /* times that each overruled the tolerance */
};

const char *panel_shortcut_name(enum panel_shortcut shortcut);

#endif
