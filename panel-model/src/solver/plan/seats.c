#include "solver/plan/seats.h"

#include "solver/circuit/scalar_math.h"

#define EDGE_OVER_DELAYS 14.0 /* a gate is then within 0.02 mV of its driver */

void seats_init(struct seats *seats, const struct constants *constants)
{
    seats->constants = constants;
    for (int8_t seat = 0; seat < SEATS; seat++) {
        seats_leave(seats, seat);
    }
}

int8_t seats_of_row(const struct seats *seats, int32_t row)
{
    for (int8_t seat = 0; row >= 0 && seat < seats->end; seat++) {
        if (seats->plans[seat].row == row) {
            return seat;
        }
    }
    return NO_SEAT;
}

/* The linear model solves one row together with its lines, and so has one seat. */
int8_t seats_free(const struct seats *seats)
{
    const int8_t count = seats->constants->full ? SEATS : 1;

    for (int8_t seat = 0; seat < count; seat++) {
        if (seats->plans[seat].row == NO_ROW) {
            return seat;
        }
    }
    return NO_SEAT;
}

int8_t seats_longest_falling(const struct seats *seats)
{
    int8_t oldest = NO_SEAT;

    for (int8_t seat = 0; seat < SEATS; seat++) {
        const struct seat_plan *plan = &seats->plans[seat];

        if (plan->falling && (oldest == NO_SEAT || plan->age_us > seats->plans[oldest].age_us)) {
            oldest = seat;
        }
    }
    return oldest;
}

struct census seats_census(const struct seats *seats)
{
    struct census census = {.youngest_on_us = INFINITY, .youngest_falling_us = INFINITY};

    for (const struct seat_plan *plan = seats->plans; plan < seats->plans + seats->end; plan++) {
        if (plan->falling) {
            census.falling++;
            census.has_fresh_tail = plan->age_us == 0 && plan->edge_pc == plan->fall_pc;
            census.youngest_falling_us = lesser(census.youngest_falling_us, plan->age_us);
            census.oldest_falling_us = greater(census.oldest_falling_us, plan->age_us);
        } else if (plan->row != NO_ROW) {
            census.on++;
            census.youngest_on_us = lesser(census.youngest_on_us, plan->age_us);
        }
    }
    census.has_fresh_tail = census.has_fresh_tail && census.on + census.falling == 1;
    return census;
}

void seats_take(struct seats *seats, int8_t seat, int32_t row)
{
    const struct constants *constants = seats->constants;

    if (seat >= seats->end) {
        seats->end = (int8_t)(seat + 1);
    }
    seats->plans[seat] = (struct seat_plan){
        .row = row,
        .coupling_gain = constants_row_gain(constants, row),
        .tap = track_tap_of(&constants->track, (uint32_t)row),
    };
}

void seats_start_fall(struct seats *seats, int8_t seat, float rise_v)
{
    struct seat_plan *plan = &seats->plans[seat];

    plan->falling = true;
    plan->age_us = 0;
    plan->fall_pc = seats->constants->gate_pf * rise_v;
    seats_add_edge(seats, seat, rise_v, plan->fall_pc);
}

void seats_leave(struct seats *seats, int8_t seat)
{
    seats->plans[seat] = (struct seat_plan){.row = NO_ROW};
    while (seats->end > 0 && seats->plans[seats->end - 1].row == NO_ROW) {
        seats->end--;
    }
}

void seats_set_gate(struct seats *seats, int8_t seat, float gate_v)
{
    seats->plans[seat].gate_v = gate_v;
}

void seats_add_edge(struct seats *seats, int8_t seat, float gate_edge_v, float edge_pc)
{
    seats->plans[seat].gate_edge_v += gate_edge_v;
    seats->plans[seat].edge_pc += edge_pc;
}

void seats_note_lag(struct seats *seats, int8_t seat)
{
    seats->plans[seat].lagging = true;
}

void seats_take_step(struct seats *seats, enum step_method method, double duration_us)
{
    const double edge_us = EDGE_OVER_DELAYS * seats->constants->gate_delay_us;

    for (struct seat_plan *plan = seats->plans; plan < seats->plans + seats->end; plan++) {
        if (plan->row != NO_ROW) {
            const bool has_edge = plan->gate_edge_v != 0 || plan->edge_pc != 0;

            plan->edge_age_us = (has_edge ? 0 : plan->edge_age_us) + duration_us;
            plan->lagging =
                method == STEP_CONDUCTS &&
                (plan->falling || ((plan->lagging || has_edge) && plan->edge_age_us < edge_us));
            plan->age_us += duration_us;
            plan->turning_us = method == STEP_CONDUCTS ? 0 : plan->turning_us + duration_us;
            plan->gate_edge_v = 0;
            plan->edge_pc = 0;
        }
    }
}
