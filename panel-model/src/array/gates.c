/* What gate lines do to the rows: they end and start holds, and push charge through capacitors. */
#include <math.h>

#include "array/array_private.h"

static bool is_row(const struct array *array, int32_t row)
{
    return row >= 0 && row < (int32_t)array->constants.rows;
}

static struct op_row *end_hold(struct array *array, enum op_kind kind, int32_t row)
{
    void *input = NULL;
    struct op_row *op = array_add_row_op(array, kind, row, &input);
    const double duration_us = (double)(array->now_ns - array->rows[row].hold_start_ns) * 1e-3;

    op->hold.duration_us = (float)duration_us;
    op->hold.instant = duration_us <= 1e-3 * array->epoch_us;
    op->hold.ion_share =
        array->retention_us > 0 ? (float)-expm1(-duration_us / array->retention_us) : 0;
    array->listener.describe(array->listener.context, (uint32_t)row, &op->hold, input);
    array->rows[row].hold_start_ns = array->now_ns;
    return op;
}

/* Part of any charge on a row's pixels pushes on through their capacitors to the lines. */
static void kick_lines(struct array *array, float charge_pc)
{
    const struct constants *constants = &array->constants;

    array->line_kick_v += charge_pc * (constants->own_share + constants->next_share) /
                          (constants->line_pf - 2 * constants->mutual_pf);
}

static void select_row(struct array *array, int32_t row, float rise_v)
{
    end_hold(array, OP_SELECT, row)->charge_pc = array->gate_pf * rise_v;
    kick_lines(array, array->gate_pf * rise_v);
    array->selected_row = row;
    array->gate_age_us = 0;
    array->quiet_us = 0;
}

static void release_row(struct array *array, float rise_v)
{
    const int32_t row = array->selected_row;
    struct op_row *op = array_add_row_op(array, OP_RELEASE, row, NULL);
    float share = 1;

    op->charge_pc = array->gate_pf * rise_v;
    op->gate_fall_v = -rise_v;
    kick_lines(array, op->charge_pc);
    array->rows[row].hold_start_ns = array->now_ns;
    array->selected_row = NO_ROW;
    for (int32_t away = 1; away <= (int32_t)array->constants.vertical_reach; away++) {
        share *= array->constants.vertical_share;
        for (int32_t other = row - away; other <= row + away; other += 2 * away) {
            if (is_row(array, other)) {
                array_add_row_op(array, OP_SPREAD, other, NULL)->share = share;
            }
        }
    }
}

static void gather_charge(struct array *array, int32_t row, float charge_pc)
{
    float passed_pc = charge_pc;

    if (!is_row(array, row)) {
        return;
    }
    array->rows[row].charge_pc += charge_pc;
    kick_lines(array, charge_pc);
    if (row == array->selected_row) {
        return; /* its neighbours get their share when it is released */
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
            array->quiet_us = row == array->selected_row ? 0 : array->quiet_us;
        }
    }
}

static void conduct(struct array *array, int32_t row, uint64_t duration_ns)
{
    end_hold(array, OP_SOAK, row)->on_us = (float)duration_ns * 1e-3F;
}

/* The lines are solved with one row's load. A second row that is on meanwhile is a fault, and it
 * simply follows the lines. */
void array_set_gates(struct array *array, const struct gate_change *changes, uint32_t count)
{
    int32_t released = NO_ROW - 1;
    int32_t selected = NO_ROW - 1;

    for (const struct gate_change *change = changes; change < changes + count; change++) {
        if (change->turns_off && is_row(array, change->line)) {
            if (change->line == array->selected_row) {
                released = change->line;
                release_row(array, change->rise_v);
            } else {
                conduct(array, change->line, array->now_ns - array->rows[change->line].on_since_ns);
            }
        }
    }
    for (const struct gate_change *change = changes; change < changes + count; change++) {
        if (change->turns_on && is_row(array, change->line)) {
            array->rows[change->line].on_since_ns = array->now_ns;
            if (array->selected_row == NO_ROW) {
                selected = change->line;
                select_row(array, change->line, change->rise_v);
            }
        }
    }
    for (const struct gate_change *change = changes; change < changes + count; change++) {
        if (change->line != released && change->line != selected) {
            gather_charge(array, change->line, array->gate_pf * change->rise_v);
        }
        if (array->storage_row_offset) {
            gather_charge(array, change->line + array->storage_row_offset,
                          array->storage_pf * change->rise_v);
        }
    }
    for (const struct gate_change *change = changes; change < changes + count; change++) {
        kick_rows_near(array, change->line);
    }
}

void array_sample_row(struct array *array, uint32_t row)
{
    if ((int32_t)row == array->selected_row) {
        release_row(array, 0);
        select_row(array, (int32_t)row, 0);
    } else {
        conduct(array, (int32_t)row, 0);
    }
}

void array_conduct_all(struct array *array, uint64_t duration_ns)
{
    for (int32_t row = 0; is_row(array, row); row++) {
        if (row != array->selected_row) {
            conduct(array, row, duration_ns);
        }
    }
}
