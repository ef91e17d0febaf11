#ifndef PANEL_ARRAY_ARRAY_PRIVATE_H
#define PANEL_ARRAY_ARRAY_PRIVATE_H

#include <tconsim/pins.h>

#include "array/amplifiers.h"
#include "array/array.h"
#include "array/ledger.h"
#include "array/probes.h"
#include "array/ripple.h"
#include "array/sag.h"
#include "array/workers.h"

#define NEGLIGIBLE_LEAK 5e-6 /* share of its way that leakage moves a line in a step */

struct row_plan {
    double hold_start_ns, stretch_start_ns;
    double held_since_ns; /* the stretch's start, or the end of the gate's tail */
    double logged_ns;     /* the end of its last stretch */
    double log_origin_ns; /* the end of its last metered hold */
    uint8_t log_page;
    uint64_t on_since_ns;
    bool is_cut; /* its hold has had a stretch already */
    int8_t seat;
    float gain;
    float gate_v; /* above VGL, at the driver */
    struct track_tap tap;
    /* Gathered while gate lines change at one instant. */
    float charge_pc, neighbour_pc;
};

struct seat_plan {
    int32_t row; /* NO_ROW if the seat is free */
    bool falling;
    bool had_settled; /* on its lines, when its gate began to fall */
    bool lagging;
    double age_us;              /* since its gate's last edge */
    double edge_age_us;         /* the same, or since its storage line's */
    double turning_us;          /* since its crystal was last turned */
    float gate_edge_v, edge_pc; /* not yet sent to the strips */
    float fall_pc;
};

/* What the range of the source levels means for the solver. */
struct drive_range {
    float lowest_v, highest_v; /* of a source line, against ground */
    enum leak_kind leak;
    bool cuts_holds;      /* each epoch ends a stretch of them */
    double tail_us;       /* for which the slowest falling gate conducts */
    uint32_t tail_pieces; /* that it needs */
    double slowest_pixel_us, fastest_pixel_us;
    /* A demux slot that lasts so long leaves only a slight lag. Infinite if none does. */
    double slight_lag_us;
};

/* Each row's light is logged from the moment that it is written, which takes the scan's delay out.
 * A scan ends one frame's holds and starts the next one's, so two pages are in use at a time. */
struct light_log {
    double per_ns; /* samples for each ns */
    uint8_t page;  /* the one that the meter reads next */
};

/* Operations that are kept back, in case they can be folded into what follows. */
struct backlog {
    bool has_spread, has_step, has_lead;
    struct op spread;       /* it comes before the step */
    double spread_since_ns; /* when the row that caused it began to charge */
    struct op_step step;
    struct op_step lead; /* a brief rest, put off until after a row is selected */
};

struct array {
    struct constants constants;
    struct strip **strips;
    uint32_t strip_count;
    struct workers *workers;
    struct hold_listener listener;
    struct probes probes;
    struct ledger ledger;
    struct light_log log;
    bool traced, counts_charge, accounted;

    bool started;
    uint64_t now_ns;
    double solved_ns; /* runs up to now_ns during an advance */

    /* What drives the lines. */
    const struct waveform *waveform;
    const uint16_t *levels;
    const float *sent_volts;      /* what the strips' targets came from; NULL if they are stale */
    struct amplifiers amplifiers; /* with a count of 0 if they are ideal */
    uint32_t selects, last_selects;
    bool shorted;
    bool rippling;         /* the span is one run of an oscillating output's ticks */
    bool has_ripple;       /* the span is one step, to the levels at which the ticks end */
    bool amplifiers_moved; /* since the strips last heard */
    float middle_v, common_v, offset_v, reference_gain;
    double output_age_us;
    double unresolved_us; /* for which the same mean drive will go on after this span */
    double quiet_us;      /* since anything disturbed the lines or a live row */
    bool has_settled;     /* a step since then has taken them to their end */
    float line_kick_v, pull_kick_v;
    bool gate_rails_still;
    float rails_ride_v; /* by which VCOM's swing has lifted them */
    struct drive_range range;
    struct sag sag;
    struct ripple_tables ripple_tables;
    double ripple_supplied_pc; /* since the meter last took its totals */
    struct backlog backlog;

    /* Rows. */
    struct row_plan *rows;
    struct seat_plan seats[SEATS];
    float gate_pf, storage_pf;
    int32_t storage_row_offset; /* the row whose storage lies on gate line n is n + this; 0: none */
    double retention_us;
    double frame_us, longest_frame_us;
    double memory_us; /* the time that the recent pull covers */

    /* Leakage since the epoch. */
    double decay_left, decay_integral_us, decay_square_integral_us;
    double epoch_us, longest_epoch_us;
    double unshared_leak_us; /* since the rows last felt their neighbours leak */
};

/* queue.c */
struct op *array_add_op(struct array *array, enum op_kind kind, size_t bytes, void **data);
struct op_row *array_add_row_op(struct array *array, enum op_kind kind, int32_t row, void **input);
void array_add_step(struct array *array, const struct op_step *step);
struct op_row *array_add_spread(struct array *array, int32_t row);
void array_send_backlog(struct array *array);

/* For a row that has just got its seat. Returns its share of what the seat's last row gained. */
float array_fold_backlog(struct array *array, int32_t row);

/* holds.c */
void array_start_hold(struct array *array, int32_t row);
struct op_row *array_end_hold(struct array *array, enum op_kind kind, int32_t row);
void array_start_epoch(struct array *array, bool cuts); /* whether it ends a stretch of each hold */
void array_leak(struct array *array, struct op_step *step, double duration_us);
void array_share_leakage(struct array *array, double duration_us);

/* gates.c: releases the rows whose gates will have fallen far enough in `ahead_us`. */
void array_end_tails(struct array *array, double ahead_us);

/* spans.c: solves so much time with the drive as it stands. */
void array_solve(struct array *array, double duration_us);

static inline void array_disturb(struct array *array)
{
    array->quiet_us = 0;
    array->has_settled = false;
}

static inline uint32_t array_driven_selects(const struct array *array)
{
    if (array->shorted) {
        return (1U << array->constants.demux) - 1;
    }
    return array->waveform ? array->selects : 0;
}

/* A gate that stands so far above VGL, as a transistor sees it: less its threshold. */
static inline float array_gate_v(const struct array *array, float above_off_v)
{
    return array->constants.gate_off_v + array->rails_ride_v + above_off_v -
           array->constants.transistor.threshold_v - array->common_v - (float)array->sag.sag_v;
}

/* The time in which all rows' leakage moves a floating line. */
static inline double array_floating_leak_us(const struct array *array)
{
    return (double)array->constants.off_mohm * array->constants.line_pf / array->constants.rows;
}

#endif
