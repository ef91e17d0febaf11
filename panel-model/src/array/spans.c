/* Solves the span between two pin changes, in which the source outputs may oscillate. */
#include <math.h>
#include <string.h>

#include "array/pacing.h"
#include "array/stepping.h"

#define MOST_RESOLVED_PERIODS 128.0
#define NEGLIGIBLE_RIPPLE_PULL_V 5e-4F

/* The strips see no ticks over this time, but the supply does. */
static void count_unseen_ticks(struct array *array, double duration_us)
{
    const struct constants *constants = &array->constants;
    struct ripple_tables *tables = &array->ripple_tables;
    double rises_v_per_us = 0;

    if (!array->counts_charge) {
        return;
    }
    if (!tables->has_rises) {
        ripple_find_rises(tables, array->waveform, constants->line_us);
    }
    for (uint32_t output = 0; output < constants->columns / constants->demux; output++) {
        rises_v_per_us += tables->rises_v_per_us[array->levels[output]];
    }
    array->ripple_supplied_pc +=
        rises_v_per_us * duration_us * constants->line_pf * __builtin_popcount(array->selects);
}

/* Ripple is forgotten within a few time constants, so only the last periods of a long span are
 * followed tick by tick, and the earlier ones by their mean. */
static void solve_oscillating(struct array *array, double duration_us)
{
    const struct waveform *waveform = array->waveform;
    const double period_us = waveform->end_us[waveform->segment_count - 1];
    const double periods =
        fmin(ceil((array->constants.fine ? 7 : 4) * pacing_slowest_us(array) / period_us),
             MOST_RESOLVED_PERIODS);
    const double averaged_us = fmax(floor(duration_us / period_us) - periods, 0) * period_us;
    double phase_us = fmod(array->output_age_us, period_us);
    double left_us = duration_us - averaged_us;
    uint32_t segment = 0;

    count_unseen_ticks(array, averaged_us);
    array->unresolved_us = left_us;
    stepping_solve_steady(array, waveform->mean_volts, averaged_us);
    array->unresolved_us = 0;
    array->rippling = true;
    while (left_us > 1e-7) {
        const double span_us = fmin(waveform->end_us[segment] - phase_us, left_us);

        if (span_us > 0) {
            stepping_solve_steady(array, waveform->volts[segment], span_us);
            left_us -= span_us;
            phase_us += span_us;
        }
        if (++segment == waveform->segment_count) {
            segment = 0;
            phase_us = 0;
        }
    }
    array->rippling = false;
}

static void take_ripple_step(struct array *array, const struct ripple *ripple, int step)
{
    const size_t levels_bytes =
        array->constants.columns / array->constants.demux * sizeof(uint16_t);
    void *data = NULL;
    struct op *op =
        array_add_op(array, OP_DRIVE, LEVEL_COUNT * sizeof(float) + levels_bytes, &data);
    float *volts = data;

    ripple_levels(ripple, array->waveform, step, volts);
    op->drive = (struct op_drive){memcpy(volts + LEVEL_COUNT, array->levels, levels_bytes),
                                  volts,
                                  NULL,
                                  NULL,
                                  array->selects,
                                  array->waveform->mean_volts,
                                  stepping_output_base_v(array)};
    stepping_find_mean_output(array, volts);
    array->sent_volts = NULL;
    array_disturb(array);
    stepping_take_step(array, ripple->step_us);
}

/* The amplifiers and a falling gate are not linear, so they need the ticks themselves. */
static bool ripple_is_summed(const struct array *array, double duration_us)
{
    const struct constants *constants = &array->constants;
    const double period_us = array->waveform->end_us[array->waveform->segment_count - 1];

    return !constants->fine && array->amplifiers.count == 0 && constants->track.track_mohm == 0 &&
           period_us <= 2 * constants->line_us &&
           duration_us >= 2 * period_us + array->range.tail_us;
}

static void solve_with_summed_ripple(struct array *array, double duration_us)
{
    struct ripple ripple;

    ripple_plan(&ripple, array->waveform, array->output_age_us, duration_us,
                (const double[]){array->constants.line_us, array->range.fastest_pixel_us,
                                 fmin(array->range.slowest_pixel_us, duration_us)});
    array->unresolved_us = RIPPLE_STEPS * ripple.step_us;
    count_unseen_ticks(array, duration_us - array->unresolved_us);
    stepping_solve_steady(array, array->waveform->mean_volts, duration_us - array->unresolved_us);
    array->unresolved_us = 0;
    for (int step = 0; step < RIPPLE_STEPS; step++) {
        take_ripple_step(array, &ripple, step);
    }
}

/* A row that settles forgets all but the last ticks, so one step to where they end will do. The
 * held rows then feel that level in place of the mean, which must make no difference to them. */
static bool solve_to_ripple_end(struct array *array, double duration_us)
{
    const struct constants *constants = &array->constants;

    array_disturb(array);
    if (!pacing_settles_at_once(array, duration_us)) {
        return false;
    }
    const struct ripple_span span = {
        array->output_age_us, duration_us,
        array_gate_v(array, constants->gate_on_v - constants->gate_off_v) +
            (float)array->sag.sag_v - stepping_output_base_v(array)};
    const struct ripple_table *table = ripple_find_table(&array->ripple_tables, &span);

    if (!table) {
        if (array->ripple_tables.count == RIPPLE_TABLES) { /* the strips may still need them */
            workers_drain(array->workers);
            array->ripple_tables.count = 0;
        }
        table = ripple_add_table(&array->ripple_tables, &span, array->waveform, constants);
    }
    if (table->largest_v * (constants->own_share + constants->next_share) /
            (float)constants->demux >
        NEGLIGIBLE_RIPPLE_PULL_V) {
        return false;
    }
    count_unseen_ticks(array, duration_us);
    sag_note_span(&array->sag, duration_us);
    stepping_send_targets(array, table->line_v, NULL)->ripple_v = table->lag_v;
    stepping_find_mean_output(array, table->line_v);
    array->sent_volts = NULL;
    array->has_ripple = true;
    stepping_take_step(array, duration_us);
    array->has_ripple = false;
    return true;
}

void array_solve(struct array *array, double duration_us)
{
    const struct waveform *waveform = array->waveform;

    if (waveform && waveform->segment_count > 1 && array->selects && !array->shorted) {
        if (!ripple_is_summed(array, duration_us)) {
            solve_oscillating(array, duration_us);
        } else if (!solve_to_ripple_end(array, duration_us)) {
            solve_with_summed_ripple(array, duration_us);
        }
    } else {
        stepping_solve_steady(array, waveform ? waveform->mean_volts : NULL, duration_us);
    }
    array->output_age_us += duration_us;
}
