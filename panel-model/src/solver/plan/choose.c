#include "solver/plan/choose.h"

#include <math.h>

#define SETTLED_CONSTANTS 11.0 /* 10 V is then within 0.2 mV */
#define MOST_STEPS 4096.0

/* An early error is forgotten as the circuit settles. With so many time constants in a span, a few
 * long steps do; with so few, the steps are at their finest. */
#define FORGETFUL_CONSTANTS 9.0
#define MINDFUL_CONSTANTS 3.0
#define STILL_CONSTANTS 4.5 /* 1 % of a move is then left, which one step follows well enough */
#define SLOW_PIXEL_COARSENESS 0.5
#define TAIL_COARSENESS 0.35
#define LEAK_COARSENESS 0.75

/* A pixel that follows its line this closely does not lag as its crystal turns. */
#define QUICK_PIXEL_US 0.6
#define QUIET_TAIL_PIECES 4U   /* a tail that needs more takes back too much for the closed form */
#define LATE_OPENING_SHARE 0.1 /* of a slot, that a rising gate may cost it */
#define WIDE_OPEN_KNEES 6.0    /* an overdrive of so many w is clear of the threshold's knee */

#define NEGLIGIBLE_LEAK 5e-6 /* share of its way that leakage moves a line in a step */

static double lines_us(const struct situation *now)
{
    return now->selects ? now->constants->together_us : 0;
}

double choose_slowest_us(const struct situation *now)
{
    return fmax(now->constants->together_us, now->census.on ? now->range->slowest_pixel_us : 0);
}

/* The wait for the threshold, plus the conductance lost while the gate goes on rising. */
static double open_us(const struct situation *now, const struct census *census)
{
    const struct constants *constants = now->constants;
    const double overdrive_v =
        constants->gate_on_v - constants->transistor.threshold_v - now->range->highest_v;

    if (constants->gate_delay_us == 0) {
        return census->youngest_on_us;
    }
    return census->youngest_on_us -
           constants->gate_delay_us * (constants->gate_on_v - constants->gate_off_v) /
               fmax(overdrive_v, (constants->gate_on_v - constants->gate_off_v) / 4);
}

/* Time constants that the lines and the rows that are on will have had, `ahead_us` from now. */
static double constants_by(const struct situation *now, const struct census *census,
                           double ahead_us)
{
    const double quiet_us = now->motion.quiet_us + ahead_us - now->slewing_us;
    const double line_us = now->constants->full ? lines_us(now) : now->constants->line_us;
    const double pixel_us = now->range->slowest_pixel_us;
    const double of_lines = quiet_us / fmax(line_us, 1e-9);

    return census->on ? fmin(of_lines, fmin(quiet_us, open_us(now, census) + ahead_us) / pixel_us)
                      : of_lines;
}

bool choose_has_settled(const struct situation *now)
{
    const struct census census = now->census;

    return now->motion.has_settled || constants_by(now, &census, 0) >= FORGETFUL_CONSTANTS - 2;
}

bool choose_quiet_tail(const struct situation *now, const struct seat_plan *seat, double span_us)
{
    const struct census census = now->census;

    return census.on == 0 && census.falling == 1 && seat->row != NO_ROW && seat->age_us == 0 &&
           seat->had_settled && seat->edge_pc == seat->fall_pc && span_us >= now->range->tail_us &&
           now->range->tail_pieces <= QUIET_TAIL_PIECES && now->range->leak != LEAK_CHANNEL &&
           !now->constants->fine && now->motion.pull_kick_v == 0 && choose_has_settled(now);
}

static bool needs_care(const struct situation *now)
{
    const struct constants *constants = now->constants;
    const struct transistor *law = &constants->transistor;
    const double overdrive_v = constants->gate_on_v - law->threshold_v - now->range->highest_v;

    return constants->fine || overdrive_v < fmax(WIDE_OPEN_KNEES * law->soft_v, 2);
}

static bool may_settle(const struct situation *now, const struct census *census)
{
    return !now->constants->fine && now->has_levels && census->on == 1 && census->falling == 0 &&
           now->range->leak != LEAK_CHANNEL && now->slewing_us == 0 &&
           (now->range->slowest_pixel_us < QUICK_PIXEL_US || now->constants->tilt_pf == 0);
}

static bool settles_fully_in(const struct situation *now, const struct census *census,
                             double duration_us)
{
    return duration_us >= SETTLED_CONSTANTS * fmax(lines_us(now), now->constants->line_us) &&
           fmin(duration_us, open_us(now, census) + duration_us) >
               SETTLED_CONSTANTS * now->range->slowest_pixel_us;
}

/* The closed form for the lag is that of one line among floating ones, from the start of its slot.
 */
static bool settles_nearly_in(const struct situation *now, const struct span *span,
                              const struct census *census, double duration_us)
{
    const uint32_t selects = now->selects;

    return duration_us >= now->range->slight_lag_us && selects != 0 &&
           (selects & (selects - 1)) == 0 && now->motion.quiet_us == 0 && span->later_us == 0 &&
           !span->is_tick && !needs_care(now) &&
           open_us(now, census) > -LATE_OPENING_SHARE * duration_us;
}

static bool settles_in(const struct situation *now, const struct span *span,
                       const struct census *census, double duration_us)
{
    return may_settle(now, census) && (settles_fully_in(now, census, duration_us) ||
                                       settles_nearly_in(now, span, census, duration_us));
}

static double linear_step_us(const struct situation *now, const struct census *census,
                             double left_us)
{
    const struct constants *constants = now->constants;
    const double line_us = now->selects ? constants->line_us : INFINITY;
    const double fastest_us = fmin(line_us, census->on ? constants->pixel_us : INFINITY);

    return constants_by(now, census, 0) >= 16 ? left_us
                                              : fmax(fastest_us / 4, 0.2 * now->motion.quiet_us);
}

/* Steps are short after a disturbance, and grow. 0 is the finest, and 1 the coarsest. */
static double growing_step_us(const struct situation *now, const struct census *census,
                              double span_us, double coarseness)
{
    const double line_us = now->selects ? now->constants->line_us : INFINITY;
    const double fastest_us = fmin(line_us, census->on ? now->range->fastest_pixel_us : INFINITY);
    const double finest_us = fmax(fastest_us / 4, fmin(span_us / 128, choose_slowest_us(now) / 8));
    const double coarsest_us =
        fmax(fmin(2 * line_us, span_us), fmin(span_us / 16, 2 * choose_slowest_us(now)));
    const double first_us = finest_us + (coarsest_us - finest_us) * coarseness * coarseness;

    return fmax(first_us, (0.2 + 1.8 * coarseness * coarseness) * now->motion.quiet_us) /
           (now->constants->fine ? 3 : 1);
}

/* 1 if so many time constants forget an early error, and 0 if they keep it. */
static double coarseness_of(double constants)
{
    return fmin(
        fmax((constants - MINDFUL_CONSTANTS) / (FORGETFUL_CONSTANTS - MINDFUL_CONSTANTS), 0), 1);
}

/* The law is exact while the gate and the lines stand still. So a slow pixel needs short steps only
 * while they move, and even then fewer than slow lines do. */
static double full_step_us(const struct situation *now, const struct span *span,
                           const struct census *census, double span_us, double left_us)
{
    const struct constants *constants = now->constants;
    const double ahead_us = left_us + span->later_us;
    const struct census lines_alone = {0};
    const double line_constants = constants_by(now, &lines_alone, 0);
    const bool lines_move = now->selects && line_constants < STILL_CONSTANTS;
    const double of_all = coarseness_of(constants_by(now, census, ahead_us));
    const double of_lines = coarseness_of(constants_by(now, &lines_alone, ahead_us));
    double coarseness = fmax(of_all, SLOW_PIXEL_COARSENESS * of_lines);

    if (settles_in(now, span, census, left_us)) {
        return left_us;
    }
    if (constants->fine) {
        return census->on || line_constants < 2 * STILL_CONSTANTS
                   ? growing_step_us(now, census, span_us, 0)
                   : left_us;
    }
    if (lines_move && census->falling) { /* what a falling gate lets in stays for the whole hold */
        return fmin(growing_step_us(now, census, span_us, TAIL_COARSENESS * of_lines),
                    fmax(now->range->tail_us / 4, constants->line_us / 8));
    }
    if (span->is_tick) { /* each disturbance is small */
        return fmax(constants->line_us / 2, now->motion.quiet_us);
    }
    if (now->range->leak == LEAK_CHANNEL) {
        coarseness = fmin(coarseness, LEAK_COARSENESS);
    } else if (!census->on && coarseness == 1) {
        return left_us;
    }
    if (lines_move) {
        return growing_step_us(now, census, span_us, coarseness);
    }
    if (census->on && of_all < 1 &&
        census->youngest_on_us < STILL_CONSTANTS * constants->gate_delay_us) {
        return fmax(constants->gate_delay_us / 2, 0.7 * census->youngest_on_us);
    }
    if (census->on && of_all < 1 && needs_care(now)) { /* the knee is not a square law */
        return fmax(0.6 * fmin(now->motion.quiet_us, census->youngest_on_us),
                    now->range->fastest_pixel_us / 2);
    }
    /* The crystal's torque depends on when the pixel passes through zero. */
    return census->on && constants->tilt_pf > 0 && constants_by(now, census, 0) < STILL_CONSTANTS
               ? fmax(2 * census->youngest_on_us, now->range->fastest_pixel_us)
               : left_us;
}

/* The longest step that the slow processes allow. */
static double longest_step_us(const struct situation *now, const struct census *census)
{
    const struct constants *constants = now->constants;
    const double leak_us =
        fmin(constants->leak_us, constants->demux > 1 ? constants->floating_leak_us : INFINITY);
    double step_us = leak_us / (constants->fine ? 32 : 8);

    if (constants->full) {
        step_us = fmin(step_us, fmax(constants->memory_us, constants->frame_us / 16));
    }
    if (now->range->leak != LEAK_PLAIN) {
        step_us = fmin(step_us, now->range->longest_epoch_us / 2);
    }
    if (census->on && constants->tilt_pf > 0) { /* a step turns the crystal only at its end */
        step_us = fmin(step_us, fmax(constants->relax_us / 400, now->motion.quiet_us / 4));
    }
    if (census->falling) { /* a live row does not leak, and its crystal stands still */
        step_us = fmin(step_us, (now->range->tail_us - census->oldest_falling_us) +
                                    (census->on ? 0 : fmax(now->range->tail_us, 1)));
    }
    if (now->slewing_us > 0) {
        step_us = fmin(step_us, fmax(constants->line_us / 2, 1 / now->slew_v_per_us));
    }
    return step_us;
}

struct choice choose_method(const struct situation *now, const struct span *span, double step_us)
{
    const struct constants *constants = now->constants;
    const struct census *census = &now->census;
    const bool channel = now->range->leak == LEAK_CHANNEL;
    struct choice choice = {.method = STEP_CONDUCTS, .duration_us = step_us};

    if (step_us >= NEGLIGIBLE_LEAK * constants->floating_leak_us) {
        choice.leak_pf =
            (float)(fmin(step_us, 0.5 * constants->floating_leak_us) / constants->off_mohm);
    }
    if (now->selects == 0 && choice.leak_pf == 0 && census->falling == 0 && !channel &&
        (!census->on || (census->on == 1 && (now->motion.has_settled ||
                                             constants_by(now, census, 0) >=
                                                 (constants->fine ? 16 : FORGETFUL_CONSTANTS))))) {
        choice.method = STEP_REST;
    } else if (census->on + census->falling == 0 && !channel) {
        choice.method = STEP_LINES;
    } else if (!constants->full) {
        choice.method = STEP_SWITCHED;
    } else if (settles_in(now, span, census, (float)step_us)) {
        choice.method = STEP_SETTLES;
        choice.leaves_lag = !settles_fully_in(now, census, (float)step_us);
    } else {
        choice.careful = needs_care(now);
    }
    return choice;
}

struct choice choose_step(const struct situation *now, const struct span *span)
{
    const struct census *census = &now->census;
    const double wanted_us = now->constants->full
                                 ? full_step_us(now, span, census, span->length_us, span->left_us)
                                 : linear_step_us(now, census, span->left_us);
    const double step_us =
        fmax(fmin(wanted_us, longest_step_us(now, census)), span->length_us / MOST_STEPS);

    return choose_method(now, span, span->left_us < 1.3 * step_us ? span->left_us : step_us);
}
