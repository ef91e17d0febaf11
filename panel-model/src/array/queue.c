/* Puts operations into the queue to the strips. */
#include <string.h>

#include "array/array_private.h"

struct op *array_add_op(struct array *array, enum op_kind kind, size_t bytes, void **data)
{
    array_send_last_step(array);

    struct op *op = workers_add(array->workers, bytes, data);

    op->kind = kind;
    op->traced = array->traced;
    op->accounted = array->accounted;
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
        .seat = array->rows[row].seat,
        .ledger_page = array->ledger.page_of_row[row],
        .sag_v = (float)array->sag.sag_v,
        .stretch.leak = array->range.leak,
    };
    return &op->row;
}

/* A rest only prolongs the end of the step before it. */
static void prolong(struct op_step *step, const struct op_step *rest)
{
    const float duration_us = step->duration_us + rest->duration_us;
    const float rested = rest->duration_us / duration_us;
    const float square_share = step->share_variance + step->mean_share * step->mean_share;

    step->duration_us = duration_us;
    step->mean_share += (1 - step->mean_share) * rested;
    step->share_variance =
        square_share + (1 - square_share) * rested - step->mean_share * step->mean_share;
    step->leak_share += rest->leak_share * (1 - step->leak_share);
    step->recent_share += rest->recent_share * (1 - step->recent_share);
    step->decay_mean += (rest->decay_mean - step->decay_mean) * rested;
    step->decay_left = rest->decay_left;
}

/* Seats that are not in use need not pass between the cores. */
static size_t step_bytes(const struct op_step *step)
{
    return step->live_count > 1 ? sizeof *step : offsetof(struct op_step, live[1]);
}

void array_send_last_step(struct array *array)
{
    if (array->has_last_step) {
        array->has_last_step = false;
        memcpy(&array_add_op(array, OP_STEP, 0, NULL)->step, &array->last_step,
               step_bytes(&array->last_step));
    }
}

void array_add_step(struct array *array, const struct op_step *step)
{
    if (array->has_last_step && array->last_step.kind == STEP_SETTLES && step->kind == STEP_REST &&
        step->line_kick_v == 0 && step->pull_kick_v == 0 && step->live_count == 1 &&
        step->live[0].edge_pc == 0 && array->constants.track.track_mohm == 0) {
        prolong(&array->last_step, step);
    } else {
        array_send_last_step(array);
        memcpy(&array->last_step, step, step_bytes(step));
        array->has_last_step = true;
    }
}
