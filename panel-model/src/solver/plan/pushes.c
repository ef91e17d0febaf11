#include "solver/plan/pushes.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "solver/circuit/scalar_math.h"

/* An edge that comes with a time constant misses this many times its square, for each us of that.
 */
#define SQUARE_OF_EDGE 1.5
#define FINISHED_BUDGET 0.05 /* of the tolerance, for taking an edge as over */
#define GONE_DELAYS 20
#define LEAST_EDGE_TOLERANCES 10 /* a smaller edge cannot move the tilt by the tolerance */

bool pushes_open(struct pushes *pushes, const struct constants *constants)
{
    *pushes = (struct pushes){constants, calloc(constants->rows, sizeof *pushes->rows),
                              calloc(constants->rows, sizeof *pushes->watched), 0};
    return pushes->rows && pushes->watched;
}

void pushes_close(struct pushes *pushes)
{
    free(pushes->rows);
    free(pushes->watched);
}

void pushes_start_hold(struct pushes *pushes, int32_t row, double now_ns, struct moments sag)
{
    pushes->rows[row] = (struct row_push){
        .since_ns = now_ns, .sag_start = sag, .is_watched = pushes->rows[row].is_watched};
}

/* A push leaks away through r_off, like the rest of a pixel's charge. */
static struct row_push caught_up(const struct pushes *pushes, int32_t row, double now_ns)
{
    struct row_push push = pushes->rows[row];

    if (push.volts != 0 && now_ns > push.since_ns) {
        const double leak_us = pushes->constants->leak_us;
        const double gone = share_gone((now_ns - push.since_ns) * 1e-3 / leak_us);

        push.moments.v_us += push.volts * gone * leak_us;
        push.moments.v2_us += push.volts * push.volts * gone * (1 - gone / 2) * leak_us;
        push.volts *= 1 - gone;
    }
    push.since_ns = now_ns;
    return push;
}

static void add_edge(struct row_push *push, double edge_v)
{
    push->edges_v += edge_v;
    push->edges_v2 += edge_v * (2 * push->volts + SQUARE_OF_EDGE * edge_v);
    push->volts += edge_v;
}

static void remove_last_edge(struct row_push *push, double edge_v)
{
    push->volts -= edge_v;
    push->edges_v -= edge_v;
    push->edges_v2 -= edge_v * (2 * push->volts + SQUARE_OF_EDGE * edge_v);
}

void pushes_add(struct pushes *pushes, int32_t row, double now_ns, float charge_pc)
{
    const struct constants *constants = pushes->constants;
    const double edge_v = charge_pc / constants->usual_pf;
    struct row_push *push = &pushes->rows[row];

    *push = caught_up(pushes, row, now_ns);
    add_edge(push, edge_v);
    if (fabs(edge_v) < LEAST_EDGE_TOLERANCES * constants->accuracy.tolerance_v) {
        return;
    }
    if (push->edges[0].time_ns != now_ns) {
        push->edges[1] = push->edges[0];
        push->edges[0] = (struct past_edge){0, now_ns};
    }
    push->edges[0].size_v += edge_v;
    if (!push->is_watched) {
        push->is_watched = true;
        pushes->watched[pushes->watched_count++] = row;
    }
}

float pushes_present_v(const struct pushes *pushes, int32_t row, double now_ns)
{
    return pushes->rows[row].volts == 0 ? 0 : (float)caught_up(pushes, row, now_ns).volts;
}

static struct push sum_up(const struct row_push *push, double duration_us, struct moments sag)
{
    const float volts = (float)push->volts;

    if (duration_us <= 0) {
        return (struct push){.end_v = volts, .mean_v = volts, .square_v2 = volts * volts};
    }
    const double gate_v = push->moments.v_us / duration_us;
    const double sag_v = (sag.v_us - push->sag_start.v_us) / duration_us;
    const double square_v2_us = push->moments.v2_us + sag.v2_us - push->sag_start.v2_us;

    return (struct push){.end_v = volts,
                         .mean_v = (float)(gate_v + sag_v),
                         .square_v2 = (float)(square_v2_us / duration_us + 2 * gate_v * sag_v),
                         .edges_v = (float)(push->edges_v / duration_us),
                         .edges_v2 = (float)(push->edges_v2 / duration_us)};
}

/* What is left of an edge moves the hold's RMS, and may outlast the next line. */
static bool is_unfinished(const struct constants *constants, struct edge edge)
{
    const double delay_us = constants->gate_delay_us;

    if (edge.size_v == 0 || edge.age_us == 0 || edge.age_us > GONE_DELAYS * delay_us) {
        return false;
    }
    const double left_v = fabsf(edge.size_v) * exp(-edge.age_us / delay_us);
    const double lasting = fabsf(edge.size_v) * delay_us / constants->frame_us +
                           exp(-constants->line_time_us / 2 / delay_us);

    return left_v * lasting > FINISHED_BUDGET * constants->accuracy.tolerance_v;
}

struct push pushes_end_stretch(struct pushes *pushes, int32_t row, double now_ns,
                               double duration_us, struct moments sag)
{
    struct row_push ended = caught_up(pushes, row, now_ns);
    struct row_push *next = &pushes->rows[row];
    const double present_v = ended.edges[0].time_ns == now_ns ? ended.edges[0].size_v : 0;
    int count = 0;

    remove_last_edge(&ended, present_v);

    struct push push = sum_up(&ended, duration_us, sag);

    for (const struct past_edge *past = ended.edges; past < ended.edges + PUSH_EDGES; past++) {
        const struct edge edge = {(float)past->size_v, (float)((now_ns - past->time_ns) * 1e-3)};

        if (is_unfinished(pushes->constants, edge)) {
            push.unfinished[count++] = edge;
        }
    }
    /* Two edges overlap in the stretch that the second one belongs to. */
    const double apart_us = (ended.edges[0].time_ns - ended.edges[1].time_ns) * 1e-3;
    const double age_us = (now_ns - ended.edges[0].time_ns) * 1e-3;

    if (age_us > 0 && age_us < duration_us + 1e-3 &&
        apart_us < GONE_DELAYS * pushes->constants->gate_delay_us) {
        push.overlap_v2 = (float)(ended.edges[0].size_v * ended.edges[1].size_v / duration_us);
        push.apart_us = (float)apart_us;
    }
    pushes_start_hold(pushes, row, now_ns, sag);
    memcpy(next->edges, ended.edges, sizeof next->edges);
    memcpy(push.inherited, ended.inherited, sizeof push.inherited);
    memcpy(next->inherited, push.unfinished, sizeof next->inherited);
    add_edge(next, present_v);
    return push;
}

void pushes_unwatch(struct pushes *pushes, uint32_t place)
{
    pushes->rows[pushes->watched[place]].is_watched = false;
    pushes->watched[place] = pushes->watched[--pushes->watched_count];
}
