/* All that the planner knows. Each member is written only by the file of its name. gates.c,
 * spans.c, steps.c and stretches.c have no state: they turn events into operations, by way of
 * these. */
#ifndef PANEL_SOLVER_PLANNER_H
#define PANEL_SOLVER_PLANNER_H

#include "solver/circuit/range.h"
#include "solver/plan/amplifiers.h"
#include "solver/plan/choose.h"
#include "solver/plan/choose_stretch.h"
#include "solver/plan/drive.h"
#include "solver/plan/epoch.h"
#include "solver/plan/holds.h"
#include "solver/plan/motion.h"
#include "solver/plan/pushes.h"
#include "solver/plan/queue.h"
#include "solver/plan/ripple.h"
#include "solver/plan/sag.h"
#include "solver/plan/seats.h"
#include "solver/plan/tally.h"

struct planner {
    /* These are array.c's. */
    const struct constants *constants;
    struct drive_range range;
    struct stretch_limit stretch_limit;
    struct hold_listener listener;
    const int16_t *ledger_pages; /* by row */

    struct amplifiers amplifiers; /* with a count of 0 if they are ideal */
    struct drive drive;
    struct epoch epoch;
    struct holds holds;
    struct motion motion;
    struct pushes pushes;
    struct queue queue;
    struct ripple_tables ripple;
    struct sag sag;
    struct seats seats;
    struct panel_solver_work tally;
};

/* A gate that stands so far above VGL, as a transistor sees it: less its threshold. */
static inline float planner_gate_v(const struct planner *planner, float above_off_v)
{
    return planner->constants->gate_off_v + planner->drive.rails_ride_v + above_off_v -
           planner->constants->transistor.threshold_v - planner->drive.common_v -
           (float)planner->sag.sag_v;
}

static inline struct op_row planner_row(const struct planner *planner, int32_t row)
{
    return (struct op_row){.index = row,
                           .seat = seats_of_row(&planner->seats, row),
                           .ledger_page = planner->ledger_pages[row],
                           .leak = planner->range.leak.kind,
                           .coupling_gain = planner->holds.rows[row].coupling_gain,
                           .decay = epoch_decay(&planner->epoch),
                           .push_v =
                               pushes_present_v(&planner->pushes, row, planner->queue.now_ns)};
}

static inline struct op *planner_add_row_op(struct planner *planner, enum op_kind kind, int32_t row)
{
    struct op *op = queue_add(&planner->queue, kind, 0, NULL);

    op->row = planner_row(planner, row);
    return op;
}

static inline struct situation planner_situation(const struct planner *planner)
{
    return (struct situation){.constants = planner->constants,
                              .range = &planner->range,
                              .selects = drive_connected(&planner->drive),
                              .is_in_round = queue_is_in_round(&planner->queue),
                              .has_levels = planner->drive.waveform != NULL,
                              .slewing_us = planner->amplifiers.slewing_us,
                              .slew_v_per_us = planner->amplifiers.slew_v_per_us,
                              .motion = &planner->motion,
                              .census = seats_census(&planner->seats)};
}

#endif
