/* One time step of the source lines, and their pull on the held rows. The linear model's live row
 * is solved with them. */
#include "solver/kernel/kernel.h"
#include "vector_math.h"

/* One set of equations serves both. As a constant, this lets the compiler drop the terms that
 * are zero. */
enum row_state {
    ROW_NONE,
    ROW_CHARGING,
};

/* (e^-b - e^-a) / (a - b), which has no pole at a = b. */
static inline float between_decays(float a, float a_left, float b, float b_left)
{
    const float gap = a - b;
    const bool near = fabsf(gap) < 0.1F;
    const float series = a_left * (1 + gap * (0.5F + gap * (1 / 6.0F + gap * (1 / 24.0F))));

    return (near ? series : b_left - a_left) / (near ? 1 : gap);
}

/* How far a line would move if it had neither neighbours nor pixels. */
static inline float change_alone_v(const struct strip *strip, const struct op_step *step, int at)
{
    const float gap_v = target_v(strip, step, at) - strip->line_v[at];

    return gap_v * (is_driven(strip, step, at) ? 1 - step->left : 0);
}

/* The step's length in time constants of a switched pixel, and what that leaves of a lag. */
static void time_pixels(struct strip *strip, const struct op_step step)
{
    const float constants = step.duration_us / (float)strip->constants->pixel_us;
    const float left = exp_minus(constants);
    const float between = between_decays(step.constants, step.left, constants, left);

    EACH_COLUMN (at, strip) {
        strip->switching.pixel_constants[at] = constants;
        strip->switching.lag_left[at] = left;
        strip->switching.between[at] = between;
    }
}

/* Sets up each line's equation: change = own change + share * (the two neighbours' changes). */
ALWAYS_INLINE void pose_lines(struct strip *strip, const struct op_step step,
                              const enum row_state row, const bool leaks)
{
    const float line_pf = strip->constants->line_pf;
    const float mutual_pf = strip->constants->mutual_pf;
    const float next_share = strip->constants->next_share;
    const float rows = (float)(strip->constants->rows - step.live_count);
    const float kept =
        1 - strip->constants->own_share; /* the rest of a pixel's charge pushes back */
    const struct seat *seat = &strip->seats[step.live[0].seat];
    const float driven_leak_pf = step.leak_pf / step.shape_gain;

    EACH_COLUMN (at, strip) {
        const bool driven = is_driven(strip, &step, at);
        const float line_v = strip->line_v[at];
        const float stays = driven ? step.neighbour_gain : 1;
        const float leak_v = held_rows_above_line_v(strip, &step, rows, at);
        float charge_pc = line_pf * change_alone_v(strip, &step, at);
        float following_pf = 0;

        if (leaks) {
            charge_pc += leak_v * (driven ? driven_leak_pf : step.leak_pf);
        }
        if (row != ROW_NONE) {
            const float lag_v = line_v - seat->pixel_v[at];
            const float lag_pc = lag_v * seat->pixel_pf[at] * strip->exists[at];
            const float drawn = 1 - strip->switching.lag_left[at];
            const float still_missing = /* of that, from a driven line */
                strip->switching.pixel_constants[at] * strip->switching.between[at];

            following_pf =
                kept * seat->pixel_pf[at] * (1 - step.shape_gain * strip->switching.between[at]);
            strip->drawn_pc[STRIP_PAD + at] = lag_pc * drawn;
            charge_pc -= kept * lag_pc * (driven ? still_missing : drawn);
        }
        const float per_pf = 1 / (line_pf + stays * (kept * following_pf + strip->extra_pf[at]));

        strip->own_change_v[STRIP_PAD + at] = charge_pc * per_pf;
        strip->step.neighbour_share[at] = stays * (mutual_pf + next_share * following_pf) * per_pf;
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
            better_v[at] =
                own_v[at] + strip->step.neighbour_share[at] * (change_v[at - 1] + change_v[at + 1]);
        }
        change_v = better_v;
        prefetch_rows(strip);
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
    strip->recent_pull_v[at] += (mean_v - strip->recent_pull_v[at]) * step->recent_share;
    strip->pull_integral[at] += integral;
    strip->pull_decay_integral[at] += integral * step->decay_mean;
    strip->pull_square_integral[at] +=
        integral * mean_v +
        pull_change_v * pull_change_v * (step->share_variance * step->duration_us);
}

ALWAYS_INLINE void move_lines(struct strip *strip, const struct op_step step, const float *change_v,
                              const enum row_state row)
{
    const float line_pf = strip->constants->line_pf;
    const float own_share = strip->constants->own_share;
    const float next_share = strip->constants->next_share;
    struct seat *seat = &strip->seats[step.live[0].seat];
    const float gain_pf = step.live[0].coupling_gain * strip->constants->usual_pf;
    const float push_per_pc = next_share / line_pf;

    EACH_COLUMN (at, strip) {
        const bool driven = is_driven(strip, &step, at);
        const float before_v = strip->line_v[at];
        const float own_v = change_v[at];
        const float pull_v = own_share * own_v + next_share * change_v[at + 1];
        float line_v = before_v + own_v;

        pull_held_rows(strip, &step, at, before_v + own_v * step.mean_share, pull_v);
        if (row != ROW_NONE) {
            const float coupled_v = pull_v * seat->per_pixel_pf[at] * gain_pf;
            const float pixel_v =
                line_v - ((before_v - seat->pixel_v[at]) * strip->switching.lag_left[at] +
                          (own_v - coupled_v) * step.shape_gain * strip->switching.between[at]);
            const float gained_v = pixel_v - seat->pixel_v[at] - coupled_v;

            seat->pixel_v[at] = pixel_v;
            seat->gained_integral[at] +=
                step.duration_us * (seat->gained_v[at] + step.mean_share * gained_v);
            seat->gained_v[at] += gained_v;
            /* The pixel to the left, as it charges, pushes on a floating line through c_next. */
            line_v += strip->drawn_pc[STRIP_PAD + at - 1] * strip->exists[at] *
                      (driven ? 0 : push_per_pc);
        }
        strip->line_v[at] = line_v;
    }
}

static void count_charge(struct strip *strip, const struct op_step *counted, const float *change_v)
{
    const struct op_step step = *counted;
    const float line_pf = strip->constants->line_pf;
    const float mutual_pf = strip->constants->mutual_pf;

    EACH_COLUMN (at, strip) {
        const float charge_pc =
            line_pf * change_v[at] - mutual_pf * (change_v[at - 1] + change_v[at + 1]);

        strip->totals.supplied_pc[at] +=
            most(charge_pc, 0) * (is_driven(strip, &step, at) ? 1.0F : 0.0F);
    }
}

static void rest(struct strip *strip, const struct op_step step)
{
    struct seat *seat = &strip->seats[step.live[0].seat];
    const float live_us = step.live_count ? step.duration_us : 0;

    EACH_COLUMN (at, strip) {
        seat->gained_integral[at] += live_us * seat->gained_v[at];
        pull_held_rows(strip, &step, at, strip->line_v[at], 0);
    }
}

/* For the ledger, after the lines have moved. */
static void integrate_lines(struct strip *strip, const struct op_step step, const float *change_v)
{
    EACH_COLUMN (at, strip) {
        strip->line_integral[at] +=
            (strip->line_v[at] - change_v[at] * (1 - step.mean_share)) * step.duration_us;
    }
}

ALWAYS_INLINE const float *find_change(struct strip *strip, const struct op_step *step,
                                       const enum row_state row)
{
    if (step->leak_pf > 0) {
        pose_lines(strip, *step, row, true);
    } else {
        pose_lines(strip, *step, row, false);
    }
    prefetch_rows(strip);
    return solve_lines(strip, step->sweeps);
}

ALWAYS_INLINE void make_change(struct strip *strip, const struct op_step *step,
                               const float *change_v, const enum row_state row)
{
    move_lines(strip, *step, change_v, row);
    if (step->accounted) {
        integrate_lines(strip, *step, change_v);
    }
    if (step->counts_charge) {
        count_charge(strip, step, change_v);
    }
}

void KERNEL(lines_move)(struct strip *strip, const struct op_step *step, const float *change_v)
{
    make_change(strip, step, change_v, ROW_NONE);
}

void KERNEL(lines_find_free_change)(struct strip *strip, const struct op_step *step)
{
    const float *change_v = find_change(strip, step, ROW_NONE);

    EACH_COLUMN (at, strip) {
        strip->free_v[at] = change_v[at];
    }
}

/* A pixel that draws on its own line pushes on the next one, through c_next. */
const float *KERNEL(lines_add_load)(struct strip *strip, const struct op_step *step)
{
    const float next_share = strip->constants->next_share;
    float *load_v = strip->drawn_pc + STRIP_PAD;
    float *own_v = strip->own_change_v + STRIP_PAD;

    EACH_COLUMN (at, strip) {
        load_v[at] = strip->step.load_v[at];
    }
    EACH_COLUMN (at, strip) {
        own_v[at] = load_v[at] - next_share * load_v[at - 1] * strip->exists[at];
    }
    const float *spread_v = solve_lines(strip, step->load_sweeps);

    EACH_COLUMN (at, strip) {
        own_v[at] = strip->free_v[at] + spread_v[at];
    }
    return own_v;
}

void KERNEL(lines_step)(struct strip *strip, const struct op_step *step)
{
    if (step->method == STEP_REST) {
        rest(strip, *step);
        if (step->accounted) {
            integrate_lines(strip, *step, strip->zero);
        }
    } else if (step->method == STEP_SWITCHED) {
        time_pixels(strip, *step);
        make_change(strip, step, find_change(strip, step, ROW_CHARGING), ROW_CHARGING);
    } else {
        KERNEL(lines_move)(strip, step, find_change(strip, step, ROW_NONE));
    }
}
