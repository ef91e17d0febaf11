#include "solver/plan/gates.h"

#include "solver/plan/stretches.h"

#define TAIL_OVER 0.999 /* of its length, so that rounding leaves no sliver of a step */

/* Each of 64 changes pushes on two rows and on their neighbours. */
#define MOST_KICKS (64U * (2 * MAX_VERTICAL_REACH + 3))

/* The charges of one instant, gathered so that each row gets one operation. */
struct kicks {
    uint32_t count;
    int32_t rows[MOST_KICKS];
    struct op_kick kicks[MOST_KICKS];
};

static bool is_row(const struct planner *planner, int32_t row)
{
    return row >= 0 && row < (int32_t)planner->constants->rows;
}

static bool is_on(const struct planner *planner, int8_t seat)
{
    return seat != NO_SEAT && !planner->seats.plans[seat].falling;
}

/* Part of any charge on a row's pixels pushes on through their capacitors to the lines. */
static void kick_lines(struct planner *planner, float charge_pc)
{
    const struct constants *constants = planner->constants;

    motion_kick_lines(&planner->motion, charge_pc * (constants->own_share + constants->next_share) /
                                            (constants->line_pf - 2 * constants->mutual_pf));
}

static void spread_to(struct planner *planner, int32_t row, int32_t live_row,
                      struct op_spread spread)
{
    const struct row_plan *plan = &planner->holds.rows[row];
    const double since_ns = (double)planner->holds.rows[live_row].on_since_ns;
    const double live_ns = planner->queue.now_ns - since_ns;
    const double stretch_ns = planner->queue.now_ns - plan->stretch_start_ns;
    struct op *op = queue_add_spread(&planner->queue, since_ns);

    spread.stretch_share =
        plan->shelf != NO_SHELF && stretch_ns < live_ns ? (float)(stretch_ns / live_ns) : 1;
    spread.shelf = plan->shelf;
    op->row = planner_row(planner, row);
    op->spread = spread;
    if (op->row.seat != NO_SEAT) {
        motion_push_live_row(&planner->motion, spread.share * planner->range.swing_v, false);
    }
}

/* The row that is likely to be written next comes last, where the queue can hold it back. */
static void spread_gain(struct planner *planner, int32_t row, int8_t from_seat)
{
    const struct row_plan *rows = planner->holds.rows;
    const bool upward = is_row(planner, row - 1) && is_row(planner, row + 1) &&
                        rows[row - 1].hold_start_ns < rows[row + 1].hold_start_ns;

    for (int32_t away = (int32_t)planner->constants->vertical_reach; away > 0; away--) {
        const int32_t ahead = upward ? -away : away;
        struct op_spread spread = {.from_seat = from_seat, .share = 1};

        for (int32_t done = 0; done < away; done++) {
            spread.share *= planner->constants->vertical_share;
        }
        for (int32_t other = row - ahead; other != row + 3 * ahead; other += 2 * ahead) {
            if (is_row(planner, other)) {
                spread_to(planner, other, row, spread);
            }
        }
    }
}

static void release_row(struct planner *planner, int8_t seat)
{
    const struct seat_plan *plan = &planner->seats.plans[seat];
    const int32_t row = plan->row;
    const bool has_whole_tail = plan->age_us == 0 && planner->range.tail.length_us > 0;

    planner_add_row_op(planner, OP_RELEASE, row)->release = (struct op_release){
        .lagging = plan->lagging,
        .edge_pc = plan->edge_pc,
        .tail_us = (float)plan->age_us,
        .is_behind_line = planner->motion.fell_behind,
        .gate_fall_v = has_whole_tail ? -plan->gate_edge_v : 0,
        .gate_v = planner_gate_v(planner, plan->gate_v),
    };
    holds_note_release(&planner->holds, row, planner->queue.now_ns);
    seats_leave(&planner->seats, seat);
    spread_gain(planner, row, seat);
}

void gates_spread_before_tail(struct planner *planner)
{
    for (int8_t seat = 0; seat < planner->seats.end; seat++) {
        const struct seat_plan *plan = &planner->seats.plans[seat];

        if (plan->falling && plan->age_us == 0) {
            spread_gain(planner, plan->row, seat);
            planner_add_row_op(planner, OP_FORGET_GAIN, plan->row);
        }
    }
}

void gates_end_tails(struct planner *planner, double ahead_us)
{
    for (int8_t seat = 0; seat < planner->seats.end; seat++) {
        const struct seat_plan *plan = &planner->seats.plans[seat];

        if (plan->falling && plan->age_us + ahead_us >= TAIL_OVER * planner->range.tail.length_us) {
            release_row(planner, seat);
        }
    }
}

/* Cuts a gate's tail short, so that the row is held. */
static void hurry_tail(struct planner *planner, int8_t seat)
{
    if (seat != NO_SEAT && planner->seats.plans[seat].falling) {
        release_row(planner, seat);
    }
}

/* If no seat is free, the row that has been falling longest gives its seat up. False: none is
 * falling either. */
static bool select_row(struct planner *planner, int32_t row, float gate_v, float rise_v)
{
    const float rise_pc = planner->constants->gate_pf * rise_v;
    const bool is_delayed = planner->constants->gate_delay_us > 0;

    hurry_tail(planner, seats_of_row(&planner->seats, row));
    if (seats_free(&planner->seats) == NO_SEAT) {
        hurry_tail(planner, seats_longest_falling(&planner->seats));
        tally_caps(&planner->tally, CAP(LIVE_ROWS));
    }
    const int8_t seat = seats_free(&planner->seats);
    const double hold_ns = planner->queue.now_ns - planner->holds.rows[row].hold_start_ns;
    float folded_share = 0;

    if (seat == NO_SEAT) {
        return false;
    }
    stretches_gather_creep(planner, row);
    seats_take(&planner->seats, seat, row);
    seats_set_gate(&planner->seats, seat, gate_v);
    if (planner->range.leak.kind < LEAK_REVERSE) {
        motion_kick_lines(&planner->motion, queue_fold_rest(&planner->queue, hold_ns));
        folded_share = queue_fold_spread(&planner->queue, row, seat, hold_ns);
    }
    struct op_select *select = &stretches_end_hold(planner, OP_SELECT, row)->select;

    const struct push *push = &select->ending.stretch.push;
    const float pushed_pc =
        rise_pc + planner->constants->usual_pf *
                      pushes_present_v(&planner->pushes, row, planner->queue.now_ns);

    motion_select_row(&planner->motion, planner->range.swing_v + fabsf(push->end_v));
    select->folded_share = folded_share;
    select->rise_pc = is_delayed ? 0 : pushed_pc;
    if (is_delayed) {
        seats_add_edge(&planner->seats, seat, rise_v, pushed_pc);
    }
    if (push->unfinished[0].size_v != 0) {
        seats_note_lag(&planner->seats, seat);
        motion_push_live_row(&planner->motion, fabsf(push->unfinished[0].size_v), true);
    }
    stretches_spread_creep(planner, row, select->ending.stretch.duration_us);
    kick_lines(planner, rise_pc);
    motion_push_live_row(&planner->motion, fabsf(pushed_pc) / planner->constants->rest_pf, true);
    motion_open_gate(&planner->motion, &planner->range, rise_v);
    return true;
}

static void start_fall(struct planner *planner, int8_t seat, float rise_v)
{
    const struct seat_plan *plan = &planner->seats.plans[seat];

    seats_start_fall(&planner->seats, seat, rise_v);
    motion_start_fall(&planner->motion, planner->constants, &planner->range,
                      ripple_largest_v(&planner->ripple, &planner->drive));
    planner_add_row_op(planner, OP_FALL, plan->row)->fall = (struct op_fall){
        .turning_us = planner->constants->full ? (float)plan->turning_us : 0,
        .fall_pc = plan->fall_pc,
        .sag_v = (float)planner->sag.sag_v,
    };
    stretches_start_hold(planner, plan->row);
    kick_lines(planner, plan->fall_pc);
    gates_end_tails(planner, 0);
}

static struct op_kick *kick_of(struct kicks *kicks, int32_t row)
{
    uint32_t index = 0;

    while (index < kicks->count && kicks->rows[index] != row) {
        index++;
    }
    if (index == kicks->count) {
        kicks->rows[kicks->count] = row;
        kicks->kicks[kicks->count++] = (struct op_kick){0};
    }
    return &kicks->kicks[index];
}

static void gather_charge(struct planner *planner, struct kicks *kicks, int32_t row,
                          float charge_pc)
{
    const int8_t seat = seats_of_row(&planner->seats, row);
    float passed_pc = charge_pc;

    if (!is_row(planner, row)) {
        return;
    }
    if (seat != NO_SEAT && planner->constants->gate_delay_us > 0) {
        seats_add_edge(&planner->seats, seat, 0, charge_pc);
    } else {
        kick_of(kicks, row)->charge_pc += charge_pc;
    }
    kick_lines(planner, charge_pc);
    if (seat != NO_SEAT) { /* its neighbours get their share when it is released */
        motion_push_live_row(&planner->motion, fabsf(charge_pc) / planner->constants->rest_pf,
                             true);
        return;
    }
    for (int32_t away = 1; away <= (int32_t)planner->constants->vertical_reach; away++) {
        passed_pc *= planner->constants->vertical_share;
        for (int32_t other = row - away; other <= row + away; other += 2 * away) {
            if (is_row(planner, other)) {
                kick_of(kicks, other)->neighbour_pc += passed_pc;
            }
        }
    }
}

static void send_kick(struct planner *planner, int32_t row, struct op_kick kick)
{
    const bool is_held = seats_of_row(&planner->seats, row) == NO_SEAT;

    if (is_held) {
        pushes_add(&planner->pushes, row, planner->queue.now_ns,
                   kick.charge_pc + kick.neighbour_pc);
    } else {
        motion_push_live_row(&planner->motion,
                             fabsf(kick.neighbour_pc) / planner->constants->rest_pf, false);
    }
    if (!is_held || planner->ledger_pages[row] >= 0) {
        planner_add_row_op(planner, OP_KICK, row)->kick = kick;
    }
}

static void soak(struct planner *planner, int32_t row, uint64_t duration_ns)
{
    const struct constants *constants = planner->constants;

    hurry_tail(planner, seats_of_row(&planner->seats, row));

    struct op_soak *op = &stretches_end_hold(planner, OP_SOAK, row)->soak;

    op->on_us = (float)duration_ns * 1e-3F;
    op->gate_v = planner_gate_v(planner, constants->gate_on_v - constants->gate_off_v);
    op->sag_v = (float)planner->sag.sag_v;
}

/* Returns whether the row's seat has taken the edge. A row that found no seat did not load the
 * lines, and simply follows them now. */
static bool turn_off(struct planner *planner, const struct gate_change *change)
{
    const int8_t seat = seats_of_row(&planner->seats, change->line);

    if (is_on(planner, seat)) {
        start_fall(planner, seat, change->rise_v);
        return true;
    }
    soak(planner, change->line,
         (uint64_t)planner->queue.now_ns - planner->holds.rows[change->line].on_since_ns);
    return false;
}

static void push_through_gate(struct planner *planner, struct kicks *kicks,
                              const struct gate_change *change)
{
    const int8_t seat = seats_of_row(&planner->seats, change->line);

    if (seat != NO_SEAT && planner->constants->gate_delay_us > 0) {
        seats_add_edge(&planner->seats, seat, change->rise_v, 0);
    }
    gather_charge(planner, kicks, change->line, planner->constants->gate_pf * change->rise_v);
}

/* Returns a bit for each change whose edge a seat has taken. Rows turn off first, to free seats. */
static uint64_t switch_rows(struct planner *planner, const struct gate_change *changes,
                            uint32_t count)
{
    uint64_t seated = 0;

    for (uint32_t index = 0; index < count; index++) {
        const struct gate_change *change = &changes[index];
        const int8_t seat = seats_of_row(&planner->seats, change->line);

        if (seat != NO_SEAT) {
            seats_set_gate(&planner->seats, seat, change->volts);
        }
        if (change->turns_off && is_row(planner, change->line)) {
            seated |= (uint64_t)turn_off(planner, change) << index;
        }
    }
    for (uint32_t index = 0; index < count; index++) {
        const struct gate_change *change = &changes[index];

        if (change->turns_on && is_row(planner, change->line)) {
            holds_note_gate_on(&planner->holds, change->line, (uint64_t)planner->queue.now_ns);
            seated |= (uint64_t)select_row(planner, change->line, change->volts, change->rise_v)
                      << index;
        }
    }
    return seated;
}

void gates_change(struct planner *planner, const struct gate_change *changes, uint32_t count)
{
    const struct constants *constants = planner->constants;
    const uint64_t seated = switch_rows(planner, changes, count);
    struct kicks kicks;

    kicks.count = 0;
    for (uint32_t index = 0; index < count; index++) {
        if (!(seated >> index & 1)) {
            push_through_gate(planner, &kicks, &changes[index]);
        }
        if (constants->storage_row_offset) {
            gather_charge(planner, &kicks, changes[index].line + constants->storage_row_offset,
                          constants->storage_pf * changes[index].rise_v);
        }
    }
    for (uint32_t index = 0; index < kicks.count; index++) {
        send_kick(planner, kicks.rows[index], kicks.kicks[index]);
    }
}

void gates_sample_row(struct planner *planner, int32_t row)
{
    const int8_t seat = seats_of_row(&planner->seats, row);

    if (is_on(planner, seat)) {
        const float gate_v = planner->seats.plans[seat].gate_v;

        start_fall(planner, seat, 0);
        select_row(planner, row, gate_v, 0);
    } else {
        soak(planner, row, 0);
    }
}

void gates_conduct_all(struct planner *planner, uint64_t duration_ns)
{
    for (int32_t row = 0; is_row(planner, row); row++) {
        if (!is_on(planner, seats_of_row(&planner->seats, row))) {
            soak(planner, row, duration_ns);
        }
    }
}
