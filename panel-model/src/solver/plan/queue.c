#include "solver/plan/queue.h"

#include <math.h>
#include <string.h>

#include "solver/plan/tally.h"

#define MOST_LEAK_IN_ROUND 0.01F /* the share of its way that a held pixel may go */
#define GATE_ON_LAG 0.01F        /* the most that a slight lag changes, for each volt on the gate */

static bool takes(struct queue *queue, enum panel_shortcut shortcut, double error_v)
{
    const bool is_allowed = accuracy_allows(&queue->constants->accuracy, shortcut, error_v);

    tally_shortcuts(queue->tally, (uint32_t)is_allowed << shortcut);
    return is_allowed;
}

void queue_init(struct queue *queue, const struct constants *constants,
                const struct drive_range *range, struct workers *workers,
                struct panel_solver_work *tally)
{
    *queue =
        (struct queue){.constants = constants, .range = range, .workers = workers, .tally = tally};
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

/* Seats that are not in use need not pass between the cores. */
static size_t step_bytes(const struct op_step *step)
{
    return offsetof(struct op_step, live) +
           (step->live_count > 1 ? step->live_count : 1) * sizeof *step->live;
}

static void send_step(struct queue *queue, const struct op_step *step)
{
    const struct op_settling *settling = &queue->backlog.settling;
    const size_t bytes =
        step->method == STEP_SETTLES ? settling->slot_count * sizeof(struct slot) : 0;
    void *slots = NULL;
    struct op *op = stamp(queue, workers_add(queue->workers, bytes, &slots), OP_STEP);

    memcpy(&op->step, step, step_bytes(step));
    op->settling = *settling;
    /* A line that is driven forgets its pixel's draw, which then counts only in its neighbours. */
    op->settling.sharing_sweeps =
        settling->reach - (step->selects == (1U << queue->constants->demux) - 1);
    op->settling.slots = memcpy(slots, queue->backlog.slots, bytes);
}

static void send_backlog(struct queue *queue)
{
    struct backlog *backlog = &queue->backlog;

    if (backlog->has_spread) {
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
    return stamp(queue, workers_add(queue->workers, bytes, data), kind);
}

static bool is_settling(const struct backlog *backlog)
{
    return backlog->has_step && backlog->step.method == STEP_SETTLES;
}

/* Targets for other lines can overtake a settling step, which may then take in their slot too. If
 * they start a new round instead, that leaves nothing of the last one's lag. */
struct op *queue_add_drive(struct queue *queue, uint32_t selects, double span_us, size_t bytes,
                           void **data)
{
    struct backlog *backlog = &queue->backlog;

    if (is_settling(backlog) && !(backlog->step.selects & selects)) {
        return stamp(queue, workers_add(queue->workers, bytes, data), OP_DRIVE);
    }
    if (is_settling(backlog) && backlog->settling.slot_count > 1 &&
        selects == backlog->slots[0].selects && span_us > backlog->slots[0].driven_us / 2) {
        backlog->settling.lag = LAG_NONE;
        backlog->settling.has_ripple = false;
    }
    return queue_add(queue, OP_DRIVE, bytes, data);
}

struct op *queue_add_spread(struct queue *queue, double since_ns)
{
    send_backlog(queue);
    queue->backlog.has_spread = true;
    queue->backlog.spread_since_ns = since_ns;
    return stamp(queue, &queue->backlog.spread, OP_SPREAD);
}

/* Gives a step the time of another, as far as the held rows go. */
static void add_time(struct op_step *step, const struct op_step *other)
{
    step->duration_us += other->duration_us;
    step->leak_share += other->leak_share * (1 - step->leak_share);
    step->recent_share += other->recent_share * (1 - step->recent_share);
    step->decay_mean +=
        (other->decay_mean - step->decay_mean) * other->duration_us / step->duration_us;
    step->pull_kick_v += other->pull_kick_v;
}

/* A track and the follower need the lines after every step. */
static bool is_plain(const struct queue *queue, const struct op_step *step)
{
    return step->leak < LEAK_REVERSE && queue->constants->track.track_mohm == 0;
}

/* Between two rows of a tall panel, little happens that their holds could notice. So the guard time
 * joins the next step. */
float queue_fold_rest(struct queue *queue, double hold_ns)
{
    struct backlog *backlog = &queue->backlog;
    const struct op_step *rest = &backlog->step;

    if (!backlog->has_step || backlog->has_lead || rest->method != STEP_REST ||
        !is_plain(queue, rest) || rest->live_count > 0 ||
        !takes(queue, PANEL_SHORTCUT_FOLDING,
               fabsf(rest->pull_kick_v) + (queue->range->pull_v + queue->range->leak.plain_v) *
                                              rest->duration_us * 1e3 / hold_ns)) {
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
               queue->range->swing_v * op->spread.share *
                   (queue->now_ns - backlog->spread_since_ns) / hold_ns)) {
        return 0;
    }
    backlog->has_spread = false;
    return op->spread.share;
}

bool queue_is_in_round(const struct queue *queue)
{
    return is_settling(&queue->backlog) && is_plain(queue, &queue->backlog.step);
}

/* A round takes its slots' kicks on the pixels as coming first, and one gate voltage for all. */
static bool joins_round(struct queue *queue, const struct op_step *step,
                        const struct op_settling *settling)
{
    const struct backlog *backlog = &queue->backlog;
    const struct op_step *round = &backlog->step;

    if (!queue_is_in_round(queue) || step->live_count != 1 || step->line_kick_v != 0 ||
        step->live[0].edge_pc != 0) {
        return false;
    }
    if (step->method == STEP_REST) { /* it was chosen on the promise that the round takes it in */
        return takes(queue, PANEL_SHORTCUT_ROUNDS, 0);
    }
    const bool is_next_slot =
        step->method == STEP_SETTLES && round->leak_share + step->leak_share < MOST_LEAK_IN_ROUND &&
        !(round->selects & step->selects) &&
        (step->selects == 0 || (settling->has_ripple == backlog->settling.has_ripple &&
                                step->target_gain == round->target_gain &&
                                backlog->settling.slot_count < TCON_MAX_DEMUX));

    return is_next_slot &&
           takes(queue, PANEL_SHORTCUT_ROUNDS,
                 fabsf(step->pull_kick_v) +
                     GATE_ON_LAG * fabsf(step->live[0].gate_v - round->live[0].gate_v));
}

static void join_round(struct backlog *backlog, const struct op_step *step,
                       const struct op_settling *settling)
{
    struct op_step *round = &backlog->step;

    if (step->method == STEP_SETTLES && step->selects != 0) {
        struct slot *slot = &backlog->slots[backlog->settling.slot_count++];

        *slot = settling->slots[0];
        slot->start_us = round->duration_us;
        round->selects |= step->selects;
        backlog->settling.late_us = settling->late_us;
        backlog->settling.between_us = settling->between_us;
        backlog->settling.lag = settling->lag == LAG_NONE ? backlog->settling.lag : settling->lag;
    }
    add_time(round, step);
    round->decay_left = step->decay_left;
}

static void keep_back(struct queue *queue, const struct op_step *step,
                      const struct op_settling *settling)
{
    struct backlog *backlog = &queue->backlog;

    if (backlog->has_step || backlog->has_lead || step->method == STEP_SETTLES) {
        send_backlog(queue);
    }
    if (backlog->has_lead && step->method != STEP_SETTLES) {
        send_step(queue, &backlog->lead);
    }
    memcpy(&backlog->step, step, step_bytes(step));
    if (step->method == STEP_SETTLES) {
        backlog->settling = *settling;
        backlog->slots[0] = settling->slots[0];
        if (backlog->has_lead) {
            backlog->slots[0].start_us = backlog->lead.duration_us;
            add_time(&backlog->step, &backlog->lead);
        }
    }
    backlog->has_step = true;
    backlog->has_lead = false;
}

void queue_add_step(struct queue *queue, const struct op_step *step,
                    const struct op_settling *settling, double duration_us)
{
    if (joins_round(queue, step, settling)) {
        join_round(&queue->backlog, step, settling);
    } else {
        keep_back(queue, step, settling);
    }
    queue->now_ns += duration_us * 1e3;
}

void queue_drain(struct queue *queue)
{
    send_backlog(queue);
    workers_drain(queue->workers);
}
