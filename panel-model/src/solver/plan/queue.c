#include "solver/plan/queue.h"

#include <math.h>
#include <string.h>

#include "solver/plan/tally.h"

#define MOST_SHARE_IN_RUN 0.01F /* of its way that leakage may go */

/* Bounds on what the shortcuts here can put at the wrong time. */
#define LARGEST_GAIN_V 10.0 /* of a row while it is live */
#define LARGEST_PULL_V 0.7  /* of the lines, or the gate rails, on a held row */

static bool takes(struct queue *queue, enum panel_shortcut shortcut, double error_v)
{
    const bool is_allowed = accuracy_allows(&queue->constants->accuracy, shortcut, error_v);

    tally_shortcuts(queue->tally, (uint32_t)is_allowed << shortcut);
    return is_allowed;
}

void queue_set_time(struct queue *queue, double now_ns)
{
    queue->now_ns = now_ns;
}

void queue_set_traced(struct queue *queue, bool traced)
{
    queue->traced = traced;
}

void queue_set_counts_charge(struct queue *queue, bool counts_charge)
{
    queue->counts_charge = counts_charge;
}

void queue_open_ledger(struct queue *queue)
{
    queue->accounted = true;
}

static struct op *stamp(const struct queue *queue, struct op *op, enum op_kind kind)
{
    op->kind = kind;
    op->traced = queue->traced;
    op->accounted = queue->accounted;
    op->time_ns = queue->now_ns;
    return op;
}

static void end_run(struct queue *queue)
{
    if (queue->run.steps > 0) {
        stamp(queue, workers_add(queue->workers, 0, NULL), OP_CATCH_UP);
        queue->run.steps = 0;
    }
}

/* A run takes its first step's gate voltage for all, and a kick on the pixels as coming first. */
static bool joins_run(struct queue *queue, const struct op_step *step)
{
    const struct open_run *run = &queue->run;

    return (step->method == STEP_SETTLES || step->method == STEP_REST) && step->live_count == 1 &&
           step->line_kick_v == 0 && step->live[0].edge_pc == 0 && run->steps < RUN_STEPS &&
           run->leak_share + step->leak_share < MOST_SHARE_IN_RUN &&
           takes(queue, PANEL_SHORTCUT_RUNS,
                 fabsf(step->pull_kick_v) + 0.01F * fabsf(step->live[0].gate_v - run->gate_v));
}

/* A track and the follower need the lines' integrals after every step. */
static enum run_part place_in_run(struct queue *queue, const struct op_step *step)
{
    struct open_run *run = &queue->run;

    if (run->steps > 0 && !joins_run(queue, step)) {
        end_run(queue);
    }
    if (run->steps == 0 && step->method != STEP_SETTLES) {
        return RUN_NONE;
    }
    if (queue->constants->track.track_mohm > 0 || step->leak >= LEAK_REVERSE ||
        step->lag == LAG_OF_DRIFT) {
        run->steps = 0;
        return RUN_ENDS;
    }
    if (run->steps == 0) {
        *run = (struct open_run){.gate_v = step->live[0].gate_v};
    }
    run->steps++;
    run->leak_share += step->leak_share * (1 - run->leak_share);
    return RUN_GOES_ON;
}

/* Seats that are not in use need not pass between the cores. */
static size_t step_bytes(const struct op_step *step)
{
    return offsetof(struct op_step, live) +
           (step->live_count > 1 ? step->live_count : 1) * sizeof *step->live;
}

static void send_step(struct queue *queue, const struct op_step *step)
{
    const enum run_part run = place_in_run(queue, step);
    struct op *op = stamp(queue, workers_add(queue->workers, 0, NULL), OP_STEP);

    memcpy(&op->step, step, step_bytes(step));
    op->step.run = run;
}

static void send_backlog(struct queue *queue)
{
    struct backlog *backlog = &queue->backlog;

    if (backlog->has_spread) {
        end_run(queue);
        memcpy(workers_add(queue->workers, 0, NULL), &backlog->spread,
               offsetof(struct op, spread) + sizeof(struct op_spread));
    }
    if (backlog->has_step) {
        send_step(queue, &backlog->step);
    }
    backlog->has_spread = backlog->has_step = false;
}

struct op *queue_add(struct queue *queue, enum op_kind kind, size_t bytes, void **data)
{
    send_backlog(queue);
    if (kind != OP_DRIVE) {
        end_run(queue);
    }
    return stamp(queue, workers_add(queue->workers, bytes, data), kind);
}

struct op *queue_add_spread(struct queue *queue, double since_ns)
{
    send_backlog(queue);
    queue->backlog.has_spread = true;
    queue->backlog.spread_since_ns = since_ns;
    return stamp(queue, &queue->backlog.spread, OP_SPREAD);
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
    step->pull_kick_v += rest->pull_kick_v;
}

static bool is_plain_rest(const struct queue *queue, const struct op_step *step)
{
    return step->method == STEP_REST && step->leak < LEAK_REVERSE &&
           queue->constants->track.track_mohm == 0;
}

/* Between two rows of a tall panel, little happens that their holds could notice. So the guard time
 * joins the next step. */
float queue_fold_rest(struct queue *queue, double hold_ns)
{
    struct backlog *backlog = &queue->backlog;
    const struct op_step *rest = &backlog->step;

    if (!backlog->has_step || backlog->has_lead || !is_plain_rest(queue, rest) ||
        rest->live_count > 0 ||
        !takes(queue, PANEL_SHORTCUT_FOLDING,
               fabsf(rest->pull_kick_v) + LARGEST_PULL_V * rest->duration_us * 1e3 / hold_ns)) {
        return 0;
    }
    memcpy(&backlog->lead, rest, step_bytes(rest));
    backlog->lead.line_kick_v = 0;
    backlog->has_lead = true;
    backlog->has_step = false;
    return rest->line_kick_v;
}

/* For the same reason, the last row's push reaches only the new row's voltage. */
float queue_fold_spread(struct queue *queue, int32_t row, int8_t seat, double hold_ns)
{
    struct backlog *backlog = &queue->backlog;
    const struct op *op = &backlog->spread;

    if (!backlog->has_spread || op->row.index != row || op->row.seat != NO_SEAT ||
        op->spread.from_seat != seat ||
        !takes(queue, PANEL_SHORTCUT_FOLDING,
               LARGEST_GAIN_V * op->spread.share * (queue->now_ns - backlog->spread_since_ns) /
                   hold_ns)) {
        return 0;
    }
    backlog->has_spread = false;
    return op->spread.share;
}

static void take_lead(struct queue *queue, struct op_step *step)
{
    const struct op_step *lead = &queue->backlog.lead;

    queue->backlog.has_lead = false;
    if (step->method == STEP_SETTLES) {
        step->lead_us = lead->duration_us;
        step->pull_kick_v += lead->pull_kick_v;
        step->leak_share += lead->leak_share;
        step->recent_share += lead->recent_share;
    } else {
        send_step(queue, lead);
    }
}

static bool prolongs(struct queue *queue, const struct op_step *step)
{
    const struct backlog *backlog = &queue->backlog;

    return backlog->has_step && backlog->step.method == STEP_SETTLES &&
           is_plain_rest(queue, step) && step->line_kick_v == 0 && step->live_count == 1 &&
           step->live[0].edge_pc == 0 &&
           takes(queue, PANEL_SHORTCUT_RUNS, fabsf(step->pull_kick_v));
}

static void keep_back(struct queue *queue, const struct op_step *step)
{
    struct backlog *backlog = &queue->backlog;

    if (backlog->has_step || backlog->has_lead) {
        send_backlog(queue);
    }
    memcpy(&backlog->step, step, step_bytes(step));
    if (backlog->has_lead) {
        take_lead(queue, &backlog->step);
    }
    backlog->has_step = true;
}

void queue_add_step(struct queue *queue, const struct op_step *step, double duration_us)
{
    if (prolongs(queue, step)) {
        prolong(&queue->backlog.step, step);
    } else {
        keep_back(queue, step);
    }
    queue->now_ns += duration_us * 1e3;
}

void queue_drain(struct queue *queue)
{
    send_backlog(queue);
    workers_drain(queue->workers);
}
