#include "power.h"

#include "clock.h"
#include "levels.h"
#include "log.h"

#define POLL_NS 100000U
#define NOTICE_NS 50000U /* ahead of a pin change; doubled while the CPU is too slow for that */
#define MOST_ATTEMPTS 12U

static void fail(struct power *power, enum tcon_status status)
{
    power->status = power->status == TCON_STOPPED ? status : power->status;
}

static void fail_rail(struct power *power, uint32_t rail, const char *how)
{
    static const char *const names[TCON_RAIL_COUNT] = {"VDD", "AVDD", "VGL", "VGH"};

    log_parts(power->hal, (const char *[]){"rail ", names[rail], how, NULL});
    fail(power, TCON_RAIL_FAILED);
}

/* Sleeps until the next look at the rails. False: the deadline has passed. */
static bool poll_until(const struct power *power, uint32_t deadline_ns)
{
    const uint32_t now_ns = hal_now_ns(power->hal);

    if (!is_before(now_ns, deadline_ns)) {
        return false;
    }
    hal_sleep_until(power->hal,
                    is_before(now_ns + POLL_NS, deadline_ns) ? now_ns + POLL_NS : deadline_ns);
    return true;
}

static uint32_t deadline_in(const struct power *power, int32_t duration_us)
{
    return hal_now_ns(power->hal) + 1000 * (uint32_t)duration_us;
}

/* Ends early, with false, if anything has failed. */
static bool delay_while_good(struct power *power, int32_t duration_us)
{
    const uint32_t deadline_ns = deadline_in(power, duration_us);

    while (power_is_good(power, hal_read_inputs(power->hal)) && poll_until(power, deadline_ns)) {
    }
    return power->status == TCON_STOPPED;
}

/* A failure is noted, but the whole time passes. */
static void delay_regardless(struct power *power, int32_t duration_us)
{
    const uint32_t deadline_ns = deadline_in(power, duration_us);

    delay_while_good(power, duration_us);
    hal_sleep_until(power->hal, deadline_ns);
}

/* Returns when the pins have changed. */
static void set_pins(struct power *power, uint32_t pins)
{
    const struct hal_step step = {0, pins};

    for (uint32_t attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
        const struct hal_line line = {.start_ns = hal_now_ns(power->hal) + (NOTICE_NS << attempt),
                                      .step_count = 1,
                                      .steps = &step};
        const enum hal_queue_result result = hal_queue_line(power->hal, &line);

        hal_sleep_until(power->hal, line.start_ns + NOTICE_NS / 4);
        if (result == HAL_QUEUED) {
            power->pins = pins;
            return;
        }
    }
    log_numbers(power->hal, "the port would not set the power pins", 0, 0);
    fail(power, TCON_HAL_FAILED);
}

static bool wait_for_rail(const struct power *power, uint32_t rail, bool good)
{
    const uint32_t deadline_ns = deadline_in(power, power->config->rail_timeout_us);

    while (((hal_read_inputs(power->hal) & TCON_INPUT_POWER_GOOD(rail)) != 0) != good) {
        if (!poll_until(power, deadline_ns)) {
            return false;
        }
    }
    return true;
}

bool power_is_good(struct power *power, uint32_t inputs)
{
    for (uint32_t rail = 0; rail < TCON_RAIL_COUNT && power->status == TCON_STOPPED; rail++) {
        if (power->pins & TCON_PIN_RAIL(rail) && !(inputs & TCON_INPUT_POWER_GOOD(rail))) {
            fail_rail(power, rail, " dropped out");
        }
    }
    return power->status == TCON_STOPPED;
}

static bool check_staged(struct power *power, bool staged)
{
    if (!staged) {
        log_numbers(power->hal, "the port would not take the analog levels", 0, 0);
        fail(power, TCON_HAL_FAILED);
    }
    return staged;
}

bool power_stage_bias(struct power *power, int32_t vcom_mv)
{
    return check_staged(power, levels_stage_bias(power->hal, power->config, vcom_mv));
}

static void load_levels(struct power *power, int32_t vcom_mv)
{
    const uint32_t pins = power->pins;

    if (check_staged(power, levels_stage_gray(power->hal, power->config)) &&
        power_stage_bias(power, vcom_mv)) {
        set_pins(power, pins | TCON_PIN_LEVELS_LOAD);
        set_pins(power, pins);
    }
}

bool power_up(struct power *power, int32_t vcom_mv)
{
    for (uint32_t rail = 0; rail < TCON_RAIL_COUNT; rail++) {
        set_pins(power, power->pins | TCON_PIN_RAIL(rail));
        if (power->status == TCON_STOPPED && !wait_for_rail(power, rail, true)) {
            fail_rail(power, rail, " did not come up");
            return false;
        }
        if (TCON_PIN_RAIL(rail) == TCON_PIN_RAIL_AVDD) {
            load_levels(power, vcom_mv);
        }
        if (!delay_while_good(power, rail + 1 < TCON_RAIL_COUNT ? power->config->rail_delay_us
                                                                : power->config->data_delay_us)) {
            return false;
        }
    }
    power->was_up = true;
    return true;
}

static void discharge(struct power *power)
{
    const uint32_t rails = power->pins & TCON_PIN_RAILS;

    if (power->pins & TCON_PIN_BACKLIGHT) {
        set_pins(power, rails);
        /* A failing rail has only its capacitors left, so the discharge cannot wait. */
        delay_while_good(power, power->config->backlight_off_delay_us);
    }
    set_pins(power, rails | TCON_PIN_GATE_ALL_ON | TCON_PIN_SOURCE_DISCHARGE);
    delay_regardless(power, power->config->discharge_us);
}

/* The gates stay on until their rail is gone: turning them off would kick the pixels again. */
void power_down(struct power *power)
{
    if (power->was_up) {
        discharge(power);
        power->was_up = false;
    }
    for (uint32_t rail = TCON_RAIL_COUNT; rail-- > 0;) {
        if (power->pins & TCON_PIN_RAIL(rail)) {
            set_pins(power, rail > 0 ? power->pins & ~TCON_PIN_RAIL(rail) : 0);
            if (!wait_for_rail(power, rail, false)) {
                fail_rail(power, rail, " did not go down");
            }
            delay_regardless(power, power->config->rail_delay_us);
        }
    }
}
