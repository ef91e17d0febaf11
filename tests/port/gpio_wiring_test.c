/* The GPIO port on pin tables that tcon-board, which is wired straight, cannot offer. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

#include "wired_board.h"

static struct wired_board *start(struct wired_board *board)
{
    assert_null(hal_gpio_init(&board->hal, &board->description));
    board->interrupts_enabled = true;
    return board;
}

static void conforms_however_it_is_wired(void **state)
{
    (void)state;
    for (unsigned seed = 0; seed < 16; seed++) {
        struct wired_board *board = start(wired_board_create(seed, 1 + seed / 2 % 4));
        const struct hal_conformance_board probes = wired_board_for_conformance(board);

        if (hal_conformance_run(&board->hal, &probes) > 0) {
            fail_msg("seed %u:\n%s", seed, board->log);
        }
        assert_null(strstr(board->log, "SKIP the board gives no"));
    }
}

static void conforms_without_probes_or_power_good_wires(void **state)
{
    struct wired_board *board = wired_board_create(1, 1);
    struct hal_conformance_board probes = wired_board_for_conformance(board);

    (void)state;
    memset(&board->description.pins[HAL_GPIO_POWER_GOOD0], 0,
           TCON_RAIL_COUNT * sizeof(struct hal_gpio_pin));
    probes.read_pins = probes.read_microseconds = NULL;
    probes.read_output = NULL;
    assert_int_equal(hal_conformance_run(&start(board)->hal, &probes), 0);
    assert_non_null(strstr(board->log, "SKIP the board gives no read_pins"));
}

static void the_suite_sees_a_wrong_sense_in_the_table(void **state)
{
    struct wired_board *board = wired_board_create(2, 2);
    struct hal_gpio_board wrong = board->description;
    const struct hal_conformance_board probes = wired_board_for_conformance(board);

    (void)state;
    wrong.pins[HAL_GPIO_BUS_CODE0 + 5].active_low ^= true;
    assert_null(hal_gpio_init(&board->hal, &wrong));
    board->interrupts_enabled = true;
    assert_int_equal(hal_conformance_run(&board->hal, &probes), 1);
    assert_non_null(strstr(board->log, "not ok 20 - load-codes"));
}

static void starting_makes_no_wire_active(void **state)
{
    const struct wired_board *board = start(wired_board_create(3, 3));

    (void)state;
    assert_int_equal(board->ever_active, 0);
    assert_int_equal(board->wires, 0);
}

static void refuses_a_line_whose_codes_cannot_be_in_time(void **state)
{
    static const uint8_t code = 0;
    const struct hal_step steps[] = {{0, TCON_PIN_SOURCE_LATCH}, {100, 0}};
    struct hal *hal = &start(wired_board_create(0, 1))->hal;
    struct hal_line line = {.start_ns = hal_now_ns(hal) + 100000,
                            .outputs = 1000, /* three writes of 10 ns each: 30 us */
                            .start_clocks = 1,
                            .step_count = 2,
                            .load_count = 1,
                            .steps = steps,
                            .loads = &(struct hal_load){.codes = &code, .sign_period = 1}};

    (void)state;
    assert_int_equal(hal_queue_line(hal, &line), HAL_QUEUED);
    line.start_ns += 25000;
    assert_int_equal(hal_queue_line(hal, &line), HAL_LATE);
    line.start_ns += 10000;
    assert_int_equal(hal_queue_line(hal, &line), HAL_QUEUED);
}

static void expect_flaw(struct wired_board *board, const char *flaw)
{
    const char *found = hal_gpio_init(&board->hal, &board->description);

    assert_true(found && strstr(found, flaw));
}

static void names_the_flaw_in_a_table(void **state)
{
    struct wired_board *board = wired_board_create(0, 5);
    struct hal_gpio_pin *pins = board->description.pins;

    (void)state;
    expect_flaw(board, "too many banks");
    pins[HAL_GPIO_GATE_CLOCK] = pins[HAL_GPIO_GATE_START];
    expect_flaw(board, "two wires");
    pins[HAL_GPIO_SOURCE_LATCH].bit = 32;
    expect_flaw(board, "bit lies outside");
    pins[HAL_GPIO_BUS_CLOCK].bank = NULL;
    expect_flaw(board, "bus clock");
    board->description.set_alarm = NULL;
    expect_flaw(board, "callbacks");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(conforms_however_it_is_wired),
        cmocka_unit_test(conforms_without_probes_or_power_good_wires),
        cmocka_unit_test(the_suite_sees_a_wrong_sense_in_the_table),
        cmocka_unit_test(starting_makes_no_wire_active),
        cmocka_unit_test(refuses_a_line_whose_codes_cannot_be_in_time),
        cmocka_unit_test(names_the_flaw_in_a_table),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
