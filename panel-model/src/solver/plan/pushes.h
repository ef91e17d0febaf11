/* What gate lines have pushed onto each held row since its stretch began. That is alike for every
 * column, so it is followed here, and not in the strips. */
#ifndef PANEL_SOLVER_PUSHES_H
#define PANEL_SOLVER_PUSHES_H

#include "solver/circuit/constants.h"
#include "solver/ops.h"

/* Integrals over time of a voltage, and of its square. */
struct moments {
    double v_us, v2_us;
};

struct past_edge {
    double size_v, time_ns;
};

struct row_push {
    double volts, since_ns;
    struct moments moments;   /* until since_ns */
    double edges_v, edges_v2; /* as in struct push, times the stretch's length */
    struct moments sag_start; /* of what the steps miss of the sag, when the stretch began */
    struct past_edge edges[PUSH_EDGES]; /* the latest of some size, newest first */
    struct edge inherited[PUSH_EDGES];  /* as in struct push */
    bool is_watched;                    /* the first of them may yet need a cut */
};

struct pushes {
    const struct constants *constants;
    struct row_push *rows;
    int32_t *watched;
    uint32_t watched_count;
};

/* False if memory runs out. Close them either way. */
bool pushes_open(struct pushes *pushes, const struct constants *constants);
void pushes_close(struct pushes *pushes);

void pushes_start_hold(struct pushes *pushes, int32_t row, double now_ns, struct moments sag);
void pushes_add(struct pushes *pushes, int32_t row, double now_ns, float charge_pc);
float pushes_present_v(const struct pushes *pushes, int32_t row, double now_ns);

/* Ends a stretch that has lasted so long. An edge of this very moment is left for the next one. */
struct push pushes_end_stretch(struct pushes *pushes, int32_t row, double now_ns,
                               double duration_us, struct moments sag);

/* Stops watching the row at this place in `watched`, and moves the last one there. */
void pushes_unwatch(struct pushes *pushes, uint32_t place);

#endif
