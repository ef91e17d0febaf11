#include "power.h"

#include "clock.h"

#define POLL_NS 100000U
#define NOTICE_NS 50000U   /* a pin change is queued this far ahead; doubled on a refusal */
#define ROUND_ATTEMPTS 12U /* attempts in a round, which lasts 0.2 s with that doubling */
#define ROUNDS_DOWN 3U     /* a panel that stays powered is worse than a slow power-down */

enum pin_change {
    PINS_CHANGED,
    PINS_TO_RETRY,
    PINS_REFUSED,
};

static const char *const rail_names[TCON_RAIL_COUNT] = {"VDD", "AVDD", "VGL", "VGH"};

static void fail_rail(const struct power *power, uint32_t rail, const char *how)
{
    log_parts(power->health->hal, (const char *[]){"rail ", rail_names[rail], how, NULL});
    health_note(power->health, TCON_RAIL_FAILED);
}

bool power_is_good(struct power *power, uint32_t inputs)
{
    for (uint32_t rail = 0; rail < TCON_RAIL_COUNT && is_healthy(power->health); rail++) {
        if (power->pins & TCON_PIN_RAIL(rail) && !(inputs & TCON_INPUT_POWER_GOOD(rail))) {
            fail_rail(power, rail, " dropped out");
        }
    }
    return is_healthy(power->health);
}

static void hold_until(struct power *power, uint32_t time_ns)
{
    power->yields = power->is_held = true;
    power->due_ns = time_ns;
}

/* Asks to be called again when the rails are next to be polled. Returns false once the stage has
 * lasted `duration_us`. */
static bool polls_for(struct power *power, int32_t duration_us)
{
    const uint32_t deadline_ns = power->began_ns + 1000 * (uint32_t)duration_us;
    const uint32_t now_ns = hal_now_ns(power->health->hal);

    power->yields = is_before(now_ns, deadline_ns);
    power->due_ns = is_before(now_ns + POLL_NS, deadline_ns) ? now_ns + POLL_NS : deadline_ns;
    return power->yields;
}

/* Waits while it watches the rails. Returns false once the time is over, or something has
 * failed. */
static bool delays_while_good(struct power *power, int32_t duration_us)
{
    return power_is_good(power, hal_read_inputs(power->health->hal)) &&
           polls_for(power, duration_us);
}

/* Returns true while the rail's power-good has not reached `is_up` and may still do so. A time-out
 * is recorded as a failure. */
static bool awaits_rail(struct power *power, bool is_up)
{
    const uint32_t inputs = hal_read_inputs(power->health->hal);

    if (((inputs & TCON_INPUT_POWER_GOOD(power->rail)) != 0) != is_up &&
        !polls_for(power, power->config->rail_timeout_us)) {
        fail_rail(power, power->rail, is_up ? " did not come up" : " did not go down");
    }
    return power->yields;
}

/* Makes one attempt to change the pins. The next stage or attempt waits until the change's time has
 * passed. */
static enum pin_change set_pins(struct power *power, uint32_t pins, uint32_t rounds)
{
    const struct hal_step step = {0, pins};
    const struct hal_line line = {.start_ns = power->began_ns +
                                              (NOTICE_NS << power->refusals % ROUND_ATTEMPTS),
                                  .step_count = 1,
                                  .steps = &step};

    hold_until(power, line.start_ns + NOTICE_NS / 4);
    if (hal_queue_line(power->health->hal, &line) == HAL_QUEUED) {
        power->pins = pins;
        power->refusals = 0;
        return PINS_CHANGED;
    }
    if (++power->refusals == ROUND_ATTEMPTS) {
        health_fail_port(power->health, "the port would not set the power pins");
    }
    power->refusals %= rounds * ROUND_ATTEMPTS;
    return power->refusals > 0 ? PINS_TO_RETRY : PINS_REFUSED;
}

static enum power_stage switch_then(struct power *power, uint32_t pins, uint32_t rounds,
                                    enum power_stage next)
{
    return set_pins(power, pins, rounds) == PINS_TO_RETRY ? power->stage : next;
}

static enum power_stage delay_after_rail(struct power *power)
{
    const bool is_last = power->rail + 1 == TCON_RAIL_COUNT;

    if (delays_while_good(power,
                          is_last ? power->config->data_delay_us : power->config->rail_delay_us)) {
        return POWER_RAIL_DELAY;
    }
    power->rail += !is_last;
    return is_last ? POWER_IDLE : POWER_RAIL_ON;
}

static enum power_stage go_up(struct power *power)
{
    switch (power->stage) {
    case POWER_RAIL_ON:
        return switch_then(power, power->pins | TCON_PIN_RAIL(power->rail), 1, POWER_RAIL_RISING);
    case POWER_RAIL_RISING:
        if (awaits_rail(power, true)) {
            return POWER_RAIL_RISING;
        }
        if (TCON_PIN_RAIL(power->rail) != TCON_PIN_RAIL_AVDD || !is_healthy(power->health)) {
            return POWER_RAIL_DELAY;
        }
        levels_stage(power->health, power->config, power->levels);
        return POWER_LEVELS_LOAD;
    case POWER_LEVELS_LOAD:
        return switch_then(power, power->pins | TCON_PIN_LEVELS_LOAD, 1, POWER_LEVELS_LOADED);
    case POWER_LEVELS_LOADED:
        return switch_then(power, power->pins & TCON_PIN_RAILS, 1, POWER_RAIL_DELAY);
    default:
        return delay_after_rail(power);
    }
}

/* If the port refuses the discharge, the rails are cut all the same. Charge that is left in the
 * pixels leaks away, whereas a panel that stays powered keeps DC on them. */
static enum power_stage discharge(struct power *power)
{
    const uint32_t rails = power->pins & TCON_PIN_RAILS;
    const enum pin_change change =
        set_pins(power, rails | TCON_PIN_GATE_ALL_ON | TCON_PIN_SOURCE_DISCHARGE, ROUNDS_DOWN);

    if (change == PINS_REFUSED) {
        log_text(power->health->hal, "the pixels could not be discharged");
    }
    power->rest_us = power->config->discharge_us;
    return change == PINS_TO_RETRY ? POWER_DISCHARGE : POWER_REST_BEGINS;
}

/* GATE_ALL_ON stays high until VGH is gone: turning the gates off would give the empty pixels
 * another kickback. */
static enum power_stage cut_highest_rail(struct power *power)
{
    if (!(power->pins & TCON_PIN_RAILS)) {
        return POWER_IDLE;
    }
    for (power->rail = TCON_RAIL_COUNT - 1; !(power->pins & TCON_PIN_RAIL(power->rail));) {
        power->rail--;
    }
    const uint32_t others = power->pins & ~(TCON_PIN_RAIL(power->rail) | TCON_PIN_BACKLIGHT);
    const enum pin_change change = set_pins(power, power->rail > 0 ? others : 0, ROUNDS_DOWN);

    if (change == PINS_REFUSED) {
        log_parts(power->health->hal,
                  (const char *[]){"the port would not cut rail ", rail_names[power->rail],
                                   ": the panel is still powered", NULL});
        power->health->status = TCON_STILL_POWERED; /* graver than whatever failed first */
        return POWER_IDLE;
    }
    return change == PINS_CHANGED ? POWER_RAIL_FALLING : POWER_RAIL_OFF;
}

static enum power_stage go_down(struct power *power)
{
    switch (power->stage) {
    case POWER_BACKLIGHT_OFF:
        return switch_then(power, power->pins & TCON_PIN_RAILS, ROUNDS_DOWN, POWER_BACKLIGHT_DELAY);
    case POWER_BACKLIGHT_DELAY:
        /* A failing rail has only its capacitors left, so the discharge then cannot wait. */
        return delays_while_good(power, power->config->backlight_off_delay_us)
                   ? POWER_BACKLIGHT_DELAY
                   : POWER_DISCHARGE;
    case POWER_DISCHARGE:
        return discharge(power);
    case POWER_RAIL_FALLING:
        power->rest_us = power->config->rail_delay_us;
        return awaits_rail(power, false) ? POWER_RAIL_FALLING : POWER_REST_BEGINS;
    case POWER_REST_BEGINS:
        /* A failure ends delays_while_good early, but this rest must still last its whole time, so
         * its end is noted here. */
        power->rest_end_ns = power->began_ns + 1000 * (uint32_t)power->rest_us;
        return POWER_REST;
    case POWER_REST:
        if (delays_while_good(power, power->rest_us)) {
            return POWER_REST;
        }
        hold_until(power, power->rest_end_ns);
        return POWER_RAIL_OFF;
    default:
        return cut_highest_rail(power);
    }
}

static void run_stage(struct power *power)
{
    if (!power->has_begun) {
        power->began_ns = hal_now_ns(power->health->hal);
        power->is_held = power->is_held && is_before(power->began_ns, power->due_ns);
        if (power->is_held) {
            power->yields = true;
            return;
        }
    }
    const bool goes_up = power->stage <= POWER_RAIL_DELAY;
    const enum power_stage next = goes_up ? go_up(power) : go_down(power);

    power->has_begun = next == power->stage && !power->is_held;
    power->stage = goes_up && !is_healthy(power->health) ? POWER_IDLE : next;
}

bool power_step(struct power *power, uint32_t *due_ns)
{
    while (power->stage != POWER_IDLE && !power->yields) {
        run_stage(power);
    }
    const bool goes_on = power->yields;

    power->yields = false;
    *due_ns = power->due_ns;
    return goes_on;
}

void power_start_up(struct power *power, struct levels levels)
{
    *power = (struct power){
        .config = power->config, .health = power->health, .levels = levels, .stage = POWER_RAIL_ON};
}

void power_start_down(struct power *power)
{
    power->stage = POWER_RAIL_OFF;
    power->has_begun = false;
}

void power_start_down_after_scan(struct power *power, bool is_lit, uint32_t idle_ns)
{
    power->stage = is_lit ? POWER_BACKLIGHT_OFF : POWER_DISCHARGE;
    power->has_begun = false;
    hold_until(power, idle_ns);
}
