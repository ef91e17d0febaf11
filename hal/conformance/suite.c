#include "suite.h"

bool suite_expect(struct suite *suite, bool holds, const char *what, int32_t got, int32_t expected)
{
    if (!holds && !suite->failure) {
        suite->failure = what;
        suite->got = got;
        suite->expected = expected;
    }
    return !suite->failure;
}

void suite_wait_until(const struct suite *suite, uint32_t time_ns)
{
    while (suite_ns_since(suite, time_ns) < 0) {
        hal_sleep_until(suite->hal, time_ns);
    }
}

uint32_t suite_read_pins(const struct suite *suite)
{
    const struct hal_conformance_board *board = suite->board;

    return (board->read_pins(board->context) ^ suite->steady_pins) & ~board->unwired_pins;
}

bool suite_expect_pins(struct suite *suite, const char *what, uint32_t time_ns, uint32_t pins)
{
    suite_wait_until(suite, time_ns + suite->beat_ns / 2);
    return suite_expect_equal(suite, what, suite_read_pins(suite),
                              pins & ~suite->board->unwired_pins);
}

enum hal_queue_result suite_queue(struct suite *suite, const struct hal_line *line)
{
    const uint32_t end_ns = line->start_ns + line->steps[line->step_count - 1].offset_ns;

    if ((int32_t)(end_ns - suite->busy_ns) > 0) {
        suite->busy_ns = end_ns;
    }
    return hal_queue_line(suite->hal, line);
}

enum hal_queue_result suite_queue_pins(struct suite *suite, uint32_t start_ns, uint32_t pins)
{
    const struct hal_step step = {0, suite->steady_pins | pins};

    return suite_queue(suite,
                       &(struct hal_line){.start_ns = start_ns, .step_count = 1, .steps = &step});
}

bool suite_expect_queued(struct suite *suite, enum hal_queue_result result)
{
    return suite_expect_equal(suite, "result for a valid line in good time", result, HAL_QUEUED);
}

void suite_set_pins(struct suite *suite, uint32_t pins)
{
    const uint32_t start_ns = suite_beats_ahead(suite, 1);

    suite_expect_queued(suite, suite_queue_pins(suite, start_ns, pins));
    suite_wait_until(suite, start_ns + suite->beat_ns / 2);
}
