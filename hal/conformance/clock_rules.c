/* The rules for hal_now_ns and hal_sleep_until. */
#include "suite.h"

#define CLOCK_READS 1000U
#define RATE_SPAN_NS 100000000U
#define RATE_ERROR_US 2000 /* 2 %, which an RC oscillator can keep */
#define LONG_SLEEP_NS 0x40000000U

static void check_forwards(struct suite *suite)
{
    uint32_t last_ns = hal_now_ns(suite->hal);

    for (uint32_t read = 0; read < CLOCK_READS; read++) {
        const uint32_t now_ns = hal_now_ns(suite->hal);

        suite_expect_at_most(suite, "ns that the clock went back", (int32_t)(last_ns - now_ns), 0);
        last_ns = now_ns;
    }
}

static void check_rate(struct suite *suite)
{
    const struct hal_conformance_board *board = suite->board;
    const uint32_t first_ns = hal_now_ns(suite->hal);
    const uint32_t first_us = board->read_microseconds(board->context);

    suite_wait_until(suite, first_ns + RATE_SPAN_NS);

    const int32_t counted_us = suite_ns_since(suite, first_ns) / 1000;
    const int32_t true_us = (int32_t)(board->read_microseconds(board->context) - first_us);

    suite_expect(suite,
                 counted_us - true_us <= RATE_ERROR_US && true_us - counted_us <= RATE_ERROR_US,
                 "us that the clock counted", counted_us, true_us);
}

static void expect_sleep(struct suite *suite, uint32_t until_ns)
{
    hal_sleep_until(suite->hal, until_ns);

    const int32_t late_ns = suite_ns_since(suite, until_ns);

    suite_expect_at_most(suite, "ns that it returned early", -late_ns, 0);
    suite_expect_at_most(suite, "ns that it returned late", late_ns,
                         (int32_t)suite->board->tolerance_ns);
}

static void check_sleep(struct suite *suite)
{
    for (uint32_t length_ns = 1; length_ns < 64 * suite->beat_ns; length_ns *= 3) {
        expect_sleep(suite, hal_now_ns(suite->hal) + length_ns);
    }
}

static void check_past_sleep(struct suite *suite)
{
    const uint32_t ages_ns[] = {0, suite->beat_ns, LONG_SLEEP_NS};

    for (size_t index = 0; index < sizeof ages_ns / sizeof *ages_ns; index++) {
        const uint32_t before_ns = hal_now_ns(suite->hal);

        hal_sleep_until(suite->hal, before_ns - ages_ns[index]);
        suite_expect_at_most(suite, "ns that the call took", suite_ns_since(suite, before_ns),
                             (int32_t)suite->board->tolerance_ns);
    }
}

static void sleep_until_near_wrap(struct suite *suite, uint32_t near_ns)
{
    for (uint32_t sleeps = 0; sleeps < 4 && near_ns - hal_now_ns(suite->hal) > LONG_SLEEP_NS;
         sleeps++) {
        suite_wait_until(suite, hal_now_ns(suite->hal) + LONG_SLEEP_NS);
    }
    suite_wait_until(suite, near_ns);
    suite->busy_ns = near_ns;
}

static void check_wrap(struct suite *suite)
{
    const uint32_t beat_ns = suite->beat_ns;

    sleep_until_near_wrap(suite, 0U - 4 * beat_ns);
    suite_expect_queued(suite, suite_queue_pins(suite, 0U - beat_ns, MARK_A));
    suite_expect_queued(suite, suite_queue_pins(suite, 2 * beat_ns, MARK_B));
    expect_sleep(suite, beat_ns / 2);
    if (suite->board->read_pins) {
        suite_expect_pins(suite, "pins of a line before the wrap", beat_ns, MARK_A);
        suite_expect_pins(suite, "pins of a line after the wrap", 2 * beat_ns, MARK_B);
    }
}

const struct rule conformance_clock_rules[] = {
    {"clock-forwards", "hal_now_ns never runs backwards", check_forwards, 0},
    {"clock-rate", "hal_now_ns counts nanoseconds", check_rate, NEEDS_MICROSECONDS},
    {"sleep-on-time", "hal_sleep_until returns at its time", check_sleep, 0},
    {"sleep-past", "hal_sleep_until returns at once for a time that has passed", check_past_sleep,
     0},
    {"clock-wrap", "sleeps and lines keep their times when the clock wraps", check_wrap, 0},
    {0},
};
