#ifndef PANEL_ARRAY_ARRAY_PRIVATE_H
#define PANEL_ARRAY_ARRAY_PRIVATE_H

#include <tconsim/pins.h>

#include "array/array.h"
#include "array/probes.h"
#include "array/workers.h"

struct row_plan {
    uint64_t hold_start_ns;
    uint64_t on_since_ns;
    float gain;
    /* Gathered while gate lines change at one instant. */
    float charge_pc, neighbour_pc;
};

struct array {
    struct constants constants;
    struct strip **strips;
    uint32_t strip_count;
    struct workers *workers;
    struct hold_listener listener;
    struct probes probes;
    bool traced, counts_charge;

    bool started;
    uint64_t now_ns;
    double solved_ns; /* runs up to now_ns during an advance */

    /* What drives the lines. */
    const struct waveform *waveform;
    const uint16_t *levels;
    const float *sent_volts; /* what the strips' targets came from; NULL if they are stale */
    uint32_t selects;
    bool shorted;
    float middle_v, common_v, offset_v;
    double output_age_us;
    double quiet_us; /* since anything disturbed the lines or the selected row */
    float line_kick_v;
    struct op_step last_step; /* kept back, in case a rest follows that it can take in */
    bool has_last_step;

    /* The common electrode's sag. */
    double common_mohm;
    double mean_output_v;
    double mean_line_v[TCON_MAX_DEMUX];

    /* Rows. */
    struct row_plan *rows;
    int32_t selected_row;
    double gate_age_us;
    float gate_pf, storage_pf;
    int32_t storage_row_offset; /* the row whose storage lies on gate line n is n + this; 0: none */
    double retention_us;

    /* Leakage since the epoch. */
    double decay_left, decay_integral_us, decay_square_integral_us;
    double epoch_us, longest_epoch_us;
    double unshared_leak_us; /* since the rows last felt their neighbours leak */
};

struct op *array_add_op(struct array *array, enum op_kind kind, size_t bytes, void **data);
struct op_row *array_add_row_op(struct array *array, enum op_kind kind, int32_t row, void **input);

void array_send_last_step(struct array *array);

/* Solves so much time with the drive as it stands. */
void array_solve(struct array *array, double duration_us);

#endif
