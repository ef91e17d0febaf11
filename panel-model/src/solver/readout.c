#include "solver/readout.h"

#include <math.h>
#include <string.h>

#include "solver/array_private.h"

static void add_column(struct array_totals *sum, const struct strip_totals *totals, int32_t at,
                       uint32_t column)
{
    sum->error_squares += totals->error_squares[at];
    sum->unphysical_holds += totals->unphysical_holds[at];
    sum->supplied_c += totals->supplied_pc[at] * 1e-12;
    sum->dc_most_v =
        totals->dc_most_v[at] > sum->dc_most_v ? totals->dc_most_v[at] : sum->dc_most_v;
    if (totals->worst_error[at] > sum->worst_error) {
        sum->worst_error = totals->worst_error[at];
        sum->worst_row = (uint32_t)totals->worst_row[at];
        sum->worst_column = column;
    }
}

struct array_totals array_take_totals(struct array *array, uint32_t window_first,
                                      uint32_t window_end)
{
    struct array_totals sum = {.supplied_c =
                                   ripple_take_supplied_pc(&array->planner.ripple) * 1e-12};

    array_drain(array);
    for (uint32_t index = 0; index < array->strip_count; index++) {
        struct strip *strip = array->strips[index];

        for (int32_t at = strip->own_first; at < strip->own_first + strip->own_count; at++) {
            const uint32_t column = (uint32_t)(strip->first_column + at);

            add_column(&sum, &strip->totals, at, column);
            if (column >= window_first && column < window_end) {
                sum.window_light[column % 3] += strip->totals.window_light[at];
                sum.window_expected[column % 3] += strip->totals.window_expected[at];
            }
        }
        memset(&strip->totals, 0, sizeof strip->totals);
    }
    return sum;
}

void array_read_row(const struct array *array, enum array_plane plane, uint32_t row, float *values)
{
    for (uint32_t index = 0; index < array->strip_count; index++) {
        const struct strip *strip = array->strips[index];
        const struct strip_row *pixels = &strip->rows[row];
        const float *planes[] = {
            [PLANE_LIGHT_SUM] = pixels->light_sum,   [PLANE_LIGHT_LEAST] = pixels->light_least,
            [PLANE_LIGHT_MOST] = pixels->light_most, [PLANE_DC_SUM_V] = pixels->dc_sum_v,
            [PLANE_ION_V] = pixels->ion_v,
        };

        memcpy(values + strip->first_column + strip->own_first, planes[plane] + strip->own_first,
               (size_t)strip->own_count * sizeof *values);
    }
}

static struct held_part held_part_of(const struct array *array, uint32_t row)
{
    const struct op_row held = planner_row(&array->planner, (int32_t)row);

    return (struct held_part){held.decay.left, held.push_v};
}

void array_read_volts(const struct array *array, uint32_t row, float *volts)
{
    for (uint32_t index = 0; index < array->strip_count; index++) {
        const struct strip *strip = array->strips[index];

        for (int32_t at = strip->own_first; at < strip->own_first + strip->own_count; at++) {
            volts[strip->first_column + at] =
                strip_pixel_v(strip, (int32_t)row, at, held_part_of(array, row));
        }
    }
}

double array_largest_pixel_v(struct array *array)
{
    float largest_v = 0;

    array_drain(array);
    for (uint32_t index = 0; index < array->strip_count; index++) {
        for (uint32_t row = 0; row < array->constants.rows; row++) {
            largest_v = fmaxf(largest_v, strip_largest_v(array->strips[index], (int32_t)row,
                                                         held_part_of(array, row)));
        }
    }
    return largest_v;
}

void array_take_light_log(struct array *array, uint32_t count, double *light)
{
    array_drain(array);
    memset(light, 0, count * sizeof *light);
    for (uint32_t index = 0; index < array->strip_count; index++) {
        const struct strip *strip = array->strips[index];
        double *page = strip->light_log[array->log_page];

        if (strip->spot_end > 0) {
            for (uint32_t sample = 0; sample < count; sample++) {
                light[sample] += page[sample];
            }
            memset(page, 0, sizeof *strip->light_log);
        }
    }
    array->log_page ^= 1;
}

bool array_finish_probes(struct array *array, struct panel_explanation *explanations)
{
    static const struct panel_explanation unknown = {NAN, NAN, NAN, NAN, NAN,
                                                     NAN, NAN, NAN, NAN, NAN};

    array_drain(array);
    for (uint32_t index = 0; index < array->probes.count; index++) {
        const struct panel_probe *place = &array->probes.probes[index].place;
        const struct panel_account *account =
            ledger_find(&array->ledger, place->row, place->column);

        explanations[index] = account ? account->why : unknown;
    }
    return probes_close(&array->probes);
}

struct panel_solver_work array_work(const struct array *array)
{
    return array->planner.tally;
}

bool array_write_ledger(struct array *array, const char *folder)
{
    array_drain(array);
    return ledger_write(&array->ledger, folder);
}

void array_note_gate(struct array *array, int32_t line, double volts)
{
    if (array->planner.queue.traced) {
        probes_note_gate(&array->probes, line, (double)array->now_ns, volts);
    }
}
