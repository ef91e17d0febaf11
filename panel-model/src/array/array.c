#include <errno.h>
#include <math.h>
#include <stdlib.h>

#include "array/array_private.h"
#include "array/range.h"
#include "video/source.h"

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

static bool create_rows(struct array *array, const struct panel_circuit *circuit)
{
    static const int32_t storage_offsets[] = {
        [PANEL_STORAGE_PREVIOUS_GATE] = 1, [PANEL_STORAGE_NEXT_GATE] = -1};

    for (int seat = 0; seat < SEATS; seat++) {
        array->seats[seat].row = NO_ROW;
    }
    array->gate_pf = (float)(circuit->cgs_f * 1e12);
    array->storage_pf = (float)(circuit->cst_f * 1e12);
    array->storage_row_offset = storage_offsets[circuit->storage];
    array->rows = calloc(array->constants.rows, sizeof *array->rows);
    for (uint32_t row = 0; array->rows && row < array->constants.rows; row++) {
        array->rows[row].gain = constants_row_gain(&array->constants, (int32_t)row);
        array->rows[row].tap = track_tap_of(&array->constants.track, row);
        array->rows[row].seat = NO_SEAT;
    }
    return array->rows != NULL;
}

static bool create_drive(struct array *array, const struct panel_setup *setup)
{
    const struct constants *constants = &array->constants;
    const struct panel_source_driver *driver = &setup->driver;
    const bool ideal =
        driver->avdd_v == 0 && driver->slew_v_per_us == 0 && driver->deviation_v == 0;

    array->middle_v = (float)setup->circuit.v_mid_v;
    array->common_v = array->middle_v;
    array->reference_gain = 1;
    array->gate_rails_still = constants->full && setup->circuit.gate_rails_still;
    if (!sag_open(&array->sag, constants,
                  constants->full ? setup->circuit.common_r_ohm * 1e-6 : 0)) {
        return false;
    }
    array_find_range(array, 0, 0);
    return !constants->full || (ideal && driver->settle_s == 0) ||
           amplifiers_open(&array->amplifiers, driver, constants->columns / constants->demux);
}

struct array *array_create(const struct panel_setup *setup, struct hold_listener listener,
                           const char *folder)
{
    struct array *array = calloc(1, sizeof *array);

    if (!array) {
        return NULL;
    }
    constants_init(&array->constants, setup);
    array->listener = listener;
    array->retention_us = setup->crystal.retention_s * 1e6;
    array->decay_left = 1;
    array->frame_us = panel_frame_time_s(&setup->video.timing) * 1e6;
    array->longest_frame_us = fmax(source_longest_frame_s(setup) * 1e6, array->frame_us);
    array->memory_us = fmin(array->constants.relax_us / 3, array->frame_us / 5);
    if (!create_rows(array, &setup->circuit) || !create_drive(array, setup) ||
        !create_strips(array, setup) ||
        !ledger_open(&array->ledger, setup, array->strips, array->strip_count) ||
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
    amplifiers_close(&array->amplifiers);
    free(array->sag.pixel_v);
    for (uint32_t index = 0; index < array->strip_count; index++) {
        strip_destroy(array->strips[index]);
    }
    free(array->strips);
    free(array->rows);
    free(array);
}

void array_advance(struct array *array, uint64_t now_ns)
{
    if (!array->started) {
        array->started = true;
        array->solved_ns = (double)now_ns;
        for (int32_t row = 0; row < (int32_t)array->constants.rows; row++) {
            array_start_hold(array, row);
        }
    } else if (now_ns > array->now_ns) {
        array_solve(array, (double)(now_ns - array->now_ns) * 1e-3);
    }
    array->now_ns = now_ns;
    array->solved_ns = (double)now_ns;
}

void array_set_range(struct array *array, float amplitude_v, float common_swing_v)
{
    const enum leak_kind before = array->range.leak;

    array_find_range(array, amplitude_v, common_swing_v);

    const enum leak_kind wanted = array->range.leak;

    array->ripple_tables.count = 0;
    array->ripple_tables.has_rises = false;
    array->range.leak = before;
    if (wanted > before) { /* the holds under way have noted nothing of the new kind */
        array_start_epoch(array, true);
        array->range.leak = wanted;
    }
}

void array_set_reference_gain(struct array *array, float gain)
{
    if (gain != array->reference_gain) {
        array->reference_gain = gain;
        array->sent_volts = NULL;
    }
}

void array_set_outputs(struct array *array, const struct waveform *waveform, const uint16_t *levels,
                       float offset_v)
{
    array->waveform = waveform;
    array->levels = levels;
    array->offset_v = offset_v;
    array->sent_volts = NULL;
    array->output_age_us = 0;
}

void array_set_selects(struct array *array, uint32_t selects)
{
    if (selects & ~array->selects) {
        array->sent_volts = NULL;
    }
    array->selects = selects;
}

void array_set_shorted(struct array *array, bool shorted)
{
    if (shorted != array->shorted) {
        array->shorted = shorted;
        array_disturb(array);
    }
}

void array_set_common(struct array *array, float vcom_v, float swung_v)
{
    const float common_v = vcom_v + swung_v;

    array->rails_ride_v = array->gate_rails_still ? 0 : swung_v;
    if (common_v != array->common_v) {
        if (array->gate_rails_still && array->started) {
            array->pull_kick_v -= array->constants.rail_share * (common_v - array->common_v);
        }
        array->common_v = common_v;
        array->sent_volts = NULL;
    }
}

void array_set_counts_charge(struct array *array, bool counts_charge)
{
    array->counts_charge = counts_charge;
}

void array_open_ledger(struct array *array, uint32_t frames, uint32_t suspect_row)
{
    array_drain(array);
    array->ledger.frames = frames;
    ledger_follow_row(&array->ledger, suspect_row);
    array->accounted = true;
}

void array_set_light_interval(struct array *array, double interval_ns)
{
    array->log.per_ns = 1 / interval_ns;
}

void array_set_traced(struct array *array, bool traced)
{
    array->traced = traced;
}

void array_drain(struct array *array)
{
    array_send_backlog(array);
    workers_drain(array->workers);
}
