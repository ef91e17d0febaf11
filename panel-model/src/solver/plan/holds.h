/* When each row was last written, and where its hold and its stretch began. */
#ifndef PANEL_SOLVER_HOLDS_H
#define PANEL_SOLVER_HOLDS_H

#include "solver/circuit/constants.h"
#include "solver/ops.h"

struct row_plan {
    float coupling_gain;
    uint64_t on_since_ns;
    double hold_start_ns, stretch_start_ns;
    double held_since_ns; /* the stretch's start, or the end of the gate's tail */
    int16_t shelf;        /* NO_SHELF until its hold has been cut */
    /* Its light is logged from the moment that it is written, which takes the scan's delay out. A
     * scan ends one frame's holds and starts the next one's, so two pages are in use at a time. */
    double logged_ns;     /* the end of its last stretch */
    double log_origin_ns; /* the end of its last metered hold */
    uint8_t log_page;
};

struct holds {
    const struct constants *constants;
    struct row_plan *rows;
    int16_t *free_shelves; /* the last is used first, so a scan keeps to a few of them */
    uint32_t free_count;
    double latest_start_ns; /* of any hold */
    double samples_per_ns;  /* in the light log */
};

/* False if memory runs out. Close them either way. */
bool holds_open(struct holds *holds, const struct constants *constants);
void holds_close(struct holds *holds);
void holds_set_light_interval(struct holds *holds, double interval_ns);

void holds_note_gate_on(struct holds *holds, int32_t row, uint64_t now_ns);
void holds_start(struct holds *holds, int32_t row, double now_ns);
void holds_note_release(struct holds *holds, int32_t row, double now_ns);

/* Gives the times of the stretch that ends now, and starts the next. `hold` is NULL if that goes
 * on. */
struct stretch holds_end_stretch(struct holds *holds, int32_t row, double now_ns,
                                 const struct hold_end *hold);

#endif
