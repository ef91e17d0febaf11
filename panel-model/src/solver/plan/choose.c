#include "solver/plan/choose.h"

#include "solver/plan/effects.h"

#define MOST_STEPS 4096U /* after so many, a span gets at most as many more */
#define MOST_SWEEPS 64U
#define SWEEPS_BUDGET (1 / 3.0) /* the share of the tolerance that the sweeps may leave */
#define LOAD_MARGIN 4.0 /* a pixel may draw more than one swing's charge, with its gate's push */
#define CONDUCTING_TAIL                                                                            \
    24.0 /* a tail's length, over the time by which its pixel falls behind a drift */
#define LEAST_RIPPLE_LINES 0.5 /* a line's time constant over the period, to sum the ripple */

/* The share of what a closed form finds by which it may be wrong. */
#define SLOT_LAG_ERROR 0.05
#define CREEP_ERROR 0.1
#define DRIFT_ERROR 0.005
#define RIPPLE_END_ERROR 0.04
#define RIPPLE_STEPS_ERROR 0.01
#define QUIET_TAIL_ERROR 0.02

static bool allows(const struct situation *now, enum panel_shortcut shortcut, double error_v)
{
    return accuracy_allows(&now->constants->accuracy, shortcut, error_v);
}

static struct unrest unrest_after(const struct situation *now, double duration_us)
{
    return motion_after(now->constants, now->range, &now->motion->unrest, &now->census,
                        duration_us);
}

static struct unrest unrest_without_sag(const struct situation *now, double duration_us)
{
    const struct unrest unrest = {.line_v = now->motion->unrest.line_v,
                                  .pixel_v = now->motion->unrest.pixel_v};

    return motion_after(now->constants, now->range, &unrest, &now->census, duration_us);
}

/* By how much the held rows' leakage moves a line in so long. */
static double line_leak_v(const struct situation *now, double duration_us)
{
    const struct constants *constants = now->constants;

    return now->range->swing_v *
           (situation_has_floating(now) ? duration_us
                                        : lesser(duration_us, constants->together_us)) /
           constants->floating_leak_us;
}

/* Behind a demux, the charge that a turning crystal draws comes out of a floating line. */
static double floating_creep_v(const struct situation *now, double duration_us)
{
    return now->constants->demux > 1 && now->census.on
               ? now->range->crystal.creep_v_per_us * now->range->charging.load *
                     (now->census.youngest_on_us + duration_us)
               : 0;
}

static bool may_rest(const struct situation *now, double duration_us)
{
    const struct unrest *unrest = &now->motion->unrest;
    /* A rest after a slot joins that slot's round, which lets the lag fade. */
    const bool joins_round = now->motion->has_settled && now->selects == 0 && now->is_in_round &&
                             allows(now, PANEL_SHORTCUT_ROUNDS, 0);
    const double lag_v =
        now->census.on && !joins_round
            ? unrest->pixel_v + unrest->edge_v + now->range->crystal.creep_v_per_us * duration_us
            : 0;

    return now->census.falling == 0 && now->census.on <= 1 && now->slewing_us == 0 &&
           now->range->leak.kind != LEAK_CHANNEL &&
           allows(now, PANEL_SHORTCUT_REST,
                  unrest->line_v + unrest->common_v + lag_v + line_leak_v(now, duration_us)) &&
           (!now->motion->has_settled ||
            allows(now, PANEL_SHORTCUT_SETTLING, floating_creep_v(now, duration_us)));
}

/* Each sweep carries a change one line further. */
static uint32_t sweeps_for(const struct situation *now, double size_v, double duration_us)
{
    const struct constants *constants = now->constants;
    const double coupling = constants->mutual_pf / constants->line_pf;
    const double passed = duration_us / constants->line_us;
    /* A driven line recovers from a push. Behind a demux, a change mostly travels one way. */
    const double passed_on =
        constants->demux > 1 ? coupling * (1 + lesser(10 * coupling, 1) * lesser(10 * coupling, 1))
                             : 2 * coupling * (passed * share_left(passed) / share_gone(passed));
    double error_v = size_v * passed_on;
    uint32_t sweeps = 0;

    for (; error_v > SWEEPS_BUDGET * constants->accuracy.tolerance_v && sweeps < MOST_SWEEPS;
         sweeps++) {
        error_v *= passed_on;
    }
    return sweeps;
}

/* What a settling step leaves out, whatever lag it allows for. */
static double unsettled_v(const struct situation *now, const struct choice *step)
{
    const struct constants *constants = now->constants;
    const struct crystal_range *crystal = &now->range->crystal;
    /* The crystal gets its torque late, by the sag and the rising gate; and is turned by a series.
     */
    const double late_us =
        lesser(constants->together_us - constants->line_us, step->duration_us / 2) +
        now->range->charging.opening_us / 4;
    const double turned = crystal->rate * step->duration_us;
    const double series_error = lesser(turned * turned * turned * turned / 24, 0.1);

    return crystal->creep_v_per_us * late_us + crystal->v_per_tilt * series_error +
           floating_creep_v(now, step->duration_us) + step->after.edge_v +
           2 * constants->mutual_pf / constants->line_pf * line_leak_v(now, step->duration_us);
}

/* The part of a lag that keeps step with a slow sag is known, and the rest is not. */
static double drifting_lag_error_v(const struct situation *now, const struct choice *step)
{
    const double relief = now->range->charging.relief;
    const double ratio = now->range->charging.slowest_us / now->constants->together_us;

    if (!range_follows_sag(now->constants, now->range)) {
        return relief * step->after.pixel_v + step->after.line_v;
    }
    const struct unrest quick = unrest_without_sag(now, step->duration_us);
    const double drift_v = step->after.common_v * ratio / (1 - ratio);

    return relief * quick.pixel_v + quick.line_v + drift_v * (DRIFT_ERROR + ratio * ratio * ratio);
}

static double settling_error_v(const struct situation *now, const struct choice *step)
{
    const struct charging_range *charging = &now->range->charging;
    const struct crystal_range *crystal = &now->range->crystal;
    const struct unrest *after = &step->after;
    /* A turning crystal makes its pixel lag, and gets its torque late, by these times. A slot
     * counts half, since its pixel catches up while the line floats. */
    const double creep_us = 2 * charging->slowest_us + charging->fastest_us +
                            2 * now->constants->line_us + charging->opening_us;
    const double creep_v = crystal->creep_v_per_us * creep_us / (now->constants->demux > 1 ? 2 : 1);

    switch (step->lag) {
    case LAG_OF_SLOT:
        return unsettled_v(now, step) + creep_v + after->line_v / 2 +
               SLOT_LAG_ERROR * (after->pixel_v + after->common_v);
    case LAG_OF_DRIFT:
        return unsettled_v(now, step) + drifting_lag_error_v(now, step) +
               creep_v * (CREEP_ERROR + charging->track_share + crystal->rate * step->duration_us);
    default:
        return unsettled_v(now, step) + creep_v + after->line_v + after->pixel_v;
    }
}

/* Tries the cheapest kind of lag first. */
static bool may_settle(const struct situation *now, struct choice *step)
{
    const struct constants *constants = now->constants;
    const bool is_one_slot = constants->demux > 1 && now->selects != 0 &&
                             (now->selects & (now->selects - 1)) == 0 && now->motion->quiet_us == 0;

    if (!constants->full || !now->has_levels || now->census.on != 1 || now->census.falling > 0 ||
        now->range->leak.kind == LEAK_CHANNEL || now->slewing_us > 0 ||
        sweeps_for(now, now->range->swing_v, step->duration_us) > MOST_REACH) {
        return false;
    }
    if (allows(now, PANEL_SHORTCUT_SETTLING, settling_error_v(now, step))) {
        return true;
    }
    step->lag = constants->demux > 1 ? LAG_OF_SLOT : LAG_OF_DRIFT;

    const double error_v = settling_error_v(now, step);

    return allows(now, PANEL_SHORTCUT_SETTLING, error_v) &&
           (step->lag == LAG_OF_DRIFT || (is_one_slot && constants->track.track_mohm == 0 &&
                                          allows(now, PANEL_SHORTCUT_SLOT_LAG, error_v)));
}

static struct choice start_choice(const struct situation *now, enum step_method method,
                                  double duration_us)
{
    return (struct choice){
        .method = method, .duration_us = duration_us, .after = unrest_after(now, duration_us)};
}

/* For a step that moves the lines. */
static struct choice with_lines(const struct situation *now, struct choice step)
{
    const struct constants *constants = now->constants;
    const double swing_v = now->range->swing_v;
    const double load = now->range->leak.kind == LEAK_CHANNEL ? 1 : now->range->charging.load;

    step.sweeps = sweeps_for(now, swing_v, step.duration_us);
    step.caps |= step.sweeps == MOST_SWEEPS ? CAP(COUPLING) : 0;
    if (step.method == STEP_CONDUCTS) {
        step.load_sweeps = sweeps_for(now, LOAD_MARGIN * swing_v * load, step.duration_us);
    }
    if (!constants->do_lines_leak) {
        step.shortcuts |= SHORTCUT(TIGHT_LINES);
    } else {
        step.leak_pf = (float)(lesser(step.duration_us, constants->floating_leak_us / 2) /
                               constants->off_mohm);
    }
    return step;
}

static struct choice choose_by_effects(const struct situation *now, const struct span *span,
                                       double longest_us)
{
    const struct census *census = &now->census;
    const double wanted_us = lesser(effects_longest_step_us(now, span), longest_us);
    const double least_us =
        span->steps < MOST_STEPS ? 0 : lesser(span->length_us / MOST_STEPS, longest_us);
    const bool conducts = census->on + census->falling > 0 || now->range->leak.kind == LEAK_CHANNEL;
    struct choice step = start_choice(now, STEP_LINES, greater(wanted_us, least_us));

    step.caps = wanted_us < least_us ? CAP(STEPS) : 0;
    if (conducts && !now->constants->full) {
        step.method = STEP_SWITCHED;
    } else if (conducts) {
        step.method = STEP_CONDUCTS;
        step.careful = !allows(now, PANEL_SHORTCUT_SQUARE_LAW, now->range->charging.knee_v);
        step.shortcuts = step.careful || !census->on ? 0 : SHORTCUT(SQUARE_LAW);
        step.pieces = census->falling ? effects_tail_pieces(now, step.duration_us) : 0;
        step.caps |= step.pieces == UINT8_MAX ? CAP(STEPS) : 0;
    }
    return with_lines(now, step);
}

struct choice choose_step(const struct situation *now, const struct span *span)
{
    /* A live row does not leak, and its crystal stands still, so a step ends with its tail. */
    const double tail_left_us =
        now->census.falling ? now->range->tail.length_us - now->census.oldest_falling_us : INFINITY;
    const double longest_us = lesser(span->left_us, tail_left_us);
    struct choice step = start_choice(now, STEP_REST, effects_leak_limit_us(now, longest_us));

    if (may_rest(now, step.duration_us)) {
        step.shortcuts = SHORTCUT(REST);
        return step;
    }
    if (may_settle(now, &step)) {
        step.method = STEP_SETTLES;
        step.shortcuts = SHORTCUT(SETTLING) | (step.lag == LAG_OF_SLOT ? SHORTCUT(SLOT_LAG) : 0);
        return with_lines(now, step);
    }
    return choose_by_effects(now, span, longest_us);
}

bool choose_quiet_tail(const struct situation *now, double span_us)
{
    const struct constants *constants = now->constants;
    const struct tail_range *tail = &now->range->tail;
    const struct unrest *unrest = &now->motion->unrest;

    if (!now->census.has_fresh_tail || span_us < tail->length_us || now->slewing_us > 0 ||
        now->range->leak.kind == LEAK_CHANNEL) {
        return false;
    }
    const double closing = tail->constants / (1 + tail->constants);
    /* A slow sag moves the lines only a little while the transistor still conducts well. */
    const double moving_v =
        unrest->line_v +
        unrest->common_v * lesser(tail->length_us / CONDUCTING_TAIL / constants->together_us, 1);
    const double known_v = tail->kickback_v / 4 + unrest->pixel_v;

    return allows(now, PANEL_SHORTCUT_QUIET_TAIL,
                  closing * (QUIET_TAIL_ERROR * known_v + moving_v + unrest->edge_v +
                             fabsf(now->motion->pull_kick_v)));
}

bool choose_slight_sag(const struct situation *now, double span_us, double ripple_v)
{
    const struct constants *constants = now->constants;
    const struct unrest *unrest = &now->motion->unrest;
    const struct unrest with = unrest_after(now, span_us);
    const double lag_v = with.pixel_v - unrest_without_sag(now, span_us).pixel_v;
    /* The held rows feel the sag through their gate lines, which adds to their RMS voltage. */
    const double felt_v = unrest->common_v * constants->rail_share;
    const double rms_v = felt_v * felt_v * lesser(constants->together_us / span_us, 1) / 4;

    return allows(now, PANEL_SHORTCUT_SLIGHT_SAG,
                  with.common_v + fabs(lag_v) + rms_v +
                      ripple_v * (1 - constants->line_us / constants->together_us));
}

struct ripple_choice choose_ripple(const struct situation *now, const struct ticks *ticks,
                                   double span_us)
{
    const struct constants *constants = now->constants;
    const struct span span = {.length_us = span_us, .left_us = span_us};

    if (now->census.falling) { /* a closing transistor keeps the ripple of its last moments */
        return (struct ripple_choice){.method = RIPPLE_BY_TICKS};
    }
    /* The sums are those of ideal amplifiers, and of a line that is one node. */
    const bool sums = constants->full && ticks->is_linear && constants->track.track_mohm == 0 &&
                      LEAST_RIPPLE_LINES * ticks->period_us <= constants->line_us &&
                      span_us >= 2 * ticks->period_us;
    /* The table knows nothing of driven neighbours, and the held rows feel the last tick's level in
     * place of the mean. */
    const double end_error =
        RIPPLE_END_ERROR +
        (constants->own_share + constants->next_share) / (double)constants->demux +
        (constants->demux > 1 ? 0 : 3 * constants->mutual_pf / constants->line_pf);

    if (sums && allows(now, PANEL_SHORTCUT_RIPPLE_END, end_error * ticks->ripple_v)) {
        if (!now->census.on && now->range->leak.kind != LEAK_CHANNEL &&
            allows(now, PANEL_SHORTCUT_RIPPLE_END,
                   ticks->ripple_v * share_left(span_us / constants->together_us))) {
            return (struct ripple_choice){.method = RIPPLE_ON_LINES};
        }
        struct choice step = choose_step(now, &span);

        if (step.method == STEP_SETTLES && step.duration_us == span_us) {
            step.has_ripple = true;
            return (struct ripple_choice){.method = RIPPLE_AT_END, .step = step};
        }
    }
    if (sums && allows(now, PANEL_SHORTCUT_RIPPLE_STEPS, RIPPLE_STEPS_ERROR * ticks->ripple_v)) {
        return (struct ripple_choice){.method = RIPPLE_BY_STEPS};
    }
    const double budget_v = constants->accuracy.budget_v[PANEL_SHORTCUT_MEAN_TICKS];
    const double memory_us =
        greater(constants->together_us, now->census.on ? now->range->charging.slowest_us : 0);
    /* A slow pixel filters the ripple, and so has less of it to forget. */
    const double kept_v = ticks->ripple_v * lesser(constants->line_us / memory_us, 1);
    const double forgetting_us =
        budget_v > 0 ? greater(memory_us * log(greater(kept_v / budget_v, 1)),
                               constants->together_us * log(greater(ticks->ripple_v / budget_v, 1)))
                     : INFINITY;
    const double periods =
        floor(span_us / ticks->period_us) - ceil(forgetting_us / ticks->period_us) - 1;

    return (struct ripple_choice){.method = RIPPLE_BY_TICKS,
                                  .mean_us = greater(periods, 0) * ticks->period_us};
}
