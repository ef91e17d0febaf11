/* What gate lines do to the rows: they end and start holds, and push charge through capacitors. */
#include "array/pacing.h"

static bool is_row(const struct array *array, int32_t row)
{
    return row >= 0 && row < (int32_t)array->constants.rows;
}

/* Part of any charge on a row's pixels pushes on through their capacitors to the lines. */
static void kick_lines(struct array *array, float charge_pc)
{
    const struct constants *constants = &array->constants;

    array->line_kick_v += charge_pc * (constants->own_share + constants->next_share) /
                          (constants->line_pf - 2 * constants->mutual_pf);
}

/* How much of the time for which `live_row` charged lies in the present stretch of a held row. */
static float share_of_stretch(const struct array *array, int32_t row, int32_t live_row)
{
    const double live_ns = array->solved_ns - (double)array->rows[live_row].on_since_ns;
    const double stretch_ns = array->solved_ns - array->rows[row].stretch_start_ns;

    return array->rows[row].is_cut && stretch_ns < live_ns ? (float)(stretch_ns / live_ns) : 1;
}

/* The row that is likely to be written next comes last, where the queue can hold it back. */
static void spread_gain(struct array *array, int32_t row, int8_t from_seat)
{
    const bool upward = is_row(array, row - 1) && is_row(array, row + 1) &&
                        array->rows[row - 1].hold_start_ns < array->rows[row + 1].hold_start_ns;

    for (int32_t away = (int32_t)array->constants.vertical_reach; away > 0; away--) {
        const int32_t ahead = upward ? -away : away;
        float share = 1;

        for (int32_t done = 0; done < away; done++) {
            share *= array->constants.vertical_share;
        }
        for (int32_t other = row - ahead; other != row + 3 * ahead; other += 2 * ahead) {
            if (is_row(array, other)) {
                struct op_row *op = array_add_spread(array, other);

                op->share = share;
                op->from_seat = from_seat;
                op->stretch_share = share_of_stretch(array, other, row);
            }
        }
    }
    array->backlog.spread_since_ns = (double)array->rows[row].on_since_ns;
}

static void release_row(struct array *array, struct seat_plan *seat)
{
    const int32_t row = seat->row;
    const int8_t from_seat = array->rows[row].seat;
    struct op_row *op = array_add_row_op(array, OP_RELEASE, row, NULL);

    op->charge_pc = seat->edge_pc;
    op->lagging = seat->lagging;
    op->fall_pc = seat->fall_pc;
    op->elapsed_us = (float)seat->age_us;
    if (seat->age_us == 0 && array->range.tail_us > 0) {
        op->gate_fall_v = -seat->gate_edge_v;
        op->gate_v = array_gate_v(array, array->rows[row].gate_v);
    }
    array->rows[row].held_since_ns = array->solved_ns;
    array->rows[row].seat = NO_SEAT;
    seat->row = NO_ROW;
    spread_gain(array, row, from_seat);
}

void array_end_tails(struct array *array, double ahead_us)
{
    for (struct seat_plan *seat = array->seats; seat < array->seats + SEATS; seat++) {
        if (seat->row != NO_ROW && seat->falling &&
            seat->age_us + ahead_us >= 0.999 * array->range.tail_us) {
            release_row(array, seat);
        }
    }
}

static struct seat_plan *seat_of(struct array *array, int32_t row)
{
    return is_row(array, row) && array->rows[row].seat != NO_SEAT
               ? &array->seats[array->rows[row].seat]
               : NULL;
}

/* Cuts a gate's tail short, so that the row is held. */
static void hurry_tail(struct array *array, int32_t row)
{
    struct seat_plan *seat = seat_of(array, row);

    if (seat && seat->falling) {
        release_row(array, seat);
    }
}

/* If none is free, the row that has been falling longest gives its seat up. */
static struct seat_plan *find_seat(struct array *array)
{
    struct seat_plan *oldest = NULL;

    for (int index = 0; index < (array->constants.full ? SEATS : 1); index++) {
        struct seat_plan *seat = &array->seats[index];

        if (seat->row == NO_ROW) {
            return seat;
        }
        oldest = seat->falling && (!oldest || seat->age_us > oldest->age_us) ? seat : oldest;
    }
    if (oldest) {
        release_row(array, oldest);
    }
    return oldest;
}

/* False: every seat is taken. */
static bool select_row(struct array *array, int32_t row, float rise_v)
{
    const float charge_pc = array->gate_pf * rise_v;

    hurry_tail(array, row);

    struct seat_plan *seat = find_seat(array);

    if (!seat) {
        return false;
    }
    *seat = (struct seat_plan){.row = row};
    array->rows[row].seat = (int8_t)(seat - array->seats);

    const float share = array_fold_backlog(array, row);
    struct op_row *op = array_end_hold(array, OP_SELECT, row);

    op->share = share;
    if (array->constants.gate_delay_us > 0) {
        seat->gate_edge_v = rise_v;
        seat->edge_pc = charge_pc;
    } else {
        op->charge_pc = charge_pc;
    }
    kick_lines(array, charge_pc);
    array_disturb(array);
    return true;
}

static void start_fall(struct array *array, struct seat_plan *seat, float rise_v)
{
    const bool had_settled = pacing_has_settled(array);
    struct op_row *op = array_add_row_op(array, OP_FALL, seat->row, NULL);

    op->elapsed_us = array->constants.full ? (float)seat->turning_us : 0;
    op->fall_pc = array->gate_pf * rise_v;
    array_start_hold(array, seat->row);
    seat->falling = true;
    seat->had_settled = had_settled;
    seat->age_us = 0;
    seat->fall_pc = op->fall_pc;
    seat->gate_edge_v += rise_v;
    seat->edge_pc += seat->fall_pc;
    kick_lines(array, seat->fall_pc);
    array_end_tails(array, 0);
}

static void gather_charge(struct array *array, int32_t row, float charge_pc)
{
    float passed_pc = charge_pc;

    if (!is_row(array, row)) {
        return;
    }
    struct seat_plan *seat = seat_of(array, row);

    *(seat && array->constants.gate_delay_us > 0 ? &seat->edge_pc : &array->rows[row].charge_pc) +=
        charge_pc;
    kick_lines(array, charge_pc);
    if (seat) { /* its neighbours get their share when it is released */
        array_disturb(array);
        return;
    }
    for (int32_t away = 1; away <= (int32_t)array->constants.vertical_reach; away++) {
        passed_pc *= array->constants.vertical_share;
        for (int32_t other = row - away; other <= row + away; other += 2 * away) {
            if (is_row(array, other)) {
                array->rows[other].neighbour_pc += passed_pc;
            }
        }
    }
}

static void kick_rows_near(struct array *array, int32_t line)
{
    const int32_t reach = (int32_t)array->constants.vertical_reach + 1;

    for (int32_t row = line - reach; row <= line + reach; row++) {
        struct row_plan *plan = is_row(array, row) ? &array->rows[row] : NULL;

        if (plan && (plan->charge_pc != 0 || plan->neighbour_pc != 0)) {
            struct op_row *op = array_add_row_op(array, OP_KICK, row, NULL);

            op->charge_pc = plan->charge_pc;
            op->neighbour_pc = plan->neighbour_pc;
            plan->charge_pc = 0;
            plan->neighbour_pc = 0;
            if (plan->seat != NO_SEAT && !array->seats[plan->seat].falling) {
                array_disturb(array);
            }
        }
    }
}

static void soak(struct array *array, int32_t row, uint64_t duration_ns)
{
    hurry_tail(array, row);

    struct op_row *op = array_end_hold(array, OP_SOAK, row);

    op->elapsed_us = (float)duration_ns * 1e-3F;
    op->gate_v = array_gate_v(array, array->constants.gate_on_v - array->constants.gate_off_v);
}

/* Returns whether the row's seat has taken the edge. */
static bool turn_off(struct array *array, const struct gate_change *change)
{
    struct seat_plan *seat = seat_of(array, change->line);

    if (seat && !seat->falling) {
        start_fall(array, seat, change->rise_v);
        return true;
    }
    soak(array, change->line, array->now_ns - array->rows[change->line].on_since_ns);
    return false;
}

static void push_through_gate(struct array *array, const struct gate_change *change)
{
    struct seat_plan *seat = seat_of(array, change->line);

    if (seat && array->constants.gate_delay_us > 0) {
        seat->gate_edge_v += change->rise_v;
    }
    gather_charge(array, change->line, array->gate_pf * change->rise_v);
}

/* A row that finds no seat does not load the lines. It simply follows them when its gate falls. */
void array_set_gates(struct array *array, const struct gate_change *changes, uint32_t count)
{
    uint64_t seated = 0; /* a bit for each change whose edge a seat has taken */

    for (uint32_t index = 0; index < count; index++) {
        if (is_row(array, changes[index].line)) {
            array->rows[changes[index].line].gate_v = changes[index].volts;
            seated |= (uint64_t)(changes[index].turns_off && turn_off(array, &changes[index]))
                      << index;
        }
    }
    for (uint32_t index = 0; index < count; index++) {
        const struct gate_change *change = &changes[index];

        if (change->turns_on && is_row(array, change->line)) {
            array->rows[change->line].on_since_ns = array->now_ns;
            seated |= (uint64_t)select_row(array, change->line, change->rise_v) << index;
        }
    }
    for (uint32_t index = 0; index < count; index++) {
        if (!(seated >> index & 1)) {
            push_through_gate(array, &changes[index]);
        }
        if (array->storage_row_offset) {
            gather_charge(array, changes[index].line + array->storage_row_offset,
                          array->storage_pf * changes[index].rise_v);
        }
    }
    for (const struct gate_change *change = changes; change < changes + count; change++) {
        kick_rows_near(array, change->line);
    }
}

void array_sample_row(struct array *array, uint32_t row)
{
    struct seat_plan *seat = seat_of(array, (int32_t)row);

    if (seat && !seat->falling) {
        start_fall(array, seat, 0);
        select_row(array, (int32_t)row, 0);
    } else {
        soak(array, (int32_t)row, 0);
    }
}

void array_conduct_all(struct array *array, uint64_t duration_ns)
{
    for (int32_t row = 0; is_row(array, row); row++) {
        const struct seat_plan *seat = seat_of(array, row);

        if (!seat || seat->falling) {
            soak(array, row, duration_ns);
        }
    }
}
