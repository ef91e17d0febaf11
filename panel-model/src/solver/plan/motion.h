/* How far from rest the lines and the live rows can be, whatever the picture. Each pin change adds
 * to these bounds, and each step lets them fade. */
#ifndef PANEL_SOLVER_MOTION_H
#define PANEL_SOLVER_MOTION_H

#include "solver/circuit/range.h"
#include "solver/plan/seats.h"

struct unrest {
    double line_v;   /* a driven line's gap to its level, */
    double common_v; /* and the part of that gap which lasts as long as VCOM's sag */
    double pixel_v;  /* a pixel's lag behind its line, while its gate is on, */
    double tail_v;   /* and while it falls */
    double edge_v;   /* what the rest of a gate line's edge will do to a live pixel */
};

struct motion {
    struct unrest unrest;
    double quiet_us;  /* since the lines last got new levels, or a row was selected */
    bool has_settled; /* a settling step has come since then */
    bool fell_behind; /* the last gate to fall may have left its pixels short of their lines */
    uint32_t last_selects;
    float line_kick_v, pull_kick_v; /* as in struct op_step, and not yet in one */
};

/* The unrest so much later, if the lines stay driven or stay floating. */
struct unrest motion_after(const struct constants *constants, const struct drive_range *range,
                           const struct unrest *unrest, const struct census *census,
                           double duration_us);

/* Each gives the most by which something has just moved. */
void motion_move_levels(struct motion *motion, const struct constants *constants,
                        const struct drive_range *range, double size_v);
void motion_float_lines(struct motion *motion);
void motion_select_row(struct motion *motion, double size_v);
void motion_open_gate(struct motion *motion, const struct drive_range *range, double rise_v);
void motion_start_fall(struct motion *motion, const struct constants *constants,
                       const struct drive_range *range, double ripple_v);
void motion_push_live_row(struct motion *motion, double size_v, bool is_delayed);

void motion_kick_lines(struct motion *motion, float kick_v);
void motion_kick_pixels(struct motion *motion, float kick_v);

/* Hands the kicks to a step, and lets its time pass. */
void motion_take_step(struct motion *motion, const struct constants *constants,
                      struct op_step *step, struct unrest after, double duration_us);

#endif
