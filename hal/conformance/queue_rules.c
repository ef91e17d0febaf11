/* The rules for hal_queue_line. They use only pins that change nothing on a panel. */
#include "suite.h"

#define MOST_LINES_TRIED 512U

/* A pin word that identifies a step. It differs from the one before it, and is never 0. */
static uint32_t mark(uint32_t index)
{
    static const uint32_t marks[] = {MARK_A, MARK_B, MARK_A | MARK_B};

    return marks[index % 3];
}

/* A line that starts two beats from now, and has a new mark in each beat. */
static struct hal_line marked_line(const struct suite *suite, struct hal_step *steps,
                                   uint32_t count)
{
    for (uint32_t index = 0; index < count; index++) {
        steps[index] = (struct hal_step){index * suite->beat_ns, mark(index)};
    }
    return (struct hal_line){
        .start_ns = suite_beats_ahead(suite, 2), .step_count = count, .steps = steps};
}

static void expect_marks(struct suite *suite, const char *what, uint32_t start_ns, uint32_t count)
{
    for (uint32_t index = 0; index < count; index++) {
        suite_expect_pins(suite, what, start_ns + index * suite->beat_ns, mark(index));
    }
}

static void check_returns_at_once(struct suite *suite)
{
    const uint32_t before_ns = hal_now_ns(suite->hal);

    suite_expect_queued(suite, suite_queue_pins(suite, before_ns + 4 * suite->beat_ns, MARK_A));
    suite_expect_at_most(suite, "ns that the call took", suite_ns_since(suite, before_ns),
                         (int32_t)suite->board->tolerance_ns);
}

/* Checks the time of a pin change. It polls, and so also checks that lines run while the caller is
 * not asleep. */
static void expect_edge(struct suite *suite, uint32_t due_ns, uint32_t pins)
{
    const int32_t tolerance_ns = (int32_t)suite->board->tolerance_ns;
    int32_t unmoved_ns = suite_ns_since(suite, due_ns);

    for (;;) {
        const int32_t before_ns = suite_ns_since(suite, due_ns);

        if (suite_read_pins(suite) == (pins & ~suite->board->unwired_pins) ||
            unmoved_ns > (int32_t)suite->beat_ns) {
            break;
        }
        unmoved_ns = before_ns;
    }
    suite_expect_at_most(suite, "ns that a step came early", -suite_ns_since(suite, due_ns), 0);
    suite_expect_at_most(suite, "ns that a step came late", unmoved_ns, tolerance_ns);
}

static void check_step_times(struct suite *suite)
{
    struct hal_step steps[3];
    const struct hal_line line = marked_line(suite, steps, 3);

    suite_expect_queued(suite, suite_queue(suite, &line));
    for (uint32_t index = 0; index < line.step_count; index++) {
        expect_edge(suite, line.start_ns + steps[index].offset_ns, steps[index].pins);
    }
}

static void check_longest_line(struct suite *suite)
{
    struct hal_step steps[HAL_MAX_STEPS];
    const struct hal_line line = marked_line(suite, steps, HAL_MAX_STEPS);

    suite_expect_queued(suite, suite_queue(suite, &line));
    expect_marks(suite, "pins of a step", line.start_ns, HAL_MAX_STEPS);
}

static void check_hold(struct suite *suite)
{
    suite_set_pins(suite, MARK_A);
    suite_expect_pins(suite, "pins after the line", suite_beats_ahead(suite, 16), MARK_A);
}

static void check_copied(struct suite *suite)
{
    struct hal_step steps[3];
    const struct hal_line line = marked_line(suite, steps, 3);

    suite_expect_queued(suite, suite_queue(suite, &line));
    for (volatile struct hal_step *step = steps; step < steps + line.step_count; step++) {
        step->pins = 0;
    }
    expect_marks(suite, "pins of a step that the caller then overwrote", line.start_ns, 3);
}

static void expect_no_move(struct suite *suite)
{
    if (suite->board->read_pins) {
        suite_expect_pins(suite, "pins after a refused line", suite_beats_ahead(suite, 4), 0);
    }
}

static void check_late(struct suite *suite)
{
    const uint32_t start_ns = hal_now_ns(suite->hal) - suite->beat_ns;

    suite_expect_equal(suite, "result", suite_queue_pins(suite, start_ns, MARK_A), HAL_LATE);
    expect_no_move(suite);
}

static void expect_invalid(struct suite *suite, const char *what, struct hal_line line)
{
    line.start_ns = suite_beats_ahead(suite, 2);
    suite_expect_equal(suite, what, hal_queue_line(suite->hal, &line), HAL_INVALID);
}

static void check_invalid(struct suite *suite)
{
    static const struct hal_step steps[HAL_MAX_STEPS + 1] = {{0, MARK_A}};
    static const struct hal_step falling[] = {{2, MARK_A}, {1, MARK_A}};
    struct hal_load loads[HAL_MAX_LOADS + 1];
    struct hal_line loaded = {.step_count = 1, .steps = steps, .loads = loads};

    for (uint32_t index = 0; index <= HAL_MAX_LOADS; index++) {
        loads[index] = (struct hal_load){.codes = suite->board->memory, .sign_period = 1};
    }
    expect_invalid(suite, "result for no steps", (struct hal_line){.steps = steps});
    expect_invalid(suite, "result for too many steps",
                   (struct hal_line){.step_count = HAL_MAX_STEPS + 1, .steps = steps});
    expect_invalid(suite, "result for offsets that fall",
                   (struct hal_line){.step_count = 2, .steps = falling});
    loaded.load_count = HAL_MAX_LOADS + 1;
    expect_invalid(suite, "result for too many loads", loaded);
    loaded.load_count = 1;
    loads[0].sign_period = 0;
    expect_invalid(suite, "result for a sign period of 0", loaded);
    loads[0].sign_period = 33;
    expect_invalid(suite, "result for a sign period of 33", loaded);
    expect_no_move(suite);
}

/* Queues a line for each beat until the port refuses one, and returns how many it took. */
static uint32_t fill_queue(struct suite *suite, uint32_t start_ns, uint32_t most_lines)
{
    for (uint32_t count = 0; count < most_lines; count++) {
        const enum hal_queue_result result =
            suite_queue_pins(suite, start_ns + count * suite->beat_ns, mark(count));

        if (result != HAL_QUEUED) {
            suite_expect_equal(suite, "result when the queue is full", result, HAL_FULL);
            return count;
        }
    }
    return most_lines;
}

static uint32_t after_queueing(const struct suite *suite, uint32_t lines)
{
    return suite_beats_ahead(suite, 2) + lines * suite->board->tolerance_ns;
}

static void check_depth(struct suite *suite)
{
    const uint32_t start_ns = after_queueing(suite, HAL_MIN_QUEUE_LINES);

    suite_expect_equal(suite, "lines taken", fill_queue(suite, start_ns, HAL_MIN_QUEUE_LINES),
                       HAL_MIN_QUEUE_LINES);
}

static void check_order(struct suite *suite)
{
    const uint32_t lines = MOST_LINES_TRIED / (suite->beat_ns > 1000000 ? 4 : 1); /* under 2 s */
    const uint32_t start_ns = after_queueing(suite, lines);

    expect_marks(suite, "pins of a line that was taken", start_ns,
                 fill_queue(suite, start_ns, lines));
}

static void check_cut(struct suite *suite)
{
    const uint32_t beat_ns = suite->beat_ns;
    const struct hal_step steps[] = {{0, MARK_A}, {3 * beat_ns, MARK_A | MARK_B}};
    const struct hal_line line = {
        .start_ns = suite_beats_ahead(suite, 2), .step_count = 2, .steps = steps};

    suite_expect_queued(suite, suite_queue(suite, &line));
    suite_expect_queued(suite, suite_queue_pins(suite, line.start_ns + beat_ns, MARK_B));
    suite_expect_pins(suite, "pins of the first line", line.start_ns, MARK_A);
    suite_expect_pins(suite, "pins of the early line", line.start_ns + beat_ns, MARK_B);
    suite_expect_pins(suite, "pins when the cut step was due", line.start_ns + 3 * beat_ns, MARK_B);
}

const struct rule conformance_queue_rules[] = {
    {"queue-no-wait", "hal_queue_line does not wait for the line", check_returns_at_once, 0},
    {"step-times", "each step comes at its start plus its offset, while the caller works",
     check_step_times, NEEDS_PINS},
    {"step-count", "a line may have HAL_MAX_STEPS steps", check_longest_line, NEEDS_PINS},
    {"pins-hold", "pins keep the last step's levels", check_hold, NEEDS_PINS},
    {"steps-copied", "steps are copied before the call returns", check_copied, NEEDS_PINS},
    {"late-refused", "a line whose start has passed is HAL_LATE and moves no pin", check_late, 0},
    {"invalid-refused", "a malformed line is HAL_INVALID and moves no pin", check_invalid, 0},
    {"queue-depth", "the queue takes HAL_MIN_QUEUE_LINES lines", check_depth, 0},
    {"queue-order", "every line that is taken runs in its turn; one too many is HAL_FULL",
     check_order, NEEDS_PINS},
    {"early-cuts", "a line that starts early cuts the one before it short", check_cut, NEEDS_PINS},
    {0},
};
