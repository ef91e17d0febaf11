/* The rules that need the rails. They run in this order, from power-up to power-down. */
#include "suite.h"

#define RAIL_TIMEOUT_NS 200000000U
#define RAIL_POLL_NS 100000U
#define RAIL_SETTLE_NS 1000000U
#define DISCHARGE_NS 10000000U
#define FURTHEST_FIRST_CODE 16U

static void check_levels(struct suite *suite)
{
    static const int16_t zeros_mv[HAL_MAX_REFERENCES + 1];
    static const uint8_t ticks[HAL_MAX_TICKS + 1];
    static const struct {
        const char *what;
        uint32_t references, ticks;
        bool is_valid;
    } cases[] = {
        {"result for 1 reference", 1, 0, false},
        {"result for too many references", HAL_MAX_REFERENCES + 1, 0, false},
        {"result for too many ticks", 2, HAL_MAX_TICKS + 1, false},
        {"result for 2 references", 2, 0, true},
    };

    for (size_t index = 0; index < sizeof cases / sizeof *cases; index++) {
        const struct hal_gray gray = {cases[index].references, zeros_mv, zeros_mv, 1000,
                                      cases[index].ticks,      ticks};

        suite_expect_equal(suite, cases[index].what, hal_set_gray(suite->hal, &gray),
                           cases[index].is_valid);
    }
    suite_expect_equal(suite, "result for a bias", hal_set_bias(suite->hal, &(struct hal_bias){0}),
                       true);
}

static void switch_rail(struct suite *suite, uint32_t rail, bool on, uint32_t other_pins)
{
    const uint32_t deadline_ns = hal_now_ns(suite->hal) + RAIL_TIMEOUT_NS;
    bool is_good = !on;

    suite->steady_pins ^= TCON_PIN_RAIL(rail);
    suite_set_pins(suite, other_pins);
    while (is_good != on && suite_ns_since(suite, deadline_ns) < 0) {
        suite_wait_until(suite, hal_now_ns(suite->hal) + RAIL_POLL_NS);
        is_good = hal_read_inputs(suite->hal) & TCON_INPUT_POWER_GOOD(rail);
    }
    suite_expect_equal(suite, "a rail's power-good, 200 ms after it was switched", is_good, on);
    suite_wait_until(suite, hal_now_ns(suite->hal) + RAIL_SETTLE_NS);
}

static void check_power_up(struct suite *suite)
{
    for (uint32_t rail = 0; rail < TCON_RAIL_COUNT; rail++) {
        suite_expect_equal(suite, "a rail's power-good before it was enabled",
                           (hal_read_inputs(suite->hal) & TCON_INPUT_POWER_GOOD(rail)) != 0, false);
        switch_rail(suite, rail, true, 0);
    }
}

static void check_power_down(struct suite *suite)
{
    const uint32_t discharging = TCON_PIN_GATE_ALL_ON | TCON_PIN_SOURCE_DISCHARGE;

    suite_set_pins(suite, discharging);
    suite_wait_until(suite, hal_now_ns(suite->hal) + DISCHARGE_NS);
    for (uint32_t rail = TCON_RAIL_COUNT; rail-- > 0;) {
        switch_rail(suite, rail, false, rail > 0 ? discharging : 0);
    }
}

/* Raises the pins one by one. LD is left out, since a latch without data is a violation;
 * check_loads covers it. */
static void check_wires(struct suite *suite)
{
    const uint32_t walked =
        (TCON_PIN_RAIL_VDD - 1U - TCON_PIN_SOURCE_LATCH) | ~0U << TCON_SELECT_SHIFT;

    for (uint32_t pin = 1; pin; pin <<= 1) {
        if (pin & walked) {
            const uint32_t start_ns = suite_beats_ahead(suite, 1);

            suite_expect_queued(suite, suite_queue_pins(suite, start_ns, pin));
            suite_expect_pins(suite, "the pin word", start_ns, pin);
        }
    }
}

static struct hal_load make_load(const struct suite *suite, uint32_t index, bool has_signs)
{
    const uint32_t pairs = (suite->board->outputs + 1U) / 2;
    const uint32_t widest = (HAL_CONFORMANCE_MEMORY_BYTES - FURTHEST_FIRST_CODE) / pairs;
    const uint32_t stride = (2 + index) % 9;

    return (struct hal_load){
        .codes = suite->board->memory,
        .even = (uint8_t)(3 * index % FURTHEST_FIRST_CODE),
        .odd = (uint8_t)((1 + 7 * index) % FURTHEST_FIRST_CODE),
        .stride = (uint8_t)(stride < widest ? stride : widest),
        .sign_period = (uint8_t)(has_signs ? 1 + 11 * index % 32 : 1),
        .negative = has_signs ? 0x9e3779b9U * (index + 1) : 0,
    };
}

static void expect_outputs(struct suite *suite, const struct hal_load *load, uint32_t bits)
{
    const struct hal_conformance_board *board = suite->board;

    bits &= ~board->unwired_codes;
    for (uint32_t output = 0; output < board->outputs; output++) {
        const uint32_t code =
            load->codes[(output % 2 ? load->odd : load->even) + output / 2 * load->stride];
        const uint32_t sign =
            load->negative >> output % load->sign_period & 1 ? TCON_BUS_NEGATIVE : 0;

        suite_expect_equal(suite, "an output after its latch",
                           board->read_output(board->context, output) & bits, (code | sign) & bits);
    }
}

/* One line with as many latches as there may be, each far enough from the next to be read back. */
static void check_loads(struct suite *suite, uint32_t bits)
{
    const uint32_t slot_ns = 2 * suite->beat_ns + 2000U * suite->board->outputs;
    struct hal_step steps[2 * HAL_MAX_LOADS];
    struct hal_load loads[HAL_MAX_LOADS];

    for (uint32_t at = 0; at < HAL_CONFORMANCE_MEMORY_BYTES; at++) {
        suite->board->memory[at] = (uint8_t)(at * 167 + at / 256);
    }
    for (uint32_t index = 0; index < HAL_MAX_LOADS; index++) {
        loads[index] = make_load(suite, index, bits & TCON_BUS_NEGATIVE);
        steps[2 * index] =
            (struct hal_step){index * slot_ns, suite->steady_pins | TCON_PIN_SOURCE_LATCH};
        steps[2 * index + 1] = (struct hal_step){index * slot_ns + slot_ns / 4, suite->steady_pins};
    }
    const struct hal_line line = {.start_ns = hal_now_ns(suite->hal) + slot_ns,
                                  .outputs = suite->board->outputs,
                                  .start_clocks = 1,
                                  .step_count = 2 * HAL_MAX_LOADS,
                                  .load_count = HAL_MAX_LOADS,
                                  .steps = steps,
                                  .loads = loads};

    suite_expect_queued(suite, suite_queue(suite, &line));
    for (uint32_t index = 0; index < HAL_MAX_LOADS && suite->board->read_output; index++) {
        suite_wait_until(suite, line.start_ns + index * slot_ns + suite->beat_ns / 2);
        expect_outputs(suite, &loads[index], bits);
    }
}

static void check_loads_taken(struct suite *suite)
{
    check_loads(suite, 0);
}

static void check_codes(struct suite *suite)
{
    check_loads(suite, TCON_BUS_CODE);
}

static void check_signs(struct suite *suite)
{
    check_loads(suite, TCON_BUS_NEGATIVE);
}

const struct rule conformance_panel_rules[] = {
    {"levels-checked", "analog levels are taken, unless a count is out of range", check_levels, 0},
    {"power-up", "each power-good input rises with its rail", check_power_up, 0},
    {"own-wires", "each bit of the pin word moves its own wire", check_wires, NEEDS_PINS},
    {"load-count", "a line may have HAL_MAX_LOADS loads", check_loads_taken, 0},
    {"load-codes", "each latch brings the codes that its load's even, odd and stride pick",
     check_codes, NEEDS_OUTPUTS},
    {"load-signs", "each latch brings the signs that its load's mask and period give", check_signs,
     NEEDS_OUTPUTS},
    {"power-down", "each power-good input falls with its rail", check_power_down, 0},
    {0},
};
