#include <errno.h>
#include <stdlib.h>

#include "array/array_private.h"

/* Running integrals lose precision as they grow, so they restart this often. */
#define EPOCH_FRAMES 6.0

static bool create_strips(struct array *array, const struct panel_run *run)
{
    strip_executor *executor = vector_path_executor(run->vector_path);
    const uint32_t count = strip_count(&array->constants);

    if (!executor) {
        errno = ENOTSUP;
        return false;
    }
    array->strips = calloc(count, sizeof(struct strip *));
    while (array->strips && array->strip_count < count) {
        array->strips[array->strip_count] = strip_create(&array->constants, array->strip_count);
        if (!array->strips[array->strip_count]) {
            return false;
        }
        array->strip_count++;
    }
    array->workers =
        array->strips ? workers_create(array->strips, count, run->threads, executor) : NULL;
    return array->workers != NULL;
}

static bool create_rows(struct array *array, const struct panel_circuit *circuit)
{
    static const int32_t storage_offsets[] = {
        [PANEL_STORAGE_PREVIOUS_GATE] = 1, [PANEL_STORAGE_NEXT_GATE] = -1};

    array->selected_row = NO_ROW;
    array->gate_pf = (float)(circuit->cgs_f * 1e12);
    array->storage_pf = (float)(circuit->cst_f * 1e12);
    array->storage_row_offset = storage_offsets[circuit->storage];
    array->rows = calloc(array->constants.rows, sizeof *array->rows);
    for (uint32_t row = 0; array->rows && row < array->constants.rows; row++) {
        array->rows[row].gain = constants_row_gain(&array->constants, (int32_t)row);
    }
    return array->rows != NULL;
}

struct array *array_create(const struct panel_setup *setup, struct hold_listener listener,
                           const char *folder)
{
    const bool full = setup->circuit.model == PANEL_MODEL_FULL;
    struct array *array = calloc(1, sizeof *array);

    if (!array) {
        return NULL;
    }
    constants_init(&array->constants, setup);
    array->listener = listener;
    array->middle_v = (float)setup->circuit.v_mid_v;
    array->common_v = array->middle_v;
    array->common_mohm = full ? setup->circuit.common_r_ohm * 1e-6 : 0;
    array->retention_us = setup->crystal.retention_s * 1e6;
    array->decay_left = 1;
    array->longest_epoch_us = EPOCH_FRAMES * panel_frame_time_s(&setup->video.timing) * 1e6;
    if (!create_rows(array, &setup->circuit) || !create_strips(array, &setup->run) ||
        !probes_open(&array->probes, setup, array->strips, array->strip_count, folder)) {
        const int cause = errno;

        array_destroy(array);
        errno = cause;
        return NULL;
    }
    return array;
}

void array_destroy(struct array *array)
{
    if (!array) {
        return;
    }
    workers_destroy(array->workers);
    (void)probes_close(&array->probes, NULL);
    for (uint32_t index = 0; index < array->strip_count; index++) {
        strip_destroy(array->strips[index]);
    }
    free(array->strips);
    free(array->rows);
    free(array);
}

struct op *array_add_op(struct array *array, enum op_kind kind, size_t bytes, void **data)
{
    array_send_last_step(array);

    struct op *op = workers_add(array->workers, bytes, data);

    op->kind = kind;
    op->traced = array->traced;
    op->time_ns = array->solved_ns;
    return op;
}

struct op_row *array_add_row_op(struct array *array, enum op_kind kind, int32_t row, void **input)
{
    struct op *op = array_add_op(array, kind, input ? array->constants.columns : 0, input);

    op->row = (struct op_row){
        .row = row,
        .coupling_gain = array->rows[row].gain,
        .decay = {(float)array->decay_left, (float)array->decay_integral_us,
                  (float)array->decay_square_integral_us},
        .mid_v = array->middle_v - array->common_v,
    };
    return &op->row;
}

void array_advance(struct array *array, uint64_t now_ns)
{
    if (!array->started) {
        array->started = true;
        for (uint32_t row = 0; row < array->constants.rows; row++) {
            array->rows[row].hold_start_ns = now_ns;
        }
    } else if (now_ns > array->now_ns) {
        array_solve(array, (double)(now_ns - array->now_ns) * 1e-3);
    }
    array->now_ns = now_ns;
    array->solved_ns = (double)now_ns;
}

static double mean_output_v(const float *volts, const uint16_t *levels, uint32_t count)
{
    float sums_v[4] = {0};
    uint32_t output = 0;

    for (; output + 4 <= count; output += 4) {
        for (uint32_t lane = 0; lane < 4; lane++) {
            sums_v[lane] += volts[levels[output + lane]];
        }
    }
    for (; output < count; output++) {
        sums_v[0] += volts[levels[output]];
    }
    return ((double)sums_v[0] + sums_v[1] + sums_v[2] + sums_v[3]) / count;
}

void array_set_outputs(struct array *array, const struct waveform *waveform, const uint16_t *levels,
                       float offset_v)
{
    array->waveform = waveform;
    array->levels = levels;
    array->offset_v = offset_v;
    array->sent_volts = NULL;
    array->output_age_us = 0;
    if (array->common_mohm > 0) {
        array->mean_output_v = mean_output_v(waveform->mean_volts, levels,
                                             array->constants.columns / array->constants.demux);
    }
}

void array_set_selects(struct array *array, uint32_t selects)
{
    if (selects & ~array->selects) {
        array->sent_volts = NULL;
    }
    array->selects = selects;
}

void array_set_shorted(struct array *array, bool shorted)
{
    if (shorted != array->shorted) {
        array->shorted = shorted;
        array->quiet_us = 0;
    }
}

void array_set_common(struct array *array, float common_v)
{
    if (common_v != array->common_v) {
        array->common_v = common_v;
        array->sent_volts = NULL;
    }
}

void array_set_counts_charge(struct array *array, bool counts_charge)
{
    array->counts_charge = counts_charge;
}

void array_set_traced(struct array *array, bool traced)
{
    array->traced = traced;
}

void array_drain(struct array *array)
{
    array_send_last_step(array);
    workers_drain(array->workers);
}
