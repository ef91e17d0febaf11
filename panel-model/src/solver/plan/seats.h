/* The live rows: which seat each has, and what its gate is doing. */
#ifndef PANEL_SOLVER_SEATS_H
#define PANEL_SOLVER_SEATS_H

#include "solver/circuit/constants.h"
#include "solver/ops.h"

struct seat_plan {
    int32_t row; /* NO_ROW if the seat is free */
    bool falling;
    bool lagging;               /* as in struct live_step */
    float gate_v;               /* above VGL, at the driver */
    double age_us;              /* since its gate's last edge */
    double edge_age_us;         /* the same, or since its storage line's */
    double turning_us;          /* since its crystal was last turned */
    float gate_edge_v, edge_pc; /* not yet sent to the strips */
    float fall_pc;
    float coupling_gain;
    struct track_tap tap;
};

struct seats {
    const struct constants *constants;
    struct seat_plan plans[SEATS];
    int8_t end; /* every seat from here on is free */
};

/* Over all seats. */
struct census {
    uint32_t on, falling;
    double youngest_on_us; /* the least time for which a gate has been on */
    double youngest_falling_us, oldest_falling_us;
    bool has_fresh_tail; /* one row is live, and nothing but its own gate has just begun to fall */
};

void seats_init(struct seats *seats, const struct constants *constants);

/* These give NO_SEAT if there is none. */
int8_t seats_of_row(const struct seats *seats, int32_t row);
int8_t seats_free(const struct seats *seats);
int8_t seats_longest_falling(const struct seats *seats);

struct census seats_census(const struct seats *seats);

void seats_take(struct seats *seats, int8_t seat, int32_t row);
void seats_start_fall(struct seats *seats, int8_t seat, float rise_v);
void seats_leave(struct seats *seats, int8_t seat);
void seats_set_gate(struct seats *seats, int8_t seat, float gate_v);

/* An edge that reaches each column with the gate line's delay. */
void seats_add_edge(struct seats *seats, int8_t seat, float gate_edge_v, float edge_pc);

/* The strips' seat holds what is left of earlier edges. */
void seats_note_lag(struct seats *seats, int8_t seat);

/* Lets a step's time pass. The step has taken their edges. */
void seats_take_step(struct seats *seats, enum step_method method, double duration_us);

#endif
