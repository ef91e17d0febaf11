/* The rules for hal_video_configure and hal_video_next. They use whatever signal is connected. */
#include "suite.h"

#define SIGNAL_TIMEOUT_NS 500000000U
#define LINES_CHECKED 200U
#define LINES_KEPT 64U
#define MOST_LINES_WAITING 65536U
#define BUFFERS 5U
#define BUFFER_BYTES 8U /* shorter than a line, to check that the port cuts lines */
#define CANARY 0xa5U

static bool configure(struct suite *suite, uint8_t *buffers)
{
    const struct hal_video video = {buffers != NULL, buffers, BUFFER_BYTES, BUFFERS};
    const bool has_input = hal_video_configure(suite->hal, &video);
    struct hal_video_line line;

    if (!has_input) {
        suite->skipped = "the board has no video input";
        suite_expect_equal(suite, "hal_video_next without an input",
                           hal_video_next(suite->hal, &line), false);
    }
    return has_input;
}

static uint32_t count_waiting(const struct suite *suite)
{
    struct hal_video_line line;
    uint32_t count = 0;

    while (count < MOST_LINES_WAITING && hal_video_next(suite->hal, &line)) {
        count++;
    }
    return count;
}

static bool await_active_line(struct suite *suite, struct hal_video_line *line)
{
    const uint32_t deadline_ns = hal_now_ns(suite->hal) + SIGNAL_TIMEOUT_NS;

    while (suite_ns_since(suite, deadline_ns) < 0) {
        if (!hal_video_next(suite->hal, line)) {
            suite_wait_until(suite, hal_now_ns(suite->hal) + suite->board->tolerance_ns);
        } else if (line->flags & HAL_VIDEO_DE) {
            return true;
        }
    }
    suite->skipped = "no video signal came";
    return false;
}

static void check_order(struct suite *suite)
{
    struct hal_video_line last;
    struct hal_video_line line;

    if (!configure(suite, NULL) || !await_active_line(suite, &last)) {
        return;
    }
    for (uint32_t count = 0; count < LINES_CHECKED && await_active_line(suite, &line); count++) {
        suite_expect_at_most(suite, "ns by which a line's DE was ahead of the clock",
                             -suite_ns_since(suite, line.de_ns), 0);
        suite_expect_at_most(suite, "ns by which a line's DE was before the last one's",
                             (int32_t)(last.de_ns - line.de_ns), -1);
        suite_expect_equal(suite, "HAL_VIDEO_STORED without buffers", line.flags & HAL_VIDEO_STORED,
                           0);
        last = line;
    }
}

/* Checks how many input lines the port keeps. It times a run of active lines, takes none for longer
 * than that, and counts those that are then waiting. */
static void check_backlog(struct suite *suite)
{
    struct hal_video_line line;

    if (!configure(suite, NULL)) {
        return;
    }
    count_waiting(suite);

    const uint32_t first_ns = hal_now_ns(suite->hal);

    for (uint32_t count = 0; count < LINES_KEPT; count++) {
        if (!await_active_line(suite, &line)) {
            return;
        }
    }
    const uint32_t span_ns = (uint32_t)suite_ns_since(suite, first_ns);

    for (uint32_t spans = 0; spans < 3; spans++) {
        suite_wait_until(suite, hal_now_ns(suite->hal) + span_ns);
    }
    const uint32_t kept = count_waiting(suite);

    suite_expect(suite, kept >= LINES_KEPT, "lines kept", (int32_t)kept, LINES_KEPT);
}

/* Lines of idle frames, and those that were under way, need not be stored. */
static void expect_stored_lines(struct suite *suite)
{
    const uint32_t deadline_ns = hal_now_ns(suite->hal) + SIGNAL_TIMEOUT_NS;
    struct hal_video_line line;
    uint32_t stored = 0;

    while (stored < 2 * BUFFERS && await_active_line(suite, &line) &&
           suite_expect(suite, suite_ns_since(suite, deadline_ns) < 0, "lines stored",
                        (int32_t)stored, 2 * BUFFERS)) {
        if (line.flags & HAL_VIDEO_STORED) {
            suite_expect_at_most(suite, "a line's buffer", line.buffer, BUFFERS - 1);
            stored++;
        }
    }
}

static void check_ring(struct suite *suite)
{
    volatile uint8_t *memory = suite->board->memory;

    for (uint32_t at = 0; at < HAL_CONFORMANCE_MEMORY_BYTES; at++) {
        memory[at] = CANARY;
    }
    if (!configure(suite, suite->board->memory)) {
        return;
    }
    expect_stored_lines(suite);
    configure(suite, NULL);
    for (uint32_t at = BUFFERS * BUFFER_BYTES; at < HAL_CONFORMANCE_MEMORY_BYTES; at++) {
        suite_expect_equal(suite, "a byte past the ring", memory[at], CANARY);
    }
}

const struct rule conformance_video_rules[] = {
    {"video-order", "input lines come oldest first, timed by hal_now_ns's clock", check_order, 0},
    {"video-backlog", "at least 64 input lines are kept", check_backlog, 0},
    {"video-ring", "input lines stay inside their ring of buffers", check_ring, 0},
    {0},
};
