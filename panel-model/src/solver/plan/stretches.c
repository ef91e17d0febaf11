#include "solver/plan/stretches.h"

#define SMALLEST_DECAY 0.05 /* anchors are divided by it */

/* The running integrals lose precision as they grow. So they restart after so many frames, or so
 * many of the longest stretches; and a stretch that is a tiny share of their age does without. */
#define EPOCH_FRAMES 6.0
#define EPOCH_STRETCHES 16.0
#define INSTANT_SHARE 1e-5

static bool is_held(const struct planner *planner, int32_t row)
{
    return seats_of_row(&planner->seats, row) == NO_SEAT;
}

static bool is_held_row(const struct planner *planner, int32_t row)
{
    return row >= 0 && row < (int32_t)planner->constants->rows && is_held(planner, row);
}

void stretches_start_hold(struct planner *planner, int32_t row)
{
    holds_start(&planner->holds, row, planner->queue.now_ns);
    pushes_start_hold(&planner->pushes, row, planner->queue.now_ns, planner->sag.missed);
}

static struct stretch end_stretch(struct planner *planner, int32_t row, const struct hold_end *hold)
{
    const double now_ns = planner->queue.now_ns;
    struct stretch stretch = holds_end_stretch(&planner->holds, row, now_ns, hold);

    stretch.instant =
        stretch.held_us <= INSTANT_SHARE * planner->epoch.age_us || stretch.held_us < 1e-4;
    stretch.is_uneven = planner->stretch_limit.is_uneven;
    stretch.follower_share =
        (float)(lesser(stretch.duration_us / planner->stretch_limit.longest_us, 1) /
                planner->constants->rows);
    stretch.gate_off_v = planner_gate_v(planner, 0);
    stretch.push =
        pushes_end_stretch(&planner->pushes, row, now_ns, stretch.duration_us, planner->sag.missed);
    if (planner->constants->full) {
        choose_tilt_steps(planner->constants, &planner->range, planner->stretch_limit.memory_us,
                          planner->epoch.left, &stretch);
    }
    tally_stretch(&planner->tally);
    tally_shortcuts(&planner->tally,
                    planner->constants->full && planner->range.leak.kind != LEAK_CHANNEL
                        ? SHORTCUT(SLIGHT_LEAK)
                        : 0);
    return stretch;
}

void stretches_spread_creep(struct planner *planner, int32_t row, float duration_us)
{
    const double now_ns = planner->queue.now_ns;

    for (int32_t other = row - 1; planner->stretch_limit.spreads_creep && other <= row + 1;
         other += 2) {
        if (is_held_row(planner, other) && duration_us > 0) {
            const struct row_plan *plan = &planner->holds.rows[other];
            /* What came before that row was last written is lost. */
            const double kept = lesser((now_ns - plan->hold_start_ns) * 1e-3 / duration_us, 1);
            const bool is_covered =
                (now_ns - plan->stretch_start_ns) * 1e-3 > kept * duration_us / 2;

            planner_add_row_op(planner, OP_CREEP, other)->creep = (struct op_creep){
                .from_row = row,
                .from_push_v = pushes_present_v(&planner->pushes, row, now_ns),
                .share = (float)(planner->constants->vertical_share * kept),
                .duration_us = (float)(kept * duration_us),
                .shelf = (int16_t)(is_covered ? NO_SHELF : plan->shelf),
            };
        }
    }
}

static void cut(struct planner *planner, int32_t row)
{
    struct op *op = queue_add(&planner->queue, OP_CUT, 0, NULL);

    op->cut = end_stretch(planner, row, NULL);
    op->row = planner_row(planner, row);
    stretches_spread_creep(planner, row, op->cut.duration_us);
}

void stretches_gather_creep(struct planner *planner, int32_t row)
{
    for (int32_t other = row - 1; planner->stretch_limit.spreads_creep && other <= row + 1;
         other += 2) {
        if (is_held_row(planner, other) &&
            planner->holds.rows[other].held_since_ns <
                (planner->queue.now_ns + planner->holds.rows[row].hold_start_ns) / 2) {
            cut(planner, other);
        }
    }
}

struct op *stretches_end_hold(struct planner *planner, enum op_kind kind, int32_t row)
{
    const double now_ns = planner->queue.now_ns;
    const double duration_us = (now_ns - planner->holds.rows[row].hold_start_ns) * 1e-3;
    const double retention_us = planner->constants->retention_us;
    void *input = NULL;
    struct op *op = queue_add(&planner->queue, kind, planner->constants->columns, &input);
    struct ending *ending = kind == OP_SELECT ? &op->select.ending : &op->soak.ending;

    ending->hold = (struct hold_end){
        .duration_us = (float)duration_us,
        .ion_share = retention_us > 0 ? (float)share_gone(duration_us / retention_us) : 0};
    planner->listener.describe(planner->listener.context, (uint32_t)row, &ending->hold, input);
    ending->stretch = end_stretch(planner, row, &ending->hold);
    op->row = planner_row(planner, row);
    holds_start(&planner->holds, row, now_ns);
    return op;
}

void stretches_cut_all(struct planner *planner)
{
    for (int32_t row = 0; row < (int32_t)planner->constants->rows; row++) {
        if (is_held(planner, row)) {
            cut(planner, row);
        }
    }
}

static void cut_at_edges(struct planner *planner, double ahead_us)
{
    struct pushes *pushes = &planner->pushes;
    const double now_ns = planner->queue.now_ns;

    for (uint32_t place = pushes->watched_count; place-- > 0;) {
        const int32_t row = pushes->watched[place];
        const struct past_edge *edge = &pushes->rows[row].edges[0];
        const enum edge_choice choice =
            is_held(planner, row)
                ? choose_at_edge(
                      planner->constants, &planner->range,
                      (struct edge){(float)edge->size_v, (float)((now_ns - edge->time_ns) * 1e-3)},
                      (now_ns - planner->holds.rows[row].stretch_start_ns) * 1e-3, ahead_us)
                : EDGE_IS_HARMLESS;

        if (choice == EDGE_NEEDS_CUT) {
            cut(planner, row);
        } else if (choice == EDGE_IS_HARMLESS) {
            pushes_unwatch(pushes, place);
        }
    }
}

static void cut_at_limit(struct planner *planner, double ahead_us)
{
    const struct stretch_limit *limit = &planner->stretch_limit;
    const double now_ns = planner->queue.now_ns;
    const double rested_us =
        planner->drive.moved_v > planner->range.swing_v / 2 ? planner->motion.quiet_us : 0;

    for (int32_t row = 0; row < (int32_t)planner->constants->rows; row++) {
        const struct row_plan *plan = &planner->holds.rows[row];
        const double length_us = (now_ns - plan->held_since_ns) * 1e-3;
        const double age_us = (now_ns - plan->hold_start_ns) * 1e-3;

        if (choose_cut(planner->constants, limit, length_us, age_us, ahead_us, rested_us) &&
            is_held(planner, row)) {
            cut(planner, row);
            tally_caps(&planner->tally, limit->caps);
        }
    }
}

double stretches_longest_span_us(const struct planner *planner)
{
    const struct stretch_limit *limit = &planner->stretch_limit;
    const double lines_us = 2 * planner->constants->line_time_us;
    const double youngest_us = (planner->queue.now_ns - planner->holds.latest_start_ns) * 1e-3;

    return lesser(limit->longest_us / 2,
                  planner->pushes.watched_count > 0
                      ? lines_us
                      : greater(limit->age_share * (youngest_us + 1e-3), lines_us));
}

void stretches_make_room(struct planner *planner, double ahead_us)
{
    cut_at_edges(planner, ahead_us);
    if (isfinite(planner->stretch_limit.longest_us)) {
        cut_at_limit(planner, ahead_us);
    }
}

static void start_epoch(struct planner *planner)
{
    for (int32_t row = 0; row < (int32_t)planner->constants->rows; row++) {
        if (is_held(planner, row)) {
            planner_add_row_op(planner, OP_REBASE, row)->rebase.held_us =
                (planner->queue.now_ns - planner->holds.rows[row].held_since_ns) * 1e-3;
        }
    }
    queue_add(&planner->queue, OP_EPOCH, 0, NULL)->epoch = epoch_decay(&planner->epoch);
    epoch_restart(&planner->epoch);
}

void stretches_keep_up(struct planner *planner)
{
    const struct constants *constants = planner->constants;

    if (planner->epoch.left < SMALLEST_DECAY ||
        planner->epoch.age_us > lesser(EPOCH_FRAMES * constants->frame_us,
                                       EPOCH_STRETCHES * planner->stretch_limit.longest_us)) {
        start_epoch(planner);
    }
    const float share = epoch_take_leak_share(&planner->epoch, constants, planner->range.swing_v);

    for (int32_t row = 0; share > 0 && row < (int32_t)constants->rows; row++) {
        if (is_held(planner, row)) {
            planner_add_row_op(planner, OP_SHARE_LEAK, row)->share_leak.share = share;
        }
    }
}
