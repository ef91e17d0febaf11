/* Runs the rules and prints TAP. */
#include "suite.h"

#define TOLERANCES_IN_BEAT 8U
#define LEAST_TOLERANCE_NS 1000U
#define MOST_TOLERANCE_NS 1000000U
#define MOST_CLOCK_READS 1000000U

static const struct rule *const lists[] = {conformance_clock_rules, conformance_queue_rules,
                                           conformance_panel_rules, conformance_video_rules, NULL};

static void print_number(struct hal *hal, const char *before, int32_t number, const char *after)
{
    char text[sizeof "-2147483648"] = {0};
    char *first = text + sizeof text - 1;
    uint32_t rest = number < 0 ? 0U - (uint32_t)number : (uint32_t)number;

    do {
        *--first = (char)('0' + rest % 10);
    } while ((rest /= 10) > 0);
    if (number < 0) {
        *--first = '-';
    }
    hal_log(hal, before);
    hal_log(hal, first);
    hal_log(hal, after);
}

static void print_result(const struct suite *suite, const struct rule *rule, int32_t number)
{
    struct hal *hal = suite->hal;

    print_number(hal, suite->failure ? "not ok " : "ok ", number, " - ");
    hal_log(hal, rule->name);
    hal_log(hal, ": ");
    hal_log(hal, rule->text);
    if (suite->failure) {
        hal_log(hal, "\n# ");
        hal_log(hal, suite->failure);
        print_number(hal, ": got ", suite->got, "");
        print_number(hal, ", against ", suite->expected, "");
    } else if (suite->skipped) {
        hal_log(hal, " # SKIP ");
        hal_log(hal, suite->skipped);
    }
    hal_log(hal, "\n");
}

static const char *find_lack(const struct hal_conformance_board *board, unsigned needs)
{
    if (needs & NEEDS_PINS && !board->read_pins) {
        return "the board gives no read_pins";
    }
    if (needs & NEEDS_MICROSECONDS && !board->read_microseconds) {
        return "the board gives no read_microseconds";
    }
    return needs & NEEDS_OUTPUTS && !board->read_output ? "the board gives no read_output" : NULL;
}

/* Each rule starts with an empty queue and no pin high but the rails, whatever the last left. */
static void run_rule(struct suite *suite, const struct rule *rule)
{
    suite->busy_ns = hal_now_ns(suite->hal);
    suite_set_pins(suite, 0);
    suite->failure = NULL;
    suite->skipped = find_lack(suite->board, rule->needs);
    if (!suite->skipped) {
        rule->check(suite);
    }
    suite_wait_until(suite, suite->busy_ns + suite->beat_ns);
}

/* This is checked first, since every wait in the suite would be endless if the clock stood
 * still. */
static bool clock_runs(struct hal *hal)
{
    const uint32_t first_ns = hal_now_ns(hal);

    for (uint32_t read = 0; read < MOST_CLOCK_READS; read++) {
        if (hal_now_ns(hal) != first_ns) {
            return true;
        }
    }
    return false;
}

static const char *find_obstacle(struct hal *hal, const struct hal_conformance_board *board)
{
    if (!board->memory || board->outputs == 0 || board->tolerance_ns < LEAST_TOLERANCE_NS ||
        board->tolerance_ns > MOST_TOLERANCE_NS) {
        return "Bail out! the board needs memory, outputs, and a tolerance of 1 us to 1 ms\n";
    }
    return clock_runs(hal) ? NULL : "Bail out! clock-runs: hal_now_ns stands still\n";
}

static int32_t count_rules(void)
{
    int32_t count = 0;

    for (const struct rule *const *list = lists; *list; list++) {
        for (const struct rule *rule = *list; rule->name; rule++) {
            count++;
        }
    }
    return count;
}

uint32_t hal_conformance_run(struct hal *hal, const struct hal_conformance_board *board)
{
    struct suite suite = {
        .hal = hal, .board = board, .beat_ns = TOLERANCES_IN_BEAT * board->tolerance_ns};
    const char *obstacle = find_obstacle(hal, board);
    uint32_t failures = 0;
    int32_t number = 0;

    print_number(hal, "TAP version 13\n1..", count_rules(), "\n");
    if (obstacle) {
        hal_log(hal, obstacle);
        return 1;
    }
    for (const struct rule *const *list = lists; *list; list++) {
        for (const struct rule *rule = *list; rule->name; rule++) {
            run_rule(&suite, rule);
            print_result(&suite, rule, ++number);
            failures += suite.failure != NULL;
        }
    }
    return failures;
}
