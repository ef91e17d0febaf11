#include "solver/plan/ripple.h"

#include <math.h>
#include <string.h>

#include "solver/circuit/modes.h"

#define OPEN_STEPS_PER_V 16.0F      /* a table serves overdrives that are this close */
#define MOST_PERIOD_CONSTANTS 200.0 /* a faster pixel simply follows, and would overflow exp() */
#define LEAST_RATIO 1.3             /* of two time constants, for their sums to be told apart */

/* Adds what each segment contributes to a filter's output at `age_us`, had it always been running.
 */
static void add_steady_state(const struct waveform *waveform, double age_us, double filter_us,
                             double scale, double *weights)
{
    const double period_us = waveform_period_us(waveform);
    const double phase_us = fmod(age_us, period_us);
    const double kept = exp(-period_us / filter_us);
    double start = exp(-phase_us / filter_us);

    for (uint32_t segment = 0; segment < waveform->segment_count; segment++) {
        const double end = exp((waveform->end_us[segment] - phase_us) / filter_us);
        const double in_this_period = fmin(end, 1) - fmin(start, 1);

        weights[segment] += scale * (in_this_period + (end - start) * kept / (1 - kept));
        start = end;
    }
}

/* The polynomial through each filter's sum, against the share that the filter keeps over a step,
 * has the steps' levels for its coefficients. */
void ripple_plan(struct ripple *ripple, const struct waveform *waveform, double age_us,
                 double span_us, const double *filters_us)
{
    const double least_us = fmin(fmin(filters_us[0], filters_us[1]), filters_us[2]);
    const double most_us = fmax(fmax(filters_us[0], filters_us[1]), filters_us[2]);
    double apart_us[RIPPLE_STEPS];
    double left[RIPPLE_STEPS];

    ripple->step_us = waveform_period_us(waveform) / RIPPLE_STEPS;
    apart_us[0] = fmax(least_us, ripple->step_us / 2);
    apart_us[1] = fmax(filters_us[0] + filters_us[1] + filters_us[2] - least_us - most_us,
                       LEAST_RATIO * apart_us[0]);
    apart_us[2] = fmax(most_us, LEAST_RATIO * apart_us[1]);
    for (int step = 0; step < RIPPLE_STEPS; step++) {
        left[step] = exp(-ripple->step_us / apart_us[step]);
        memset(ripple->weights[step], 0, waveform->segment_count * sizeof ripple->weights[step][0]);
    }
    for (int filter = 0; filter < RIPPLE_STEPS; filter++) {
        const double a = left[(filter + 1) % RIPPLE_STEPS];
        const double b = left[(filter + 2) % RIPPLE_STEPS];
        const double scale = 1 / ((1 - left[filter]) * (left[filter] - a) * (left[filter] - b));
        double sums[WAVEFORM_MAX_SEGMENTS];

        memset(sums, 0, waveform->segment_count * sizeof *sums);
        add_steady_state(waveform, age_us + span_us, apart_us[filter], scale, sums);
        add_steady_state(waveform, age_us, apart_us[filter],
                         -scale * exp(-span_us / apart_us[filter]), sums);
        for (uint32_t segment = 0; segment < waveform->segment_count; segment++) {
            ripple->weights[0][segment] += sums[segment];
            ripple->weights[1][segment] -= sums[segment] * (a + b);
            ripple->weights[2][segment] += sums[segment] * a * b;
        }
    }
}

void ripple_levels(const struct ripple *ripple, const struct waveform *waveform, int step,
                   float *restrict volts)
{
    memcpy(volts, waveform->mean_volts, sizeof waveform->mean_volts);
    for (uint32_t segment = 0; segment < waveform->segment_count; segment++) {
        const float weight = (float)ripple->weights[step][segment];

        for (uint32_t level = 0; level < LEVEL_COUNT; level++) {
            volts[level] +=
                weight * (waveform->volts[segment][level] - waveform->mean_volts[level]);
        }
    }
}

const struct ripple_table *ripple_find_table(const struct ripple_tables *tables,
                                             const struct ripple_span *span)
{
    for (uint32_t index = 0; index < tables->count; index++) {
        const struct ripple_span *known = &tables->tables[index].span;

        if (known->age_us == span->age_us && known->duration_us == span->duration_us &&
            lroundf(known->middle_open_v * OPEN_STEPS_PER_V) ==
                lroundf(span->middle_open_v * OPEN_STEPS_PER_V)) {
            return &tables->tables[index];
        }
    }
    return NULL;
}

/* By how much a filter's output is off the level's mean at the span's end. */
static double filtered_v(const struct waveform *waveform, const struct ripple_span *span,
                         double filter_us, uint32_t level)
{
    double weights[WAVEFORM_MAX_SEGMENTS];
    double volts = 0;

    memset(weights, 0, waveform->segment_count * sizeof *weights);
    add_steady_state(waveform, span->age_us + span->duration_us, filter_us, 1, weights);
    for (uint32_t segment = 0; segment < waveform->segment_count; segment++) {
        volts += weights[segment] * (waveform->volts[segment][level] - waveform->mean_volts[level]);
    }
    return volts;
}

/* A line and its pixel are two filters, one for each of their modes. */
const struct ripple_table *ripple_add_table(struct ripple_tables *tables,
                                            const struct ripple_span *span,
                                            const struct waveform *waveform,
                                            const struct constants *constants)
{
    struct ripple_table *table = &tables->tables[tables->count++];
    const double line_rate = 1 / constants->line_us;
    const double load = constants->usual_pf / constants->line_pf;
    const double fastest_rate = MOST_PERIOD_CONSTANTS / waveform_period_us(waveform);

    table->span = *span;
    table->span.middle_open_v = roundf(span->middle_open_v * OPEN_STEPS_PER_V) / OPEN_STEPS_PER_V;
    for (uint32_t level = 0; level < LEVEL_COUNT; level++) {
        const double open_v = fmax(table->span.middle_open_v - waveform->mean_volts[level], 1);
        const double pixel_rate =
            fmin(2 * constants->transistor.gain_ua * open_v / constants->usual_pf, fastest_rate);
        const struct modes modes = modes_of(line_rate, pixel_rate, load);
        const double slow = modes.slow_rate;
        const double fast = modes.fast_rate;
        const double gap = fast - slow;
        const double slow_v = filtered_v(waveform, span, 1 / slow, level);
        const double fast_v = filtered_v(waveform, span, 1 / fast, level);
        const double lag_v = line_rate * (fast_v - slow_v) / gap;
        const double line_v = (fast * slow_v - slow * fast_v) / gap + lag_v;

        table->line_v[level] = waveform->mean_volts[level] + (float)line_v;
        table->both_v[level][0] = table->line_v[level];
        table->both_v[level][1] = waveform->mean_volts[level] +
                                  (float)(line_v * constants->line_us / constants->together_us);
        table->lag_v[level] = (float)lag_v;
    }
    return table;
}

static void find_rises(struct ripple_tables *tables, const struct waveform *waveform,
                       double line_us)
{
    const double period_us = waveform_period_us(waveform);
    const double filter_us = fmax(line_us, period_us / MOST_PERIOD_CONSTANTS);

    tables->largest_v = 0;
    for (uint32_t level = 0; level < LEVEL_COUNT; level++) {
        double line_v = waveform->mean_volts[level] +
                        filtered_v(waveform, &(struct ripple_span){0}, filter_us, level);
        double start_us = 0;
        double rises_v = 0;

        for (uint32_t segment = 0; segment < waveform->segment_count; segment++) {
            const double change_v = (waveform->volts[segment][level] - line_v) *
                                    -expm1((start_us - waveform->end_us[segment]) / filter_us);

            rises_v += fmax(change_v, 0);
            line_v += change_v;
            tables->largest_v = fmax(tables->largest_v, fabs(line_v - waveform->mean_volts[level]));
            start_us = waveform->end_us[segment];
        }
        tables->rises_v_per_us[level] = (float)(rises_v / period_us);
    }
    tables->has_rises = true;
}

void ripple_forget_tables(struct ripple_tables *tables)
{
    tables->count = 0;
}

void ripple_forget_waveform(struct ripple_tables *tables)
{
    ripple_forget_tables(tables);
    tables->has_rises = false;
}

double ripple_largest_v(struct ripple_tables *tables, const struct drive *drive)
{
    if (!drive->waveform || drive->waveform->segment_count < 2) {
        return 0;
    }
    if (!tables->has_rises) {
        find_rises(tables, drive->waveform, drive->constants->line_us);
    }
    return tables->largest_v;
}

void ripple_count_charge(struct ripple_tables *tables, const struct drive *drive,
                         double duration_us)
{
    const struct constants *constants = drive->constants;
    double rises_v_per_us = 0;

    for (uint32_t output = 0; output < constants->columns / constants->demux; output++) {
        rises_v_per_us += tables->rises_v_per_us[drive->levels[output]];
    }
    tables->supplied_pc +=
        rises_v_per_us * duration_us * constants->line_pf * __builtin_popcount(drive->selects);
}

double ripple_take_supplied_pc(struct ripple_tables *tables)
{
    const double supplied_pc = tables->supplied_pc;

    tables->supplied_pc = 0;
    return supplied_pc;
}
