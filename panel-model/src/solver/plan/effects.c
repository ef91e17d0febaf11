#include "solver/plan/effects.h"

/* Each effect's form follows from what the step leaves out. Its factor keeps that effect's own
 * error within about the tolerance on seeded circuits; docs/solver.md has the method. KNEE,
 * NEIGHBOURS, SLEWING and SAG_ON_PIXEL never came near it there, and are cautious guesses. */
#define LINE_ON_PIXEL 0.08
#define SAG_ON_PIXEL 0.1
#define LOAD_ON_LINE 0.12
#define KNEE 0.1
#define GATE_RISE 0.15
#define TORQUE_TIMING 8.0
#define LINE_ON_TAIL 0.2
#define TAIL_PIECES 0.3
#define LINE_ON_LEAK 0.02
#define NEIGHBOURS 0.1
#define HELD_ROWS 0.05
#define SLEWING 0.5
#define SLOW_LEAK 0.5

#define BISECTIONS 7

/* With y the step's length over time_us, its error is size_v y^2 / (1 + y^2). That then fades until
 * the span ends, with the time constant memory_us. */
struct effect {
    double size_v, time_us, memory_us;
};

static const struct effect none = {0, 1, 1};

/* The lines forget an error as they settle, and so does a row whose gate is on. A falling gate
 * keeps it. */
static double memory_us(const struct situation *now)
{
    const struct constants *constants = now->constants;
    const double pixel_us =
        now->census.on ? now->range->charging.slowest_us + constants->gate_delay_us : 0;

    return now->census.falling ? INFINITY : greater(pixel_us, constants->line_us);
}

static struct effect on_charging_row(const struct situation *now, double size_v, double time_us)
{
    return now->census.on ? (struct effect){size_v, time_us, memory_us(now)} : none;
}

/* The share of its way that the fastest pixel goes while something else moves for so long. */
static double followed_share(const struct situation *now, double moving_us)
{
    return moving_us / (moving_us + now->range->charging.fastest_us);
}

/* The law takes a line to move evenly. The linear model solves the two together instead. */
static struct effect line_on_pixel(const struct situation *now)
{
    const double line_us = now->constants->line_us;
    const double size_v = LINE_ON_PIXEL * now->motion->unrest.line_v * followed_share(now, line_us);

    return now->constants->full ? on_charging_row(now, size_v, 2 * line_us) : none;
}

static struct effect sag_on_pixel(const struct situation *now)
{
    const double together_us = now->constants->together_us;
    const double size_v = SAG_ON_PIXEL * now->motion->unrest.common_v;

    return on_charging_row(now, size_v * followed_share(now, together_us), together_us);
}

/* A line, and the track along it, take a pixel's current as steady. */
static struct effect load_on_line(const struct situation *now)
{
    const struct constants *constants = now->constants;
    const struct charging_range *charging = &now->range->charging;
    const struct unrest *unrest = &now->motion->unrest;
    const double track_load =
        constants->track.track_mohm * constants->usual_pf / charging->fastest_us;
    const double size_v =
        LOAD_ON_LINE * lesser(charging->load + track_load, 1) * (unrest->pixel_v + unrest->line_v);

    return on_charging_row(now, size_v, charging->fastest_us + now->motion->quiet_us / 4);
}

/* Near the threshold the law is no square, and a pixel slows down as it goes. */
static struct effect knee(const struct situation *now)
{
    const struct charging_range *charging = &now->range->charging;

    return on_charging_row(now, KNEE * lesser(now->motion->unrest.pixel_v, charging->knee_v),
                           charging->fastest_us + now->motion->quiet_us);
}

/* The law takes the gate at its mean, and its push as even. */
static struct effect gate_rise(const struct situation *now)
{
    const double delay_us = now->constants->gate_delay_us;

    if (!now->census.on || delay_us == 0) {
        return none;
    }
    const double rising = exp(-now->census.youngest_on_us / delay_us);
    const double size_v = now->motion->unrest.edge_v + rising * now->motion->unrest.pixel_v;

    return on_charging_row(now, GATE_RISE * size_v * followed_share(now, delay_us), 2 * delay_us);
}

/* The share of its largest torque by which the crystal's may still change. */
static double torque_unrest(const struct situation *now)
{
    const struct unrest *unrest = &now->motion->unrest;

    return lesser(4 * (unrest->pixel_v + unrest->line_v + unrest->common_v) / now->range->swing_v,
                  1);
}

/* The crystal's torque depends on when the pixel passes through zero. The tilt keeps that error. */
static struct effect torque_timing(const struct situation *now)
{
    const double moving_us = now->range->charging.fastest_us + now->motion->quiet_us +
                             (now->selects ? now->constants->together_us : 0);
    const double size_v =
        TORQUE_TIMING * now->range->crystal.creep_v_per_us * torque_unrest(now) * moving_us;

    return now->census.on ? (struct effect){size_v, 6 * moving_us, INFINITY} : none;
}

/* A turning crystal draws charge. The law takes that current as it was when the step began. */
static struct effect creep(const struct situation *now)
{
    const struct charging_range *charging = &now->range->charging;
    const double lag_v = now->range->crystal.creep_v_per_us *
                         lesser(charging->slowest_us, now->constants->line_time_us);

    return on_charging_row(now, lag_v * torque_unrest(now),
                           2 * charging->fastest_us + now->motion->quiet_us);
}

/* A step turns the crystal only at its end. */
static struct effect turning(const struct situation *now)
{
    const struct crystal_range *crystal = &now->range->crystal;

    return crystal->rate > 0 && now->census.on
               ? (struct effect){crystal->v_per_tilt / 2, 1 / crystal->rate, 1 / crystal->rate}
               : none;
}

/* The share of a lag that the rest of the youngest tail can close. */
static double tail_share(const struct situation *now)
{
    const struct tail_range *tail = &now->range->tail;

    if (!now->census.falling) {
        return 0;
    }
    const double left = 1 - now->census.youngest_falling_us / tail->length_us;
    const double constants = tail->constants * left * left;

    return constants / (1 + constants);
}

/* A falling row takes its line as a parabola. What it lets in stays for the whole hold. */
static struct effect line_on_tail(const struct situation *now)
{
    return (struct effect){LINE_ON_TAIL * now->motion->unrest.line_v * tail_share(now),
                           now->constants->line_us, INFINITY};
}

static struct effect sag_on_tail(const struct situation *now)
{
    return (struct effect){LINE_ON_TAIL * now->motion->unrest.common_v * tail_share(now),
                           now->constants->together_us, INFINITY};
}

/* A channel that should be off leaks by where its line is at each moment. */
static struct effect line_on_leak(const struct situation *now)
{
    return (struct effect){LINE_ON_LEAK * lesser(now->range->leak.channel_v, now->range->swing_v),
                           now->constants->line_us + now->motion->quiet_us, INFINITY};
}

/* A line takes its neighbours to move as it does itself, which is also not how the pixels load it.
 */
static struct effect neighbours(const struct situation *now)
{
    const struct constants *constants = now->constants;
    const double coupling = 2 * constants->mutual_pf / constants->line_pf;
    /* With no row live, an error reaches a pixel only by way of a capacitor. */
    const bool conducts =
        now->census.on + now->census.falling > 0 || now->range->leak.kind == LEAK_CHANNEL;
    const double felt = conducts ? 1 : coupling + constants->own_share + constants->next_share;

    return (struct effect){NEIGHBOURS * now->motion->unrest.line_v * coupling * (coupling + 0.1) *
                               felt,
                           constants->line_us, memory_us(now)};
}

/* The held rows take a line's mean over a step from a single exponential. */
static struct effect held_rows(const struct situation *now)
{
    const struct constants *constants = now->constants;
    const double unlike = 2 * constants->mutual_pf / constants->line_pf + now->range->charging.load;
    const double pull_v =
        now->motion->unrest.line_v * (constants->own_share + constants->next_share);

    return (struct effect){HELD_ROWS * pull_v * lesser(unlike, 1), 4 * constants->line_us,
                           INFINITY};
}

/* A step takes a slewing output at its mean. */
static struct effect slewing(const struct situation *now)
{
    const double swing_v = now->range->swing_v;

    if (now->slewing_us == 0) {
        return none;
    }
    return (struct effect){SLEWING * swing_v,
                           sqrt(12 * now->constants->line_us * swing_v / now->slew_v_per_us),
                           greater(memory_us(now), now->constants->together_us)};
}

/* The held rows' leakage is taken as even over a step, and so is its effect on a floating line. */
static struct effect slow_leak(const struct situation *now)
{
    const struct constants *constants = now->constants;

    return (struct effect){SLOW_LEAK * now->range->swing_v,
                           lesser(constants->leak_us, situation_has_floating(now)
                                                          ? constants->floating_leak_us
                                                          : INFINITY),
                           INFINITY};
}

static struct effect (*const finders[])(const struct situation *now) = {
    line_on_pixel, sag_on_pixel, load_on_line, knee,         gate_rise,
    torque_timing, creep,        turning,      line_on_tail, sag_on_tail,
    line_on_leak,  neighbours,   held_rows,    slewing,      slow_leak,
};

static double error_v(const struct effect *effect, double step_us, double ahead_us)
{
    const double y = step_us / effect->time_us;

    return effect->size_v * y * y / (1 + y * y) * exp((step_us - ahead_us) / effect->memory_us);
}

/* The length that an effect allows, up to `most_us`. The drive stands for `ahead_us` more. */
static double limit_us(const struct effect *effect, double tolerance_v, double most_us,
                       double ahead_us)
{
    if (effect->size_v <= tolerance_v || error_v(effect, most_us, ahead_us) <= tolerance_v) {
        return most_us;
    }
    /* So long is safe if nothing is forgotten. */
    double safe_us = effect->time_us * sqrt(tolerance_v / (effect->size_v - tolerance_v));

    for (int done = 0; isfinite(effect->memory_us) && done < BISECTIONS; done++) {
        const double middle_us = sqrt(safe_us * most_us);

        *(error_v(effect, middle_us, ahead_us) <= tolerance_v ? &safe_us : &most_us) = middle_us;
    }
    return safe_us;
}

double effects_leak_limit_us(const struct situation *now, double most_us)
{
    const struct effect effect = slow_leak(now);

    return limit_us(&effect, now->constants->accuracy.tolerance_v, most_us, most_us);
}

double effects_longest_step_us(const struct situation *now, const struct span *span)
{
    double step_us = span->left_us;

    for (size_t index = 0; index < sizeof finders / sizeof *finders; index++) {
        const struct effect effect = finders[index](now);

        step_us = limit_us(&effect, now->constants->accuracy.tolerance_v, step_us,
                           span->left_us + span->later_us);
    }
    return step_us;
}

/* Each piece takes the gate at its mean. */
uint8_t effects_tail_pieces(const struct situation *now, double step_us)
{
    const double size_v = TAIL_PIECES * now->motion->unrest.tail_v * tail_share(now);
    const double fall = lesser(step_us / now->constants->gate_delay_us, 2);

    return (uint8_t)lesser(
        greater(ceil(fall * sqrt(size_v / now->constants->accuracy.tolerance_v)), 1), UINT8_MAX);
}
