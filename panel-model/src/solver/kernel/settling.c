/* A step in which the driven lines and the one live row get all the way, or nearly. Each line first
 * shares its charge with its pixel, then jumps to its level in its slot, and while it floats
 * follows its neighbours' jumps. */
#include "solver/kernel/settling.h"

/* Returns each line's change after all but the last of so many Jacobi sweeps. */
static const float *share_with_pixels(struct strip *strip, const struct live_step *live,
                                      uint32_t sweeps)
{
    const struct constants *constants = strip->constants;
    const struct seat *seat = &strip->seats[live->seat];
    const float edge_pc = live->lagging ? 0 : live->edge_pc;
    const float kept = 1 - constants->own_share;
    const float line_pf = constants->line_pf;
    const float mutual_pf = constants->mutual_pf;
    const float next_kept = constants->next_share * kept;
    struct settling_work *work = &strip->settling;
    float *own_v = strip->own_change_v + STRIP_PAD;
    const float *change_v = own_v;

    EACH_COLUMN (at, strip) {
        const float pixel_pf = seat->pixel_pf[at];
        const float per_pf = 1 / (line_pf + kept * kept * pixel_pf + strip->extra_pf[at]);

        work->floating_per_pf[at] = per_pf;
        work->floating_share[at] = (mutual_pf + next_kept * pixel_pf) * per_pf;
        own_v[at] =
            ((seat->pixel_v[at] - strip->line_v[at]) * pixel_pf + edge_pc) * (kept * per_pf);
    }
    for (uint32_t sweep = 1; sweep < sweeps; sweep++) {
        float *better_v = strip->change_v[sweep % 2] + STRIP_PAD;

        EACH_COLUMN (at, strip) {
            better_v[at] =
                own_v[at] + work->floating_share[at] * (change_v[at - 1] + change_v[at + 1]);
        }
        change_v = better_v;
    }
    return change_v;
}

/* The pixel to the left, as it charges, pushes on a line through c_next. */
static void find_gaps(struct strip *strip, const struct op_step step, const float *change_v)
{
    const float next_share = strip->constants->next_share;
    const float *own_v = strip->own_change_v + STRIP_PAD;
    struct settling_work *work = &strip->settling;

    EACH_COLUMN (at, strip) {
        const float shared_v = own_v[at] - next_share * own_v[at - 1] * strip->exists[at] +
                               work->floating_share[at] * (change_v[at - 1] + change_v[at + 1]);
        const float gap_v = strip->target_v[at] * step.target_gain + work->base_v[at] -
                            strip->line_v[at] - shared_v;

        work->shared_v[at] = shared_v;
        work->driven_v[STRIP_PAD + at] = is_driven(strip, &step, at) ? gap_v : 0;
    }
}

/* A neighbour's push comes at the time of that neighbour's jump, not of the line's own. */
ALWAYS_INLINE void spread_jumps(struct strip *strip, const struct stencil *stencil, float shared_us,
                                const int reach)
{
    struct settling_work *work = &strip->settling;
    const float *driven_v = work->driven_v + STRIP_PAD;
    const float *after_us = work->after_us + STRIP_PAD;

    EACH_COLUMN (at, strip) {
        const float share = work->floating_share[at];
        float pushed_v = stencil->weights[MOST_REACH][at] * driven_v[at];

#pragma GCC unroll 6
        for (int away = 1; away <= reach; away++) {
            pushed_v += stencil->weights[(int)MOST_REACH - away][at] * driven_v[at - away] +
                        stencil->weights[(int)MOST_REACH + away][at] * driven_v[at + away];
        }
        const float moved_v = driven_v[at] + share * pushed_v;
        const float early = driven_v[at - 1] * (after_us[at - 1] - after_us[at]) +
                            driven_v[at + 1] * (after_us[at + 1] - after_us[at]);

        work->change_v[at] = work->shared_v[at] + moved_v;
        work->change_integral[at] =
            work->shared_v[at] * shared_us + moved_v * after_us[at] + share * early;
    }
}

static void move_behind_demux(struct strip *strip, const struct op_step *step,
                              const struct op_settling *settling)
{
    const uint32_t reach = settling->reach;
    const struct stencil *stencil = KERNEL(stencil_for)(strip, settling, reach);
    const float shared_us = step->duration_us - settling->slots[0].start_us;
    float bases_v[TCON_MAX_DEMUX];

    for (uint32_t slot = 0; slot < settling->slot_count; slot++) {
        bases_v[slot] = settling->slots[slot].base_v;
    }
    fill_by_slot(strip, settling, bases_v, 0, strip->settling.base_v);
    find_gaps(strip, *step, share_with_pixels(strip, &step->live[0], settling->sharing_sweeps));
    prefetch_rows(strip);
    if (reach == USUAL_REACH) {
        spread_jumps(strip, stencil, shared_us, USUAL_REACH);
    } else {
        spread_jumps(strip, stencil, shared_us, MOST_REACH);
    }
}

/* Without a demux, every line is driven. */
static void move_driven_lines(struct strip *strip, const struct op_step step, float base_v)
{
    struct settling_work *work = &strip->settling;

    EACH_COLUMN (at, strip) {
        const float change_v =
            (strip->target_v[at] * step.target_gain + base_v - strip->line_v[at]) *
            strip->exists[at];

        work->driven_v[STRIP_PAD + at] = change_v;
        work->change_v[at] = change_v;
        work->change_integral[at] = change_v * work->after_us[STRIP_PAD + at];
    }
}

/* A line keeps what the held rows have leaked into it since it was last driven. */
static void leak_into_lines(struct strip *strip, const struct op_step step,
                            const struct op_settling *settling)
{
    const struct constants *constants = strip->constants;
    const float per_us = 1 / (constants->off_mohm * floating_pf(constants, constants->usual_pf));
    const float rows = (float)(constants->rows - 1);
    struct settling_work *work = &strip->settling;
    alignas(64) float shares[STRIP_COLUMNS];
    float by_slot[TCON_MAX_DEMUX];

    for (uint32_t index = 0; index < settling->slot_count; index++) {
        const struct slot *slot = &settling->slots[index];

        by_slot[index] =
            (step.duration_us - slot->start_us - slot->driven_us + (float)constants->line_us) *
            per_us;
    }
    fill_by_slot(strip, settling, by_slot, step.duration_us * per_us, shares);
    EACH_COLUMN (at, strip) {
        const float above_v =
            held_rows_above_line_v(strip, &step, rows, at) - rows * work->change_v[at];

        work->change_v[at] += above_v * shares[at] * strip->exists[at];
    }
}

/* What the driver gave each line in its slot. Neighbours that were driven earlier had moved it by
 * then; those that float give way; and those that are driven with it move by their own gaps. */
static void count_charge(struct strip *strip, const struct op_step step)
{
    const float line_pf = strip->constants->line_pf;
    const float mutual_pf = strip->constants->mutual_pf;
    const float share = usual_floating_share(strip->constants);
    const float *driven_v = strip->settling.driven_v + STRIP_PAD;
    const float *after_us = strip->settling.after_us + STRIP_PAD;

    EACH_COLUMN (at, strip) {
        const float left_v =
            after_us[at - 1] >= after_us[at] ? driven_v[at - 1] : share * driven_v[at];
        const float right_v =
            after_us[at + 1] >= after_us[at] ? driven_v[at + 1] : share * driven_v[at];
        const float charge_pc = line_pf * driven_v[at] - mutual_pf * (left_v + right_v);

        strip->totals.supplied_pc[at] += is_driven(strip, &step, at) ? most(charge_pc, 0) : 0;
    }
}

/* The crystal feels the line as it was until its slot, and from then on as it ends. */
ALWAYS_INLINE void feel_lines(struct strip *strip, struct seat *seat, float duration_us,
                              float late_us, const bool floats)
{
    const struct crystal_curve curve = strip->constants->curve;
    const float per_v2 = curve.per_volt * curve.per_volt;
    const float *ion_v = strip->rows[seat->row].ion_v;
    const struct settling_work *work = &strip->settling;

    EACH_COLUMN (at, strip) {
        const float felt_v = strip->line_v[at] - ion_v[at];
        const float since_us = work->after_us[STRIP_PAD + at] + late_us;
        float torque = excess_v2(felt_v + work->change_v[at], curve.threshold_v) * since_us;

        if (floats) {
            torque += excess_v2(felt_v + work->shared_v[at], curve.threshold_v) *
                      (duration_us - since_us);
        }
        seat->torque_integral[at] += torque * per_v2;
    }
}

/* The lines' pull on the held rows, and on the live one. */
static void catch_up(struct strip *strip, const struct op_step step,
                     const struct op_settling *settling, const float *lag_v)
{
    const struct constants *constants = strip->constants;
    const float own_share = constants->own_share;
    const float next_share = constants->next_share;
    const float per_us = 1 / step.duration_us;
    const float gain_pf = step.live[0].coupling_gain * constants->usual_pf;
    const float following_us = step.duration_us - settling->slots[0].start_us - settling->late_us;
    const float between_us = settling->between_us;
    const struct settling_work *work = &strip->settling;
    struct seat *seat = &strip->seats[step.live[0].seat];

    EACH_COLUMN (at, strip) {
        const float own_v = own_share * work->change_v[at];
        const float next_v = next_share * work->change_v[at + 1];
        const float own_us = work->after_us[STRIP_PAD + at] - between_us;
        const float next_us = work->after_us[STRIP_PAD + at + 1] - between_us;
        const float change_v = own_v + next_v;
        const float change_integral =
            own_share * work->change_integral[at] + next_share * work->change_integral[at + 1];
        const float square_integral =
            own_v * (own_v * own_us + (next_v + next_v) * least(own_us, next_us)) +
            next_v * next_v * next_us;
        const float start_v = strip->line_v[at];
        const float unpulled = work->change_integral[at] - change_integral;
        const float leak_v = (start_v + unpulled * per_us - strip->pull_v[at]) * step.leak_share;
        const float base_v = strip->pull_v[at] + 0.5F * leak_v;
        const float integral = base_v * step.duration_us + change_integral;
        const float line_v = start_v + work->change_v[at];
        const float pixel_v = line_v - lag_v[at];

        strip->line_v[at] = line_v;
        strip->pull_v[at] += change_v + leak_v;
        strip->recent_pull_v[at] +=
            (integral * per_us - strip->recent_pull_v[at]) * step.recent_share;
        strip->pull_integral[at] += integral;
        strip->pull_decay_integral[at] += integral * step.decay_mean;
        strip->pull_square_integral[at] += base_v * (integral + change_integral) + square_integral;
        seat->gained_integral[at] += seat->gained_v[at] * step.duration_us +
                                     (start_v - seat->pixel_v[at]) * following_us + unpulled;
        seat->gained_v[at] +=
            pixel_v - seat->pixel_v[at] - gain_pf * seat->per_pixel_pf[at] * change_v;
        seat->pixel_v[at] = pixel_v;
    }
}

/* For the ledger, before the lines move. */
static void integrate_lines(struct strip *strip, float duration_us)
{
    EACH_COLUMN (at, strip) {
        strip->line_integral[at] +=
            strip->line_v[at] * duration_us + strip->settling.change_integral[at];
    }
}

static const float *find_lag(struct strip *strip, const struct op_step *step,
                             const struct op_settling *settling)
{
    const float *ripple_v =
        settling->has_ripple ? KERNEL(targets_find_ripple)(strip, step->selects) : strip->zero;

    if (settling->lag == LAG_OF_DRIFT) {
        return KERNEL(lag_of_drift)(strip, step, settling->drift, ripple_v);
    }
    if (strip->constants->demux > 1 && (settling->lag == LAG_OF_SLOT || settling->has_ripple)) {
        return KERNEL(lag_after_slots)(strip, step, settling, ripple_v);
    }
    return ripple_v;
}

void KERNEL(settle)(struct strip *strip, const struct op_step *step,
                    const struct op_settling *settling)
{
    struct seat *seat = &strip->seats[step->live[0].seat];
    float after_us[TCON_MAX_DEMUX] = {0};

    for (uint32_t slot = 0; slot < settling->slot_count; slot++) {
        after_us[slot] = step->duration_us - settling->slots[slot].start_us - settling->late_us;
    }
    /* A line that is not driven moves early, but must not count as driven with the first slot. */
    fill_by_slot(strip, settling, after_us, nextafterf(after_us[0], 0),
                 strip->settling.after_us + STRIP_PAD);
    if (strip->constants->demux > 1) {
        move_behind_demux(strip, step, settling);
        feel_lines(strip, seat, step->duration_us - settling->slots[0].start_us, settling->late_us,
                   true);
    } else {
        move_driven_lines(strip, *step, settling->slots[0].base_v);
        feel_lines(strip, seat, step->duration_us, settling->late_us, false);
    }
    prefetch_rows(strip);
    if (step->leak_pf > 0) {
        leak_into_lines(strip, *step, settling);
    }
    if (step->counts_charge) {
        count_charge(strip, *step);
    }
    if (step->accounted) {
        integrate_lines(strip, step->duration_us);
    }
    catch_up(strip, *step, settling, find_lag(strip, step, settling));
    prefetch_rows(strip);
}
