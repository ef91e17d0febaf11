/* The operations on their way to the strips, and the clock that stamps them. The last few are kept
 * back, in case they can be folded into what follows. */
#ifndef PANEL_SOLVER_QUEUE_H
#define PANEL_SOLVER_QUEUE_H

#include "solver/circuit/range.h"
#include "solver/strips/workers.h"

struct backlog {
    bool has_spread, has_step, has_lead;
    struct op spread;       /* it comes before the step */
    double spread_since_ns; /* when the row that caused it began to charge */
    struct op_step step;
    struct op_settling settling;       /* if that step settles */
    struct slot slots[TCON_MAX_DEMUX]; /* its slots */
    struct op_step lead;               /* a brief rest, put off until after a row is selected */
};

struct queue {
    const struct constants *constants;
    const struct drive_range *range;
    struct workers *workers;
    struct panel_solver_work *tally;
    double now_ns; /* as far as the steps have come */
    bool traced, accounted, counts_charge;
    struct backlog backlog;
};

void queue_init(struct queue *queue, const struct constants *constants,
                const struct drive_range *range, struct workers *workers,
                struct panel_solver_work *tally);
void queue_set_time(struct queue *queue, double now_ns);
void queue_set_traced(struct queue *queue, bool traced);
void queue_set_counts_charge(struct queue *queue, bool counts_charge);
void queue_open_ledger(struct queue *queue);

/* As workers_add. */
struct op *queue_add(struct queue *queue, enum op_kind kind, size_t bytes, void **data);

/* For new targets, which will stand for `span_us`. */
struct op *queue_add_drive(struct queue *queue, uint32_t selects, double span_us, size_t bytes,
                           void **data);

/* Whether a rest would now join a settling step. */
bool queue_is_in_round(const struct queue *queue);

/* Also moves the clock. `settling` counts only for a step that settles, and has one slot. */
void queue_add_step(struct queue *queue, const struct op_step *step,
                    const struct op_settling *settling, double duration_us);

/* The row that caused the spread began to charge at `since_ns`. */
struct op *queue_add_spread(struct queue *queue, double since_ns);

/* For a row that is about to be selected, after a hold of so long. The first returns the kick that
 * the next step must give the lines, and the second op_select's folded_share. */
float queue_fold_rest(struct queue *queue, double hold_ns);
float queue_fold_spread(struct queue *queue, int32_t row, int8_t seat, double hold_ns);

/* Returns when every operation has run. */
void queue_drain(struct queue *queue);

#endif
