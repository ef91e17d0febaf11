#include "solver/plan/sag.h"

#include <math.h>
#include <stdlib.h>

#include "solver/circuit/modes.h"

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
        sag->lost_v = 0;
        sag->mean_output_v = mean_output_v(volts, levels, outputs);
        sag->edge_outputs_v = volts[levels[0]] + volts[levels[outputs - 1]];
    }
}

typedef float pair
    __attribute__((vector_size(2 * sizeof(float)), aligned(sizeof(float)), may_alias));

void sag_note_ripple(struct sag *sag, const struct ripple_table *table, const uint16_t *levels)
{
    const uint32_t outputs = sag->constants->columns / sag->constants->demux;
    const pair *both_v = (const pair *)table->both_v;
    pair sums_v[4] = {{0}};
    uint32_t output = 0;

    if (!sag->followed) {
        return;
    }
    for (; output + 4 <= outputs; output += 4) {
        for (uint32_t lane = 0; lane < 4; lane++) {
            sums_v[lane] += both_v[levels[output + lane]];
        }
    }
    for (; output < outputs; output++) {
        sums_v[0] += both_v[levels[output]];
    }
    const pair sum_v = (sums_v[0] + sums_v[1]) + (sums_v[2] + sums_v[3]);

    sag->mean_output_v = (double)sum_v[1] / outputs;
    sag->lost_v = (double)sum_v[0] / outputs - sag->mean_output_v;
    sag->edge_outputs_v = both_v[levels[0]][1] + both_v[levels[outputs - 1]][1];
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

void sag_follow(struct sag *sag)
{
    sag->followed = true;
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

/* For each us, of the mean pixel behind a select, on a line that stands at `line_v`. */
static double pixel_rate(const struct sag *sag, const struct op_step *step, double pixel_v,
                         double line_v)
{
    const struct constants *constants = sag->constants;
    const double open_v = greater(step->live[0].gate_v - (line_v + pixel_v) / 2, 0);

    return 2 * constants->transistor.gain_ua * open_v / constants->usual_pf;
}

static float *mean_pixel_v(struct sag *sag, int32_t row, uint32_t select)
{
    return &sag->pixel_v[(uint32_t)row * sag->constants->demux + select];
}

static void share_with_pixel(struct sag *sag, const struct op_step *step, int32_t row,
                             uint32_t select)
{
    const double load = sag->constants->usual_pf / sag->constants->line_pf;
    float *pixel_v = mean_pixel_v(sag, row, select);
    double *line_v = &sag->line_v[select];
    const double rate = pixel_rate(sag, step, *pixel_v, *line_v) * (1 + load);
    const double moved_v = (*line_v - *pixel_v) * share_gone(rate * step->duration_us) / (1 + load);

    *pixel_v += (float)moved_v;
    *line_v -= moved_v * load;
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
            sag->line_v[select] += moved_v * sag->neighbours[select][driven] *
                                   constants->mutual_pf / constants->line_pf;
            if (row != NO_ROW) {
                share_with_pixel(sag, step, row, select);
            }
        }
    }
}

/* The mean driven line over one step. */
struct course {
    double moved_v, drawn_pc;
    double mean_gap_v, end_gap_v; /* to its level */
    double end_v_per_us, time_us;
};

static struct course drive_mean_line(struct sag *sag, const struct op_step *step, int32_t row,
                                     uint32_t select, double gap_v)
{
    const struct constants *constants = sag->constants;
    const double all_mohm = constants->together_us / constants->line_pf;
    const double line_pf = constants->line_pf * together_share(sag, select, 1);
    const double line_rate = 1 / (all_mohm * line_pf);
    const double load = constants->usual_pf / line_pf;
    const double line_v = sag->line_v[select];
    float unused_v = (float)line_v;
    float *pixel_v = row == NO_ROW ? &unused_v : mean_pixel_v(sag, row, select);
    const double rate =
        row == NO_ROW ? 0
                      : pixel_rate(sag, step, *pixel_v,
                                   line_v + gap_v * share_gone(line_rate * step->duration_us));
    const struct modes modes = modes_of(line_rate, rate, load);
    const double slow_left = share_left(modes.slow_rate * step->duration_us);
    const double between_us = modes_between_us(modes, step->duration_us);
    const double edges_pc = charge_edges_pc(sag, step);
    const double x = gap_v + edges_pc / line_pf;
    const double y = line_v - *pixel_v;
    const double end_x =
        x * slow_left + between_us * ((modes.slow_rate - line_rate) * x + load * rate * y);
    const double end_y =
        y * slow_left + between_us * (line_rate * x + (modes.slow_rate - (1 + load) * rate) * y);
    const double moved_v = gap_v - end_x;
    const double charged_v = row == NO_ROW ? 0 : moved_v + y - end_y;
    const double drawn_pc = charged_v * constants->usual_pf + edges_pc;

    *pixel_v += (float)charged_v;
    return (struct course){
        .moved_v = moved_v,
        .drawn_pc = drawn_pc,
        .mean_gap_v = all_mohm * (line_pf * moved_v + drawn_pc) / step->duration_us,
        .end_gap_v = end_x,
        .end_v_per_us = line_rate * end_x - load * rate * end_y,
        .time_us = 1 / line_rate,
    };
}

static void note_missed(struct sag *sag, const struct op_step *step, const struct course *line,
                        double gap_v, double share)
{
    const struct constants *constants = sag->constants;
    const double felt = -constants->rail_share * share;
    const double end_v = line->end_gap_v;
    const double square_v2_us = greater((gap_v * gap_v - end_v * end_v) * line->time_us / 2,
                                        line->mean_gap_v * line->mean_gap_v * step->duration_us);
    const double pulled_v = (constants->own_share + constants->next_share) * step->sag_bend_v /
                            (double)constants->demux;

    sag->missed.v_us += (felt * (line->mean_gap_v - end_v) + pulled_v) * step->duration_us;
    sag->missed.v2_us += felt * felt * (square_v2_us - end_v * end_v * step->duration_us);
}

struct sag_change sag_step(struct sag *sag, struct op_step *step, int32_t row)
{
    const struct constants *constants = sag->constants;
    const double before_v = sag->sag_v;

    if (step->selects == 0) {
        sag->sag_v = 0;
        push_floating(sag, step, row, 0, 0);
        return (struct sag_change){.rise_v = -before_v, .mean_rise_v = -before_v};
    }
    const uint32_t select = (uint32_t)__builtin_ctz(step->selects);
    const double share = 1 - constants->line_us / constants->together_us;
    const double gap_v =
        sag->mean_output_v * step->target_gain + step->target_base_v - sag->line_v[select];
    const struct course line = drive_mean_line(sag, step, row, select, gap_v);
    /* What the strips' own pixels take from their lines, and the share of a gap that those close.
     */
    const double dropped_v =
        step->method == STEP_SETTLES ? 0 : line.drawn_pc / constants->line_pf / step->constants;
    const double strips_gone =
        step->method == STEP_SETTLES
            ? 1
            : (1 - step->left) / together_share(sag, select, step->neighbour_gain);

    if (strips_gone > 0) {
        step->target_base_v -=
            (float)(sag->lost_v + gap_v - dropped_v - line.moved_v / strips_gone);
    }
    step->sag_bend_v = (float)(gap_v - line.mean_gap_v - line.moved_v * step->mean_share);
    const struct line_drift drift = {
        .v_per_us = (float)line.end_v_per_us,
        .fading_per_us = (float)(1 / line.time_us),
        .carried_pf = constants->usual_pf * (constants->rail_share * (float)share +
                                             constants->own_share + constants->next_share),
    };
    note_missed(sag, step, &line, gap_v, share);
    sag->line_v[select] += line.moved_v;
    for (uint32_t other = select + 1; other < constants->demux; other++) {
        sag->line_v[other] = step->selects >> other & 1 ? sag->line_v[select] : sag->line_v[other];
    }
    sag->sag_v = line.end_gap_v * share;
    push_floating(sag, step, row, select, line.moved_v);
    return (struct sag_change){gap_v, sag->sag_v - before_v, line.mean_gap_v * share - before_v,
                               drift};
}
