#include "array/pacing.h"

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

struct census {
    uint32_t on, falling;
    double youngest_on_us; /* the least time for which a gate has been on */
    double tail_left_us;   /* until the next falling row may be released */
};

static struct census take_census(const struct array *array)
{
    struct census census = {0, 0, INFINITY, INFINITY};

    for (const struct seat_plan *seat = array->seats; seat < array->seats + SEATS; seat++) {
        if (seat->row != NO_ROW && seat->falling) {
            census.falling++;
            census.tail_left_us = fmin(census.tail_left_us, array->range.tail_us - seat->age_us);
        } else if (seat->row != NO_ROW) {
            census.on++;
            census.youngest_on_us = fmin(census.youngest_on_us, seat->age_us);
        }
    }
    return census;
}

static double lines_us(const struct array *array)
{
    return array_driven_selects(array) ? sag_together_us(&array->sag) : 0;
}

double pacing_slowest_us(const struct array *array)
{
    return fmax(sag_together_us(&array->sag),
                take_census(array).on ? array->range.slowest_pixel_us : 0);
}

/* The wait for the threshold, plus the conductance lost while the gate goes on rising. */
static double open_us(const struct array *array, const struct census *census)
{
    const struct constants *constants = &array->constants;
    const double overdrive_v =
        constants->gate_on_v - constants->transistor.threshold_v - array->range.highest_v;

    if (constants->gate_delay_us == 0) {
        return census->youngest_on_us;
    }
    return census->youngest_on_us -
           constants->gate_delay_us * (constants->gate_on_v - constants->gate_off_v) /
               fmax(overdrive_v, (constants->gate_on_v - constants->gate_off_v) / 4);
}

/* Time constants that the lines and the rows that are on will have had, `ahead_us` from now. */
static double constants_by(const struct array *array, const struct census *census, double ahead_us)
{
    const double quiet_us = array->quiet_us + ahead_us - array->amplifiers.slewing_us;
    const double line_us = array->constants.full ? lines_us(array) : array->constants.line_us;
    const double pixel_us = array->range.slowest_pixel_us;
    const double of_lines = quiet_us / fmax(line_us, 1e-9);

    return census->on ? fmin(of_lines, fmin(quiet_us, open_us(array, census) + ahead_us) / pixel_us)
                      : of_lines;
}

bool pacing_has_settled(const struct array *array)
{
    const struct census census = take_census(array);

    return array->has_settled || constants_by(array, &census, 0) >= FORGETFUL_CONSTANTS - 2;
}

bool pacing_tail_is_quiet(const struct array *array, double span_us)
{
    const struct census census = take_census(array);
    const struct seat_plan *seat = array->seats;

    return census.on == 0 && census.falling == 1 && seat->row != NO_ROW && seat->age_us == 0 &&
           seat->had_settled && seat->edge_pc == seat->fall_pc && span_us >= array->range.tail_us &&
           array->range.tail_pieces <= QUIET_TAIL_PIECES && array->range.leak != LEAK_CHANNEL &&
           !array->constants.fine && array->pull_kick_v == 0 && pacing_has_settled(array);
}

static bool needs_care(const struct array *array)
{
    const struct constants *constants = &array->constants;
    const struct transistor *law = &constants->transistor;
    const double overdrive_v = constants->gate_on_v - law->threshold_v - array->range.highest_v;

    return constants->fine || overdrive_v < fmax(WIDE_OPEN_KNEES * law->soft_v, 2);
}

static bool may_settle(const struct array *array, const struct census *census)
{
    return !array->constants.fine && array->waveform && census->on == 1 && census->falling == 0 &&
           array->range.leak != LEAK_CHANNEL && array->amplifiers.slewing_us == 0 &&
           (array->range.slowest_pixel_us < QUICK_PIXEL_US || array->constants.tilt_pf == 0);
}

static bool settles_fully_in(const struct array *array, const struct census *census,
                             double duration_us)
{
    return duration_us >= SETTLED_CONSTANTS * fmax(lines_us(array), array->constants.line_us) &&
           fmin(duration_us, open_us(array, census) + duration_us) >
               SETTLED_CONSTANTS * array->range.slowest_pixel_us;
}

/* The closed form for the lag is that of one line among floating ones, from the start of its slot.
 */
static bool settles_nearly_in(const struct array *array, const struct census *census,
                              double duration_us)
{
    const uint32_t selects = array_driven_selects(array);

    return duration_us >= array->range.slight_lag_us && selects != 0 &&
           (selects & (selects - 1)) == 0 && array->quiet_us == 0 && array->unresolved_us == 0 &&
           !array->rippling && !needs_care(array) &&
           open_us(array, census) > -LATE_OPENING_SHARE * duration_us;
}

static bool settles_in(const struct array *array, const struct census *census, double duration_us)
{
    return may_settle(array, census) && (settles_fully_in(array, census, duration_us) ||
                                         settles_nearly_in(array, census, duration_us));
}

bool pacing_settles_at_once(const struct array *array, double span_us)
{
    const struct census census = take_census(array);

    return settles_in(array, &census, span_us) &&
           pacing_next_step_us(array, span_us, span_us) == span_us;
}

static double linear_step_us(const struct array *array, const struct census *census, double left_us)
{
    const struct constants *constants = &array->constants;
    const double line_us = array_driven_selects(array) ? constants->line_us : INFINITY;
    const double fastest_us = fmin(line_us, census->on ? constants->pixel_us : INFINITY);

    return constants_by(array, census, 0) >= 16 ? left_us
                                                : fmax(fastest_us / 4, 0.2 * array->quiet_us);
}

/* Steps are short after a disturbance, and grow. 0 is the finest, and 1 the coarsest. */
static double growing_step_us(const struct array *array, const struct census *census,
                              double span_us, double coarseness)
{
    const double line_us = array_driven_selects(array) ? array->constants.line_us : INFINITY;
    const double fastest_us = fmin(line_us, census->on ? array->range.fastest_pixel_us : INFINITY);
    const double finest_us =
        fmax(fastest_us / 4, fmin(span_us / 128, pacing_slowest_us(array) / 8));
    const double coarsest_us =
        fmax(fmin(2 * line_us, span_us), fmin(span_us / 16, 2 * pacing_slowest_us(array)));
    const double first_us = finest_us + (coarsest_us - finest_us) * coarseness * coarseness;

    return fmax(first_us, (0.2 + 1.8 * coarseness * coarseness) * array->quiet_us) /
           (array->constants.fine ? 3 : 1);
}

/* 1 if so many time constants forget an early error, and 0 if they keep it. */
static double coarseness_of(double constants)
{
    return fmin(
        fmax((constants - MINDFUL_CONSTANTS) / (FORGETFUL_CONSTANTS - MINDFUL_CONSTANTS), 0), 1);
}

/* The law is exact while the gate and the lines stand still. So a slow pixel needs short steps only
 * while they move, and even then fewer than slow lines do. */
static double full_step_us(const struct array *array, const struct census *census, double span_us,
                           double left_us)
{
    const struct constants *constants = &array->constants;
    const double ahead_us = left_us + array->unresolved_us;
    const struct census lines_alone = {0};
    const double line_constants = constants_by(array, &lines_alone, 0);
    const bool lines_move = array_driven_selects(array) && line_constants < STILL_CONSTANTS;
    const double of_all = coarseness_of(constants_by(array, census, ahead_us));
    const double of_lines = coarseness_of(constants_by(array, &lines_alone, ahead_us));
    double coarseness = fmax(of_all, SLOW_PIXEL_COARSENESS * of_lines);

    if (settles_in(array, census, left_us)) {
        return left_us;
    }
    if (constants->fine) {
        return census->on || line_constants < 2 * STILL_CONSTANTS
                   ? growing_step_us(array, census, span_us, 0)
                   : left_us;
    }
    if (lines_move && census->falling) { /* what a falling gate lets in stays for the whole hold */
        return fmin(growing_step_us(array, census, span_us, TAIL_COARSENESS * of_lines),
                    fmax(array->range.tail_us / 4, constants->line_us / 8));
    }
    if (array->rippling) { /* each disturbance is small */
        return fmax(constants->line_us / 2, array->quiet_us);
    }
    if (array->range.leak == LEAK_CHANNEL) {
        coarseness = fmin(coarseness, LEAK_COARSENESS);
    } else if (!census->on && coarseness == 1) {
        return left_us;
    }
    if (lines_move) {
        return growing_step_us(array, census, span_us, coarseness);
    }
    if (census->on && of_all < 1 &&
        census->youngest_on_us < STILL_CONSTANTS * constants->gate_delay_us) {
        return fmax(constants->gate_delay_us / 2, 0.7 * census->youngest_on_us);
    }
    if (census->on && of_all < 1 && needs_care(array)) { /* the knee is not a square law */
        return fmax(0.6 * fmin(array->quiet_us, census->youngest_on_us),
                    array->range.fastest_pixel_us / 2);
    }
    /* The crystal's torque depends on when the pixel passes through zero. */
    return census->on && constants->tilt_pf > 0 && constants_by(array, census, 0) < STILL_CONSTANTS
               ? fmax(2 * census->youngest_on_us, array->range.fastest_pixel_us)
               : left_us;
}

/* The longest step that the slow processes allow. */
static double longest_step_us(const struct array *array, const struct census *census)
{
    const struct constants *constants = &array->constants;
    const double leak_us =
        fmin(constants->leak_us, constants->demux > 1 ? array_floating_leak_us(array) : INFINITY);
    double step_us = leak_us / (constants->fine ? 32 : 8);

    if (constants->full) {
        step_us = fmin(step_us, fmax(array->memory_us, array->frame_us / 16));
    }
    if (array->range.leak != LEAK_PLAIN) {
        step_us = fmin(step_us, array->longest_epoch_us / 2);
    }
    if (census->on && constants->tilt_pf > 0) { /* a step turns the crystal only at its end */
        step_us = fmin(step_us, fmax(constants->relax_us / 400, array->quiet_us / 4));
    }
    if (census->falling) { /* a live row does not leak, and its crystal stands still */
        step_us =
            fmin(step_us, census->tail_left_us + (census->on ? 0 : fmax(array->range.tail_us, 1)));
    }
    if (array->amplifiers.slewing_us > 0) {
        step_us = fmin(step_us, fmax(constants->line_us / 2, 1 / array->amplifiers.slew_v_per_us));
    }
    return step_us;
}

double pacing_next_step_us(const struct array *array, double span_us, double left_us)
{
    const struct census census = take_census(array);
    const double wanted_us = array->constants.full ? full_step_us(array, &census, span_us, left_us)
                                                   : linear_step_us(array, &census, left_us);
    const double step_us =
        fmax(fmin(wanted_us, longest_step_us(array, &census)), span_us / MOST_STEPS);

    return left_us < 1.3 * step_us ? left_us : step_us;
}

void pacing_choose_kind(const struct array *array, struct op_step *step)
{
    const struct constants *constants = &array->constants;
    const struct census census = take_census(array);
    const bool idle = step->selects == 0 && step->leak_pf == 0 && census.falling == 0 &&
                      array->range.leak != LEAK_CHANNEL;

    if (idle &&
        (!census.on || (census.on == 1 && (array->has_settled ||
                                           constants_by(array, &census, 0) >=
                                               (constants->fine ? 16 : FORGETFUL_CONSTANTS))))) {
        step->kind = STEP_REST;
    } else if (step->live_count == 0 && array->range.leak != LEAK_CHANNEL) {
        step->kind = STEP_LINES;
    } else if (!constants->full) {
        step->kind = STEP_SWITCHED;
    } else if (settles_in(array, &census, step->duration_us)) {
        step->kind = STEP_SETTLES;
        step->leaves_lag = !settles_fully_in(array, &census, step->duration_us);
        step->has_ripple = array->has_ripple;
        step->driven_us = step->duration_us;
    } else {
        const double tail_share = fmin(step->duration_us / fmax(array->range.tail_us, 1e-9), 1);

        step->kind = STEP_CONDUCTS;
        step->careful = needs_care(array);
        for (uint32_t index = 0; index < step->live_count; index++) {
            step->live[index].pieces =
                (uint8_t)fmax(ceil(array->range.tail_pieces * sqrt(tail_share)),
                              step->live[index].age_us == 0 ? 2 : 1);
        }
    }
}
