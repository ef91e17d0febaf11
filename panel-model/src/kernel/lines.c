/* One time step of the source lines, the selected row, and the pull on the held rows. */
#include "kernel/kernel.h"
#include "kernel/vector_math.h"

enum step_scratch {
    NEIGHBOUR_SHARE, /* of the neighbours' change that a line takes */
    LAG_LEFT_V,      /* what remains of the lag that a pixel began the step with */
    NEW_LAG_SHARE,   /* of its line's change that it has not yet followed */
};

static void drive_select(struct strip *strip, const struct op_drive *drive, int32_t select)
{
    const int32_t demux = (int32_t)strip->constants->demux;
    const int32_t places[2] = {select, (select + (int32_t)strip->constants->demux_shift) % demux};
    const int32_t begin = strip->first_column > 0 ? strip->first_column : 0;
    const int32_t strip_end = strip->first_column + strip->count;
    const int32_t columns = (int32_t)strip->constants->columns;
    const int32_t end = strip_end < columns ? strip_end : columns;

    for (int32_t parity = 0; parity < 2; parity++) {
        int32_t output = (begin / demux & ~1) + parity;

        output += output * demux + places[parity] < begin ? 2 : 0;
        for (int32_t column = output * demux + places[parity]; column < end; column += 2 * demux) {
            strip->target_v[column - strip->first_column] = drive->volts[drive->levels[output]];
            output += 2;
        }
    }
}

void KERNEL(lines_drive)(struct strip *strip, const struct op_drive *drive)
{
    for (uint32_t select = 0; select < strip->constants->demux; select++) {
        if (drive->selects >> select & 1) {
            drive_select(strip, drive, (int32_t)select);
        }
    }
}

/* (e^-b - e^-a) / (a - b), which has no pole at a = b. */
static inline float between_decays(float a, float a_left, float b, float b_left)
{
    const float gap = a - b;
    const bool near = fabsf(gap) < 0.1F;
    const float series = a_left * (1 + gap * (0.5F + gap * (1 / 6.0F + gap * (1 / 24.0F))));

    return (near ? series : b_left - a_left) / (near ? 1 : gap);
}

/* The step's length in time constants of one selected pixel. A transistor in its triode region
 * conducts as its gate stands above the mean of its two ends. */
static inline float pixel_constants(const struct strip *strip, const struct constants *circuit,
                                    const struct op_step *step, int at, float mean_line_v)
{
    const float channel_v =
        mean_line_v - 0.5F * step->lag_share * (mean_line_v - strip->pixel_v[at]);
    const float conductance = most(1 - circuit->channel_slope * (channel_v - step->mid_v), 0);
    const float open_us = step->gate_age_us - circuit->dead_delays * strip->gate_delay_us[at];

    return least(most(open_us, 0), step->duration_us) * (1 / circuit->on_mohm) * conductance *
           strip->per_pixel_pf[at];
}

/* Sets up each line's equation: change = own change + share * (the two neighbours' changes). */
static inline __attribute__((always_inline)) void
pose_lines(struct strip *strip, const struct op_step step, const bool selected)
{
    const struct constants circuit = *strip->constants;
    const float kept = 1 - circuit.own_share; /* the rest of a pixel's charge pushes back */
    const float leak_pf = step.leak_pf;
    const float driven_leak_pf = leak_pf / step.shape_gain;

    EACH_COLUMN (at, strip) {
        const bool driven = (strip->select_bit[at] & step.selects) != 0;
        const float line_v = strip->line_v[at] + step.line_kick_v * strip->exists[at];
        const float gap_v = strip->target_v[at] * step.target_gain + step.target_base_v - line_v;
        const float alone_v = gap_v * (driven ? 1 - step.left : 0);
        const float stays = driven ? step.neighbour_gain : 1;
        const float leak_v = strip->anchor_sum_v[at] * step.decay_mean +
                             (float)circuit.rows * (strip->pull_v[at] - line_v);
        float charge_pc = circuit.line_pf * alone_v + leak_v * (driven ? driven_leak_pf : leak_pf);
        float following_pf = 0;

        if (selected) {
            const float constants =
                pixel_constants(strip, &circuit, &step, at, line_v + alone_v * step.mean_share);
            const float left = exp_minus(constants);
            const float between = between_decays(step.constants, step.left, constants, left);
            const float lag_v = line_v - strip->pixel_v[at];
            const float lag_pc = lag_v * strip->pixel_pf[at] * strip->exists[at];
            const float new_lag = step.shape_gain * between;

            strip->drawn_pc[STRIP_PAD + at] = lag_pc * (1 - left);
            strip->scratch[LAG_LEFT_V][at] = lag_v * left;
            strip->scratch[NEW_LAG_SHARE][at] = new_lag;
            charge_pc -= kept * lag_pc * (driven ? constants * between : 1 - left);
            following_pf = kept * strip->pixel_pf[at] * (1 - new_lag);
        }
        const float per_pf =
            1 / (circuit.line_pf + stays * (kept * following_pf + strip->extra_pf[at]));

        strip->line_v[at] = line_v;
        strip->own_change_v[STRIP_PAD + at] = charge_pc * per_pf;
        strip->scratch[NEIGHBOUR_SHARE][at] =
            stays * (circuit.mutual_pf + circuit.next_share * following_pf) * per_pf;
    }
}

/* Jacobi sweeps: each carries a line's change one neighbour further. */
static const float *solve_lines(struct strip *strip, uint32_t sweeps)
{
    const float *own_v = strip->own_change_v + STRIP_PAD;
    const float *change_v = own_v;

    for (uint32_t sweep = 0; sweep < sweeps; sweep++) {
        float *better_v = strip->change_v[sweep % 2] + STRIP_PAD;

        EACH_COLUMN (at, strip) {
            better_v[at] = own_v[at] + strip->scratch[NEIGHBOUR_SHARE][at] *
                                           (change_v[at - 1] + change_v[at + 1]);
        }
        change_v = better_v;
    }
    return change_v;
}

static inline void pull_held_rows(struct strip *strip, const struct op_step *step, int at,
                                  float mean_line_v, float pull_change_v)
{
    const float unleaked_v = strip->pull_v[at] + pull_change_v * step->mean_share;
    const float leak_v = (mean_line_v - unleaked_v) * step->leak_share;
    const float mean_v = unleaked_v + 0.5F * leak_v;
    const float integral = mean_v * step->duration_us;

    strip->pull_v[at] += pull_change_v + leak_v;
    strip->pull_integral[at] += integral;
    strip->pull_decay_integral[at] += integral * step->decay_mean;
    strip->pull_square_integral[at] +=
        integral * mean_v +
        pull_change_v * pull_change_v * (step->share_variance * step->duration_us);
}

static inline __attribute__((always_inline)) void move_lines(struct strip *strip,
                                                             const struct op_step step,
                                                             const float *change_v,
                                                             const bool selected)
{
    const struct constants circuit = *strip->constants;
    const float push_per_pc = circuit.next_share / circuit.line_pf;

    EACH_COLUMN (at, strip) {
        const bool driven = (strip->select_bit[at] & step.selects) != 0;
        const float pull_v =
            circuit.own_share * change_v[at] + circuit.next_share * change_v[at + 1];
        const float supplied_pc = circuit.line_pf * change_v[at] -
                                  circuit.mutual_pf * (change_v[at - 1] + change_v[at + 1]);
        float line_v = strip->line_v[at] + change_v[at];

        pull_held_rows(strip, &step, at, strip->line_v[at] + change_v[at] * step.mean_share,
                       pull_v);
        strip->totals.supplied_pc[at] += most(supplied_pc, 0) * (driven ? 1.0F : 0.0F);
        if (selected) {
            const float coupled_v =
                pull_v * strip->per_pixel_pf[at] * (step.coupling_gain * circuit.usual_pf);
            const float lag_v = strip->scratch[LAG_LEFT_V][at] +
                                (change_v[at] - coupled_v) * strip->scratch[NEW_LAG_SHARE][at];
            const float gained_v = line_v - lag_v - strip->pixel_v[at] - coupled_v;

            strip->pixel_v[at] = line_v - lag_v;
            strip->gained_integral[at] +=
                step.duration_us * (strip->gained_v[at] + 0.5F * gained_v);
            strip->gained_v[at] += gained_v;
            /* The pixel to the left, as it charges, pushes on a floating line through c_next. */
            line_v += strip->drawn_pc[STRIP_PAD + at - 1] * strip->exists[at] *
                      (driven ? 0 : push_per_pc);
        }
        strip->line_v[at] = line_v;
    }
}

static void rest(struct strip *strip, const struct op_step step)
{
    EACH_COLUMN (at, strip) {
        strip->line_v[at] += step.line_kick_v * strip->exists[at];
        strip->gained_integral[at] += step.duration_us * strip->gained_v[at];
        pull_held_rows(strip, &step, at, strip->line_v[at], 0);
    }
}

void KERNEL(lines_step)(struct strip *strip, const struct op_step *step)
{
    if (step->at_rest) {
        rest(strip, *step);
    } else if (strip->selected_row == NO_ROW) {
        pose_lines(strip, *step, false);
        move_lines(strip, *step, solve_lines(strip, step->sweeps), false);
    } else {
        pose_lines(strip, *step, true);
        move_lines(strip, *step, solve_lines(strip, step->sweeps), true);
    }
}
