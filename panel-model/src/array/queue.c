/* Puts operations into the queue to the strips. */
#include <string.h>

#include "array/array_private.h"

/* Either may move a hold's mean by 0.05 mV at most. */
#define NEGLIGIBLE_SPREAD 5e-6 /* its share, times that of the hold for which it acts */
#define BRIEF_REST_FRAMES 7e-5

static void stamp(const struct array *array, struct op *op, enum op_kind kind)
{
    op->kind = kind;
    op->traced = array->traced;
    op->accounted = array->accounted;
    op->time_ns = array->solved_ns;
}

struct op *array_add_op(struct array *array, enum op_kind kind, size_t bytes, void **data)
{
    array_send_backlog(array);

    struct op *op = workers_add(array->workers, bytes, data);

    stamp(array, op, kind);
    return op;
}

static struct op_row *describe_row(const struct array *array, struct op *op, int32_t row)
{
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

struct op_row *array_add_row_op(struct array *array, enum op_kind kind, int32_t row, void **input)
{
    return describe_row(
        array, array_add_op(array, kind, input ? array->constants.columns : 0, input), row);
}

struct op_row *array_add_spread(struct array *array, int32_t row)
{
    array_send_backlog(array);
    array->backlog.has_spread = true;
    stamp(array, &array->backlog.spread, OP_SPREAD);
    return describe_row(array, &array->backlog.spread, row);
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

static void send_step(struct array *array, const struct op_step *step)
{
    struct op *op = workers_add(array->workers, 0, NULL);

    stamp(array, op, OP_STEP);
    memcpy(&op->step, step, step_bytes(step));
}

void array_send_backlog(struct array *array)
{
    struct backlog *backlog = &array->backlog;

    if (backlog->has_spread) {
        memcpy(workers_add(array->workers, 0, NULL), &backlog->spread,
               offsetof(struct op, row.hold));
    }
    if (backlog->has_step) {
        send_step(array, &backlog->step);
    }
    backlog->has_spread = backlog->has_step = false;
}

static bool is_plain_rest(const struct array *array, const struct op_step *step)
{
    return step->kind == STEP_REST && step->pull_kick_v == 0 &&
           array->constants.track.track_mohm == 0;
}

/* Between two rows of a tall panel, little happens that their holds could notice. So the guard time
 * joins the next step, and the last row's push reaches only the new row's voltage. */
float array_fold_backlog(struct array *array, int32_t row)
{
    struct backlog *backlog = &array->backlog;
    const struct op_step *rest = &backlog->step;
    const struct op_row *spread = &backlog->spread.row;
    const double hold_ns = array->solved_ns - array->rows[row].hold_start_ns;

    if (array->constants.fine || array->range.leak != LEAK_PLAIN) {
        return 0;
    }
    if (backlog->has_step && !backlog->has_lead && is_plain_rest(array, rest) &&
        rest->live_count == 0 && rest->duration_us * 1e3 < BRIEF_REST_FRAMES * hold_ns) {
        memcpy(&backlog->lead, rest, step_bytes(rest));
        array->line_kick_v += rest->line_kick_v;
        backlog->lead.line_kick_v = 0;
        backlog->has_lead = true;
        backlog->has_step = false;
    }
    if (backlog->has_spread && spread->row == row && spread->seat == NO_SEAT &&
        spread->from_seat == array->rows[row].seat &&
        spread->share * (array->solved_ns - backlog->spread_since_ns) <
            NEGLIGIBLE_SPREAD * hold_ns) {
        backlog->has_spread = false;
        return spread->share;
    }
    return 0;
}

static void take_lead(struct array *array, struct op_step *step)
{
    const struct op_step *lead = &array->backlog.lead;

    array->backlog.has_lead = false;
    if (step->kind == STEP_SETTLES) {
        step->lead_us = lead->duration_us;
        step->leak_share += lead->leak_share;
        step->recent_share += lead->recent_share;
    } else {
        send_step(array, lead);
    }
}

void array_add_step(struct array *array, const struct op_step *step)
{
    struct backlog *backlog = &array->backlog;

    if (backlog->has_step && backlog->step.kind == STEP_SETTLES && is_plain_rest(array, step) &&
        step->line_kick_v == 0 && step->live_count == 1 && step->live[0].edge_pc == 0) {
        prolong(&backlog->step, step);
        return;
    }
    if (backlog->has_step || backlog->has_lead) {
        array_send_backlog(array);
    }
    memcpy(&backlog->step, step, step_bytes(step));
    if (backlog->has_lead) {
        take_lead(array, &backlog->step);
    }
    backlog->has_step = true;
}
