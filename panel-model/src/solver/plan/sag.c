#include "solver/plan/sag.h"

#include <math.h>
#include <stdlib.h>

#define SLIGHT_SAG 1.25     /* times as slow as one line alone */
#define GONE_CONSTANTS 14.0 /* 10 V is then within 0.01 mV */

bool sag_open(struct sag *sag, const struct constants *constants)
{
    const double outputs = (double)constants->columns / constants->demux;

    *sag = (struct sag){.constants = constants};
    for (uint32_t column = 1; column < constants->columns; column++) {
        const uint32_t left = constants_select_of(constants, column - 1);
        const uint32_t right = constants_select_of(constants, column);

        sag->neighbours[left][right] += 1 / outputs;
        sag->neighbours[right][left] += 1 / outputs;
    }
    sag->pixel_v = calloc((size_t)constants->rows * constants->demux, sizeof *sag->pixel_v);
    return sag->pixel_v != NULL;
}

void sag_close(struct sag *sag)
{
    free(sag->pixel_v);
}

static double mean_output_v(const float *volts, const uint16_t *levels, uint32_t count)
{
    float sums_v[4] = {0};
    uint32_t output = 0;

    for (; output + 4 <= count; output += 4) {
        for (uint32_t lane = 0; lane < 4; lane++) {
            sums_v[lane] += volts[levels[output + lane]];
        }
    }
    for (; output < count; output++) {
        sums_v[0] += volts[levels[output]];
    }
    return ((double)sums_v[0] + sums_v[1] + sums_v[2] + sums_v[3]) / count;
}

void sag_note_levels(struct sag *sag, const float *volts, const uint16_t *levels)
{
    const uint32_t outputs = sag->constants->columns / sag->constants->demux;

    if (sag->followed) {
        sag->mean_output_v = mean_output_v(volts, levels, outputs);
        sag->edge_outputs_v = volts[levels[0]] + volts[levels[outputs - 1]];
    }
}

void sag_note_outputs(struct sag *sag, const float *outputs_v)
{
    const uint32_t outputs = sag->constants->columns / sag->constants->demux;
    double sum_v = 0;

    for (uint32_t output = 0; sag->followed && output < outputs; output++) {
        sum_v += outputs_v[output];
    }
    sag->mean_output_v = sum_v / outputs;
    sag->edge_outputs_v = outputs_v[0] + outputs_v[outputs - 1];
}

/* A sag that is both small and soon over changes nothing that a pixel keeps. */
void sag_note_span(struct sag *sag, double span_us)
{
    const double together_us = sag->constants->together_us;

    sag->followed =
        sag->constants->shared_mohm > 0 &&
        (sag->followed || sag->constants->fine || span_us < GONE_CONSTANTS * together_us ||
         together_us > SLIGHT_SAG * sag->constants->line_us ||
         sag->constants->pixel_us > together_us);
}

static double share_gone(double constants)
{
    return constants > GONE_CONSTANTS ? 1 : -expm1(-constants);
}

/* Neighbours that move with a line take no charge from it. */
static double together_share(const struct sag *sag, uint32_t select, double driven_gain)
{
    const struct constants *constants = sag->constants;
    const double coupling = constants->mutual_pf / constants->line_pf;
    double share = coupling * sag->neighbours[select][select];

    for (uint32_t other = 0; other < constants->demux; other++) {
        const double pushed = coupling * sag->neighbours[select][other];

        share += other == select ? 0 : pushed * pushed;
    }
    return 1 - share * driven_gain;
}

/* The charge that the mean pixel behind a select draws from a line that stands at `line_v`. */
static double charge_pixel_pc(struct sag *sag, const struct op_step *step, int32_t row,
                              uint32_t select, double line_v)
{
    const struct constants *constants = sag->constants;

    if (row == NO_ROW) {
        return 0;
    }
    float *pixel_v = &sag->pixel_v[(uint32_t)row * constants->demux + select];
    const double open_v = fmax(step->live[0].gate_v - (line_v + *pixel_v) / 2, 0);
    const double constants_passed =
        2 * constants->transistor.gain_ua * open_v * step->duration_us / constants->usual_pf;
    const double moved_v = (line_v - *pixel_v) * share_gone(constants_passed);

    *pixel_v += (float)moved_v;
    return moved_v * constants->usual_pf;
}

/* The outermost lines have the common electrode for a neighbour, so they return more current. */
static double charge_edges_pc(struct sag *sag, const struct op_step *step)
{
    const struct constants *constants = sag->constants;
    const double excess_v = (sag->edge_outputs_v - 2 * sag->mean_output_v) * step->target_gain;
    const double moved_v = (excess_v - sag->edge_excess_v) * (1 - step->left);

    sag->edge_excess_v += moved_v;
    return constants->demux > 1 ? 0 : moved_v * constants->mutual_pf / constants->columns;
}

static void push_floating(struct sag *sag, const struct op_step *step, int32_t row, uint32_t driven,
                          double moved_v)
{
    const struct constants *constants = sag->constants;

    for (uint32_t select = 0; select < constants->demux; select++) {
        if (!(step->selects >> select & 1)) {
            double *line_v = &sag->line_v[select];

            *line_v += moved_v * sag->neighbours[select][driven] * constants->mutual_pf /
                       constants->line_pf;
            *line_v -= charge_pixel_pc(sag, step, row, select, *line_v) /
                       (constants->line_pf + constants->usual_pf);
        }
    }
}

static double mean_share_of(double constants)
{
    return constants < 1e-3 ? 0.5 : 1 / -expm1(-constants) - 1 / constants;
}

static void follow_lines(struct sag *sag, struct op_step *step, int32_t row)
{
    const struct constants *constants = sag->constants;
    const double duration_us = step->duration_us;

    sag->sag_v = 0;
    if (step->selects == 0) {
        push_floating(sag, step, row, 0, 0);
        return;
    }
    const uint32_t select = (uint32_t)__builtin_ctz(step->selects);
    const double own_mohm = constants->line_us / constants->line_pf;
    const double all_mohm = own_mohm + sag->constants->shared_mohm;
    const double passed =
        duration_us / (all_mohm * constants->line_pf * together_share(sag, select, 1));
    const double gone = share_gone(passed);
    const double mean_share = passed > GONE_CONSTANTS ? 1 - 1 / passed : mean_share_of(passed);
    const double gap_v =
        sag->mean_output_v * step->target_gain + step->target_base_v - sag->line_v[select];
    const double drawn_pc =
        charge_pixel_pc(sag, step, row, select, sag->line_v[select] + gap_v * gone * mean_share) +
        charge_edges_pc(sag, step);
    const double drawn_ua = step->method == STEP_SETTLES ? 0 : drawn_pc / duration_us;
    const double moved_v = (gap_v - drawn_ua * all_mohm) * gone;
    /* The share of a gap that the strips' mean line closes in this step. */
    const double strips_gone = (1 - step->left) / together_share(sag, select, step->neighbour_gain);

    if (strips_gone > 0) {
        step->target_base_v -= (float)(gap_v - drawn_ua * own_mohm - moved_v / strips_gone);
    }
    step->sag_bend_v = (float)(moved_v * (mean_share - step->mean_share));
    sag->last_gap_v = gap_v;
    sag->line_v[select] += moved_v;
    sag->sag_v = (gap_v - moved_v) * sag->constants->shared_mohm / all_mohm;
    push_floating(sag, step, row, select, moved_v);
}

double sag_step(struct sag *sag, struct op_step *step, int32_t row)
{
    const double before_v = sag->sag_v;

    follow_lines(sag, step, row);
    if (step->method == STEP_SETTLES && fabs(before_v) <= 1e-4) {
        sag->sag_v = before_v;
    }
    return sag->sag_v - before_v;
}
