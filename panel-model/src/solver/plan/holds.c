#include "solver/plan/holds.h"

#include <stdlib.h>

#include "solver/circuit/scalar_math.h"

bool holds_open(struct holds *holds, const struct constants *constants)
{
    *holds = (struct holds){.constants = constants,
                            .rows = calloc(constants->rows, sizeof *holds->rows),
                            .free_shelves = calloc(constants->rows, sizeof *holds->free_shelves),
                            .free_count = constants->rows};
    if (!holds->rows || !holds->free_shelves) {
        return false;
    }
    for (uint32_t row = 0; row < constants->rows; row++) {
        holds->rows[row].coupling_gain = constants_row_gain(constants, (int32_t)row);
        holds->rows[row].shelf = NO_SHELF;
        holds->free_shelves[row] = (int16_t)(constants->rows - 1 - row);
    }
    return true;
}

void holds_close(struct holds *holds)
{
    free(holds->rows);
    free(holds->free_shelves);
}

void holds_set_light_interval(struct holds *holds, double interval_ns)
{
    holds->samples_per_ns = 1 / interval_ns;
}

void holds_note_gate_on(struct holds *holds, int32_t row, uint64_t now_ns)
{
    holds->rows[row].on_since_ns = now_ns;
}

void holds_start(struct holds *holds, int32_t row, double now_ns)
{
    struct row_plan *plan = &holds->rows[row];

    plan->hold_start_ns = plan->stretch_start_ns = plan->held_since_ns = now_ns;
    holds->latest_start_ns = now_ns;
    if (plan->shelf != NO_SHELF) {
        holds->free_shelves[holds->free_count++] = plan->shelf;
        plan->shelf = NO_SHELF;
    }
}

void holds_note_release(struct holds *holds, int32_t row, double now_ns)
{
    holds->rows[row].held_since_ns = now_ns;
}

static void place_in_log(const struct holds *holds, const struct row_plan *plan, double end_ns,
                         struct stretch *stretch)
{
    const double start_ns = lesser(plan->stretch_start_ns - plan->log_origin_ns, end_ns);

    stretch->log_since = (float)((plan->logged_ns - plan->log_origin_ns) * holds->samples_per_ns);
    stretch->log_start = (float)(start_ns * holds->samples_per_ns);
    stretch->log_end = (float)(end_ns * holds->samples_per_ns);
    stretch->log_page = plan->log_page;
}

struct stretch holds_end_stretch(struct holds *holds, int32_t row, double now_ns,
                                 const struct hold_end *hold)
{
    struct row_plan *plan = &holds->rows[row];
    const struct panel_span *logged_rows = &holds->constants->spot.down.span;
    const bool is_metered = hold && hold->flags & HOLD_METERED;
    struct stretch stretch = {
        .duration_us = (float)((now_ns - plan->stretch_start_ns) * 1e-3),
        .held_us = (now_ns - plan->held_since_ns) * 1e-3,
        .follows = plan->shelf != NO_SHELF,
    };

    /* The linear model has one tilt for a whole hold, and logs that at its end. */
    const bool is_logged = hold || holds->constants->full;

    if (is_logged && (uint32_t)row - logged_rows->first < logged_rows->count) {
        place_in_log(holds, plan, is_metered ? 1e3 * hold->frame_us : now_ns - plan->log_origin_ns,
                     &stretch);
    }
    if (is_metered) {
        plan->log_origin_ns = now_ns;
        plan->log_page ^= 1;
    }
    plan->stretch_start_ns = plan->held_since_ns = now_ns;
    plan->logged_ns = is_logged ? now_ns : plan->logged_ns;
    if (!hold && plan->shelf == NO_SHELF) {
        plan->shelf = holds->free_shelves[--holds->free_count];
    }
    stretch.shelf = plan->shelf;
    return stretch;
}
