/* A row of pixels: the start and end of its hold, and the pushes that it gets in between. A held
 * pixel keeps its charge, so all of its parts are charges, in volts at the usual capacitance. */
#include <string.h>

#include "solver/kernel/transistor.h"

/* A copy of what a loop needs, which the compiler can keep in registers. */
struct row_view {
    struct strip_row *pixels;
    struct decay decay;
    float gain;
    float rest_size, tilt_size; /* as shares of the usual capacitance */
};

static struct row_view view_of(const struct strip *strip, const struct op_row *op)
{
    const struct constants *constants = strip->constants;

    return (struct row_view){&strip->rows[op->index], op->decay, op->coupling_gain,
                             constants->rest_pf / constants->usual_pf,
                             constants->tilt_pf / constants->usual_pf};
}

static inline float size_of(const struct row_view *row, int at)
{
    return row->rest_size + row->tilt_size * row->pixels->tilt[at];
}

/* Without the row's push. */
static inline float held_v(const struct strip *strip, const struct row_view *row, int at)
{
    return row->pixels->anchor_v[at] * row->decay.left + row->gain * strip->pull_v[at];
}

/* The integrals of that and its square since the epoch, had the anchor always been this. */
static inline float running_integral(const struct strip *strip, const struct row_view *row, int at,
                                     float anchor_v)
{
    return anchor_v * row->decay.integral_us + row->gain * strip->pull_integral[at];
}

static inline float running_square_integral(const struct strip *strip, const struct row_view *row,
                                            int at, float anchor_v)
{
    return anchor_v * (anchor_v * row->decay.square_integral_us +
                       2 * row->gain * strip->pull_decay_integral[at]) +
           row->gain * row->gain * strip->pull_square_integral[at];
}

ALWAYS_INLINE void sum_stretch(struct strip *strip, const struct row_view row,
                               const struct stretch *stretch, const bool instant)
{
    const float per_us = instant ? 0 : 1 / stretch->duration_us;
    const float per_held_us = instant ? 0 : 1 / (float)stretch->held_us;
    const float pull_trend = stretch->trend_gain * row.gain;
    const float decay_trend = stretch->decay_trend;
    struct stretch_work *sums = &strip->stretch;

    EACH_COLUMN (at, strip) {
        const float anchor_v = row.pixels->anchor_v[at];
        const float end_v = held_v(strip, &row, at);
        const float integral =
            row.pixels->integral[at] + running_integral(strip, &row, at, anchor_v);
        const float square_integral =
            row.pixels->square_integral[at] + running_square_integral(strip, &row, at, anchor_v);
        const float pull_integral = strip->pull_integral[at] - row.pixels->pull_integral[at];
        const float pull_v = instant ? strip->pull_v[at] : pull_integral * per_held_us;

        sums->end_v[at] = end_v;
        sums->mean_v[at] = instant ? end_v : integral * per_us;
        sums->square_v2[at] = instant ? end_v * end_v : square_integral * per_us;
        sums->pull_v[at] = pull_v;
        sums->trend_v[at] =
            pull_trend * (strip->recent_pull_v[at] - pull_v) + decay_trend * anchor_v;
    }
}

static void add_push(struct strip *strip, const struct push push)
{
    struct stretch_work *sums = &strip->stretch;

    EACH_COLUMN (at, strip) {
        const float delay_us = strip->gate_delay_us[at];

        sums->square_v2[at] += 2 * sums->mean_v[at] * push.mean_v + push.square_v2 -
                               (2 * sums->end_v[at] * push.edges_v + push.edges_v2) * delay_us;
        sums->mean_v[at] += push.mean_v - push.edges_v * delay_us;
        sums->end_v[at] += push.end_v;
    }
    if (push.overlap_v2 != 0) {
        EACH_COLUMN (at, strip) {
            sums->square_v2[at] -= push.overlap_v2 * strip->gate_delay_us[at] *
                                   exp_minus(push.apart_us * strip->per_gate_delay_us[at]);
        }
    }
}

static bool has_unfinished_edge(const struct stretch *stretch)
{
    return stretch->push.unfinished[0].size_v != 0;
}

/* By how much a pixel's integrals fall short while so much of an edge is on its way. */
struct shortfall {
    float integral, square_integral;
};

static inline struct shortfall shortfall_of(float coming_v, float end_v, float delay_us)
{
    const float integral = coming_v * delay_us;

    return (struct shortfall){integral, integral * (2 * end_v - 0.5F * coming_v)};
}

/* Moves what some edges have still to bring across one end of the stretch: into it, if `per_us` is
 * negative. They will bring the charge to `less_v` below the stretch's end. */
static void carry_edges(struct strip *strip, const struct edge *edges, float less_v, float per_us)
{
    const struct edge last = edges[0];
    const struct edge earlier = edges[1];
    struct stretch_work *sums = &strip->stretch;

    EACH_COLUMN (at, strip) {
        const float per_delay_us = strip->per_gate_delay_us[at];
        const float coming_v = last.size_v * exp_minus(last.age_us * per_delay_us) +
                               earlier.size_v * exp_minus(earlier.age_us * per_delay_us);
        const struct shortfall later =
            shortfall_of(coming_v, sums->end_v[at] - less_v, strip->gate_delay_us[at]);

        sums->coming_v[at] = coming_v;
        sums->mean_v[at] += later.integral * per_us;
        sums->square_v2[at] += later.square_integral * per_us;
    }
}

static void count_held(const struct strip *strip, const struct row_view row, struct held_sums *sums,
                       float sign)
{
    if (strip->constants->do_lines_leak) {
        EACH_COLUMN (at, strip) {
            const float weight = sign / size_of(&row, at);

            sums->anchor_v[at] += weight * row.pixels->anchor_v[at];
            sums->pull_gain[at] += weight;
        }
    }
}

static void end_stretch(struct strip *strip, const struct op_row *op, const struct stretch *stretch)
{
    const struct row_view row = view_of(strip, op);
    const float per_us = 1 / most(stretch->duration_us, 1e-6F);

    if (stretch->instant) {
        sum_stretch(strip, row, stretch, true);
    } else {
        sum_stretch(strip, row, stretch, false);
    }
    if (stretch->push.square_v2 != 0 || stretch->push.end_v != 0) {
        add_push(strip, stretch->push);
    }
    if (stretch->push.inherited[0].size_v != 0) {
        carry_edges(strip, stretch->push.inherited, stretch->push.end_v, -per_us);
    }
    if (has_unfinished_edge(stretch)) {
        carry_edges(strip, stretch->push.unfinished, 0, per_us);
    }
    count_held(strip, row, &strip->held, -1);
    KERNEL(crystal_respond)(strip, op, stretch);
}

static void add_weighted(const struct strip *strip, float *sums, float kept, const float *values,
                         float weight)
{
    EACH_COLUMN (at, strip) {
        sums[at] = sums[at] * kept + values[at] * weight;
    }
}

static void add_earlier_stretches(struct strip *strip, const struct ending *ending)
{
    const struct hold_sums *earlier = &strip->hold_sums[ending->stretch.shelf];
    const float per_us = 1 / most(ending->hold.duration_us, 1e-6F);
    const float last = 1 - (ending->hold.duration_us - ending->stretch.duration_us) * per_us;

    add_weighted(strip, strip->hold.mean_v, last, earlier->integral, per_us);
    add_weighted(strip, strip->hold.square_v2, last, earlier->square_integral, per_us);
    if (shows_mean_tilt(strip)) {
        add_weighted(strip, strip->hold.mean_tilt, last, earlier->tilt_integral, per_us);
    }
}

static void end_hold(struct strip *strip, const struct op_row *op, const struct ending *ending)
{
    const float ion_share = ending->hold.ion_share;
    struct strip_row *pixels = &strip->rows[op->index];

    end_stretch(strip, op, &ending->stretch);
    if (ending->stretch.follows) {
        add_earlier_stretches(strip, ending);
    }
    if (!strip->constants->full) {
        KERNEL(crystal_settle)(strip, op, &ending->stretch);
    }
    if (strip->constants->retention > 0) {
        add_weighted(strip, pixels->ion_v, 1 - ion_share, strip->hold.mean_v,
                     strip->constants->retention * ion_share);
    }
    if (ending->hold.flags & HOLD_METERED) {
        KERNEL(light_measure)
        (strip, op->index, &ending->hold,
         shows_mean_tilt(strip) ? strip->hold.mean_tilt : pixels->tilt);
    }
}

static inline void start_integrals(const struct strip *strip, const struct row_view *row, int at,
                                   float volts, float integral, float square_integral)
{
    const float anchor_v = (volts - row->gain * strip->pull_v[at]) * (1 / row->decay.left);

    row->pixels->anchor_v[at] = anchor_v;
    row->pixels->integral[at] = integral - running_integral(strip, row, at, anchor_v);
    row->pixels->square_integral[at] =
        square_integral - running_square_integral(strip, row, at, anchor_v);
    row->pixels->pull_integral[at] = strip->pull_integral[at];
}

/* After start_integrals. */
static void join_held_rows(struct strip *strip, const struct op_row *op)
{
    count_held(strip, view_of(strip, op), &strip->held, 1);
    if (op->leak >= LEAK_REVERSE) {
        const struct leak_integrals *now = &strip->follower.integrals;
        struct leak_integrals *noted = &strip->leak_rows[op->index];

        EACH_COLUMN (at, strip) {
            noted->channel[at] = now->channel[at];
            noted->channel_moment[at] = now->channel_moment[at];
            noted->reverse[at] = now->reverse[at];
        }
    }
}

/* Starts a stretch from the charge at which the last one ended. */
static void hold_on(struct strip *strip, const struct op_row *op)
{
    const struct row_view row = view_of(strip, op);

    EACH_COLUMN (at, strip) {
        start_integrals(strip, &row, at, strip->stretch.end_v[at], 0, 0);
    }
    join_held_rows(strip, op);
}

/* Moves a held pixel from now on. Its integrals so far stay as they were, plus what is given. */
static inline void shift_held(const struct strip *strip, const struct row_view *row, int at,
                              float shift_v, float integral, float square_integral)
{
    const float anchor_v = row->pixels->anchor_v[at];
    const float change_v = shift_v * (1 / row->decay.left);
    const float shifted_v = anchor_v + change_v;

    row->pixels->anchor_v[at] = shifted_v;
    row->pixels->integral[at] += integral - change_v * row->decay.integral_us;
    row->pixels->square_integral[at] +=
        square_integral - change_v * ((anchor_v + shifted_v) * row->decay.square_integral_us +
                                      2 * row->gain * strip->pull_decay_integral[at]);
}

static void fetch_row_ahead(struct strip *strip, int32_t row)
{
    if (row + 1 < (int32_t)strip->constants->rows) {
        strip->prefetch = (const char *)&strip->rows[row];
        strip->prefetch_end = (const char *)strip->rows[row].light_sum;
    }
}

void KERNEL(row_select)(struct strip *strip, const struct op_row *op,
                        const struct op_select *select)
{
    const struct row_view row = view_of(strip, op);
    const float usual_pf = strip->constants->usual_pf;
    const float rise_v = select->rise_pc / usual_pf;
    const float folded_share = select->folded_share;
    struct seat *seat = &strip->seats[op->seat];

    /* Storage on a gate line reaches one row further than a charge spreads. */
    fetch_row_ahead(strip, op->index + (int32_t)strip->constants->vertical_reach + 2);
    end_hold(strip, op, &select->ending);
    seat->row = op->index;
    EACH_COLUMN (at, strip) {
        const float pixel_pf = usual_pf * size_of(&row, at);
        const float per_pf = 1 / pixel_pf;
        const float per_size = usual_pf * per_pf;

        seat->pixel_pf[at] = pixel_pf;
        seat->per_pixel_pf[at] = per_pf;
        seat->pixel_v[at] =
            (strip->stretch.end_v[at] + rise_v + folded_share * seat->gained_v[at]) * per_size;
        seat->gained_v[at] = rise_v * per_size;
        seat->gained_integral[at] = 0;
        seat->torque_integral[at] = 0;
    }
    if (has_unfinished_edge(&select->ending.stretch)) {
        EACH_COLUMN (at, strip) {
            seat->coming_pc[at] = strip->stretch.coming_v[at] * usual_pf;
            seat->pixel_v[at] -= seat->coming_pc[at] * seat->per_pixel_pf[at];
            seat->gate_lag_v[at] = 0;
        }
    }
}

/* The hold began when the gate started to fall. What the gate lines have still to push is given at
 * once, and the integrals make up for its delay. */
ALWAYS_INLINE void release_seat(struct strip *strip, const struct row_view row, struct seat *seat,
                                const struct op_release *release, const bool had_tail)
{
    const float per_usual_pf = 1 / strip->constants->usual_pf;
    const float *coming_pc = release->lagging ? seat->coming_pc : strip->zero;
    const float edge_pc = release->edge_pc;

    EACH_COLUMN (at, strip) {
        const float size = seat->pixel_pf[at] * per_usual_pf;
        const float kick_pc = edge_pc + coming_pc[at];
        const float kick_v = kick_pc * per_usual_pf;
        const float volts = seat->pixel_v[at] * size + kick_v;
        const struct shortfall edge = shortfall_of(kick_v, volts, strip->gate_delay_us[at]);
        float integral = -edge.integral;
        float square_integral = -edge.square_integral;

        if (had_tail) {
            integral += seat->tail_integral[at] * size;
            square_integral += seat->tail_square_integral[at] * size * size;
        }
        seat->gained_v[at] += kick_pc * seat->per_pixel_pf[at];
        start_integrals(strip, &row, at, volts, integral, square_integral);
    }
}

void KERNEL(row_release)(struct strip *strip, const struct op_row *op,
                         const struct op_release *release)
{
    struct seat *seat = &strip->seats[op->seat];

    seat->row = NO_ROW;
    if (release->tail_us > 0) {
        release_seat(strip, view_of(strip, op), seat, release, true);
    } else {
        release_seat(strip, view_of(strip, op), seat, release, false);
    }
    join_held_rows(strip, op);
}

/* Adds a push to the stretches of a hold that have already ended. */
static void add_to_shelf(struct strip *strip, const struct row_view row, int16_t shelf,
                         const float *integrals, float share)
{
    struct hold_sums *sums = &strip->hold_sums[shelf];

    EACH_COLUMN (at, strip) {
        const float per_size = 1 / size_of(&row, at);
        const float integral = share * integrals[at] * per_size;

        sums->integral[at] += integral;
        sums->square_integral[at] += 2 * integral * held_v(strip, &row, at) * per_size;
    }
}

/* The push came while the other row was charging, not now, and the integrals make up for that. */
void KERNEL(row_spread)(struct strip *strip, const struct op_row *op,
                        const struct op_spread *spread)
{
    const struct row_view row = view_of(strip, op);
    const struct seat *from = &strip->seats[spread->from_seat];
    const float share = spread->share;
    const float earlier_share = share * spread->stretch_share;

    if (op->seat != NO_SEAT) {
        struct seat *seat = &strip->seats[op->seat];
        const float share_pf = share * strip->constants->usual_pf;

        EACH_COLUMN (at, strip) {
            seat->pixel_v[at] += share_pf * seat->per_pixel_pf[at] * from->gained_v[at];
        }
        return;
    }
    count_held(strip, row, &strip->held, -1);
    EACH_COLUMN (at, strip) {
        const float shift_v = share * from->gained_v[at];
        const float earlier = earlier_share * from->gained_integral[at];
        const float volts = held_v(strip, &row, at);

        shift_held(strip, &row, at, shift_v, earlier, earlier * (volts + volts + shift_v));
    }
    count_held(strip, row, &strip->held, 1);
    if (spread->stretch_share < 1) {
        add_to_shelf(strip, row, spread->shelf, from->gained_integral, share - earlier_share);
    }
}

void KERNEL(row_forget_gain)(struct strip *strip, const struct op_row *op)
{
    struct seat *seat = &strip->seats[op->seat];

    memset(seat->gained_v, 0, sizeof seat->gained_v);
    memset(seat->gained_integral, 0, sizeof seat->gained_integral);
}

void KERNEL(row_creep)(struct strip *strip, const struct op_row *op, const struct op_creep *creep)
{
    const struct row_view row = view_of(strip, op);
    const float *from_tilt = strip->rows[creep->from_row].tilt;
    const bool is_shelved = creep->shelf != NO_SHELF;
    const float running = is_shelved ? 0 : 1;
    const struct op_creep from = *creep;
    alignas(64) float integrals[STRIP_COLUMNS];

    count_held(strip, row, &strip->held, -1);
    EACH_COLUMN (at, strip) {
        const float start_scale = 1 / strip->turning.start_size[at];
        const float end_scale = 1 / (row.rest_size + row.tilt_size * from_tilt[at]);
        const float shift_v =
            from.share * (strip->stretch.end_v[at] + from.from_push_v) * (end_scale - start_scale);
        const float integral = from.share * from.duration_us * strip->stretch.mean_v[at] *
                               (strip->turning.scale[at] - start_scale);

        integrals[at] = integral;
        shift_held(strip, &row, at, shift_v, running * integral,
                   running * integral * 2 * held_v(strip, &row, at));
    }
    count_held(strip, row, &strip->held, 1);
    if (is_shelved) {
        add_to_shelf(strip, row, creep->shelf, integrals, 1);
    }
}

void KERNEL(row_kick)(struct strip *strip, const struct op_row *op, const struct op_kick *kick)
{
    const float own_pc = kick->charge_pc;
    const float charge_pc = kick->charge_pc + kick->neighbour_pc;

    if (op->seat != NO_SEAT) {
        struct seat *seat = &strip->seats[op->seat];

        EACH_COLUMN (at, strip) {
            seat->pixel_v[at] += charge_pc * seat->per_pixel_pf[at];
            seat->gained_v[at] += own_pc * seat->per_pixel_pf[at];
        }
    }
}

/* What they leak with the column's pull is in the pull itself, so only their anchors count. */
void KERNEL(row_share_leak)(struct strip *strip, const struct op_row *op,
                            const struct op_share_leak *share_leak)
{
    const struct row_view row = view_of(strip, op);
    const float share = share_leak->share * op->decay.left;

    count_held(strip, row, &strip->held, -1);
    for (int32_t other = op->index - 1; other <= op->index + 1; other += 2) {
        if (other < 0 || other >= (int32_t)strip->constants->rows || strip_seat_of(strip, other)) {
            continue;
        }
        EACH_COLUMN (at, strip) {
            shift_held(strip, &row, at, -share * strip->rows[other].anchor_v[at], 0, 0);
        }
    }
    count_held(strip, row, &strip->held, 1);
}

static void soak_through_switch(struct strip *strip, const struct op_soak *soak)
{
    const float followed = 1 - exp_minus(soak->on_us / (float)strip->constants->pixel_us);

    add_weighted(strip, strip->stretch.end_v, 1 - followed, strip->line_v, followed);
}

static void soak_by_law(struct strip *strip, const struct row_view row, const struct op_soak *soak)
{
    const struct constants *constants = strip->constants;
    const float reach_per_v = constants->transistor.gain_ua * soak->on_us / constants->usual_pf;
    const float gate_v = soak->gate_v;
    struct conduction *work = &strip->conduction;

    EACH_COLUMN (at, strip) {
        const float per_size = 1 / size_of(&row, at);

        work->reach_per_v[at] = reach_per_v * per_size;
        work->pixel_overdrive_v[at] = gate_v - strip->stretch.end_v[at] * per_size;
        work->line_overdrive_v[at] = gate_v - strip->line_v[at];
        work->series_per_v[at] = 0;
        work->capacitance[at] = 0;
    }
    KERNEL(conduct)(strip, 0);
    EACH_COLUMN (at, strip) {
        strip->stretch.end_v[at] += work->moved_v[at] * size_of(&row, at);
    }
}

void KERNEL(row_soak)(struct strip *strip, const struct op_row *op, const struct op_soak *soak)
{
    end_hold(strip, op, &soak->ending);
    if (strip->constants->full) {
        soak_by_law(strip, view_of(strip, op), soak);
    } else {
        soak_through_switch(strip, soak);
    }
    hold_on(strip, op);
}

void KERNEL(row_rebase)(struct strip *strip, const struct op_row *op,
                        const struct op_rebase *rebase)
{
    const struct row_view row = view_of(strip, op);
    const float held_us = (float)rebase->held_us;

    EACH_COLUMN (at, strip) {
        const float anchor_v = row.pixels->anchor_v[at];

        row.pixels->integral[at] += running_integral(strip, &row, at, anchor_v);
        row.pixels->square_integral[at] += running_square_integral(strip, &row, at, anchor_v);
        row.pixels->pull_integral[at] += strip->pull_v[at] * held_us - strip->pull_integral[at];
        row.pixels->anchor_v[at] = held_v(strip, &row, at);
    }
    count_held(strip, row, &strip->next_held, 1);
    if (op->leak >= LEAK_REVERSE) {
        const struct leak_integrals *now = &strip->follower.integrals;
        struct leak_integrals *noted = &strip->leak_rows[op->index];

        EACH_COLUMN (at, strip) {
            noted->channel_moment[at] +=
                now->channel[at] * rebase->held_us - now->channel_moment[at];
            noted->channel[at] -= now->channel[at];
            noted->reverse[at] -= now->reverse[at];
        }
    }
}

/* The follower has the mean capacitance of its column, as it was in the latest stretches. It keeps
 * its voltage as that changes, since the stretches under way take its mean from where it is now. */
static void resize_follower(struct strip *strip, const struct row_view row, float share)
{
    struct follower *follower = &strip->follower;

    EACH_COLUMN (at, strip) {
        const float growth = (size_of(&row, at) / follower->size[at] - 1) * share;

        follower->anchor_v[at] +=
            (follower->anchor_v[at] + strip->pull_v[at] * (1 / row.decay.left)) * growth;
        follower->size[at] += follower->size[at] * growth;
    }
}

void KERNEL(row_cut)(struct strip *strip, const struct op_row *op, const struct stretch *stretch)
{
    struct hold_sums *sums = &strip->hold_sums[stretch->shelf];
    const float kept = stretch->follows ? 1 : 0;

    end_stretch(strip, op, stretch);
    add_weighted(strip, sums->integral, kept, strip->hold.mean_v, stretch->duration_us);
    add_weighted(strip, sums->square_integral, kept, strip->hold.square_v2, stretch->duration_us);
    if (shows_mean_tilt(strip)) {
        add_weighted(strip, sums->tilt_integral, kept, strip->hold.mean_tilt, stretch->duration_us);
    }
    if (op->leak >= LEAK_REVERSE) {
        resize_follower(strip, view_of(strip, op), stretch->follower_share);
    }
    hold_on(strip, op);
}

void KERNEL(rows_start_epoch)(struct strip *strip, const struct decay *decay)
{
    add_weighted(strip, strip->follower.anchor_v, decay->left, strip->pull_v, 1);
    strip->held = strip->next_held;
    memset(&strip->next_held, 0, sizeof strip->next_held);
    memset(&strip->follower.integrals, 0, sizeof strip->follower.integrals);
    EACH_COLUMN (at, strip) {
        strip->recent_pull_v[at] -= strip->pull_v[at];
        strip->pull_v[at] = 0;
        strip->pull_integral[at] = 0;
        strip->pull_square_integral[at] = 0;
        strip->pull_decay_integral[at] = 0;
        strip->line_integral[at] = 0;
    }
}
