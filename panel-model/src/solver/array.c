#include <errno.h>
#include <math.h>
#include <stdlib.h>

#include "solver/array_private.h"
#include "solver/plan/gates.h"
#include "solver/plan/spans.h"
#include "solver/plan/stretches.h"

static bool create_strips(struct array *array, const struct panel_setup *setup)
{
    const struct panel_run *run = &setup->run;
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

static bool open_planner(struct array *array, const struct panel_source_driver *driver,
                         struct hold_listener listener)
{
    const struct constants *constants = &array->constants;
    const bool ideal = !constants->full || (driver->avdd_v == 0 && driver->slew_v_per_us == 0 &&
                                            driver->deviation_v == 0 && driver->settle_s == 0);
    struct planner *planner = &array->planner;

    planner->constants = constants;
    planner->range = range_of(constants, 0, 0);
    planner->stretch_limit = choose_stretch_limit(constants, &planner->range);
    planner->listener = listener;
    planner->ledger_pages = array->ledger.page_of_row;
    planner->drive = drive_at_rest(constants);
    queue_init(&planner->queue, constants, &planner->range, array->workers, &planner->tally);
    epoch_restart(&planner->epoch);
    tally_caps(&planner->tally, constants->caps);
    seats_init(&planner->seats, constants);
    return holds_open(&planner->holds, constants) && pushes_open(&planner->pushes, constants) &&
           sag_open(&planner->sag, constants) &&
           (ideal ||
            amplifiers_open(&planner->amplifiers, driver, constants->columns / constants->demux));
}

struct array *array_create(const struct panel_setup *setup, struct hold_listener listener,
                           const char *folder)
{
    struct array *array = calloc(1, sizeof *array);

    if (!array) {
        return NULL;
    }
    constants_init(&array->constants, setup);
    if (!create_strips(array, setup) ||
        !ledger_open(&array->ledger, setup, array->strips, array->strip_count) ||
        !open_planner(array, &setup->driver, listener) ||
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
    (void)probes_close(&array->probes);
    ledger_close(&array->ledger);
    amplifiers_close(&array->planner.amplifiers);
    sag_close(&array->planner.sag);
    pushes_close(&array->planner.pushes);
    holds_close(&array->planner.holds);
    for (uint32_t index = 0; index < array->strip_count; index++) {
        strip_destroy(array->strips[index]);
    }
    free(array->strips);
    free(array);
}

void array_advance(struct array *array, uint64_t now_ns)
{
    struct planner *planner = &array->planner;

    if (!array->started) {
        array->started = true;
        queue_set_time(&planner->queue, (double)now_ns);
        for (int32_t row = 0; row < (int32_t)array->constants.rows; row++) {
            stretches_start_hold(planner, row);
        }
    } else if (now_ns > array->now_ns) {
        spans_solve(planner, (double)(now_ns - array->now_ns) * 1e-3);
    }
    array->now_ns = now_ns;
    queue_set_time(&planner->queue, (double)now_ns);
}

void array_set_range(struct array *array, float amplitude_v, float common_swing_v)
{
    struct planner *planner = &array->planner;
    struct drive_range range = range_of(&array->constants, amplitude_v, common_swing_v);

    ripple_forget_waveform(&planner->ripple);
    if (range.leak.kind > planner->range.leak.kind) {
        /* The stretches under way end here, and the next ones note where the follower stands. */
        planner->range.leak.kind = range.leak.kind;
        stretches_cut_all(planner);
    }
    range.leak.kind = planner->range.leak.kind;
    planner->range = range;
    planner->stretch_limit = choose_stretch_limit(&array->constants, &range);
    gates_end_tails(planner, 0); /* they may be shorter now */
}

void array_set_reference_gain(struct array *array, float gain)
{
    drive_set_reference_gain(&array->planner.drive, gain);
}

void array_set_outputs(struct array *array, const struct waveform *waveform, const uint16_t *levels,
                       float offset_v)
{
    drive_latch(&array->planner.drive, waveform, levels, offset_v);
}

void array_set_selects(struct array *array, uint32_t selects)
{
    drive_set_selects(&array->planner.drive, selects);
}

void array_set_shorted(struct array *array, bool shorted)
{
    drive_set_shorted(&array->planner.drive, shorted);
}

void array_set_common(struct array *array, float vcom_v, float swung_v)
{
    struct planner *planner = &array->planner;
    const float rise_v = vcom_v + swung_v - planner->drive.common_v;

    if (array->constants.gate_rails_still && array->started) {
        motion_kick_pixels(&planner->motion, -array->constants.rail_share * rise_v);
    }
    drive_set_common(&planner->drive, vcom_v, swung_v);
}

void array_set_gates(struct array *array, const struct gate_change *changes, uint32_t count)
{
    gates_change(&array->planner, changes, count);
}

void array_set_counts_charge(struct array *array, bool counts_charge)
{
    queue_set_counts_charge(&array->planner.queue, counts_charge);
}

void array_set_traced(struct array *array, bool traced)
{
    queue_set_traced(&array->planner.queue, traced);
}

void array_open_ledger(struct array *array, uint32_t frames, uint32_t suspect_row)
{
    array_drain(array);
    ledger_start(&array->ledger, frames, suspect_row);
    queue_open_ledger(&array->planner.queue);
}

void array_set_light_interval(struct array *array, double interval_ns)
{
    holds_set_light_interval(&array->planner.holds, interval_ns);
}

void array_sample_row(struct array *array, uint32_t row)
{
    gates_sample_row(&array->planner, (int32_t)row);
}

void array_conduct_all(struct array *array, uint64_t duration_ns)
{
    gates_conduct_all(&array->planner, duration_ns);
}

void array_drain(struct array *array)
{
    queue_drain(&array->planner.queue);
}
