/* What the rules share. */
#ifndef HAL_CONFORMANCE_SUITE_H
#define HAL_CONFORMANCE_SUITE_H

#include <stddef.h>

#include <tconsim/hal_conformance.h>

/* The pins that the rules toggle. The drivers read them only at CPV or LD, so they can change
 * freely. */
#define MARK_A ((uint32_t)TCON_PIN_SOURCE_POLARITY)
#define MARK_B ((uint32_t)TCON_PIN_GATE_START)

struct suite {
    struct hal *hal;
    const struct hal_conformance_board *board;
    uint32_t beat_ns;     /* time between test steps; much longer than the tolerance */
    uint32_t steady_pins; /* the rails that are on; added to every step */
    uint32_t busy_ns;     /* until then, something that was queued may still run */
    /* Of the rule that is running. */
    const char *skipped;
    const char *failure;
    int32_t got, expected;
};

enum need {
    NEEDS_PINS = 1,
    NEEDS_MICROSECONDS = 2,
    NEEDS_OUTPUTS = 4,
};

struct rule {
    const char *name; /* NULL ends a list */
    const char *text;
    void (*check)(struct suite *suite);
    unsigned needs;
};

extern const struct rule conformance_clock_rules[], conformance_queue_rules[],
    conformance_panel_rules[], conformance_video_rules[];

/* These record the running rule's first failure, and return false once it has failed. */
bool suite_expect(struct suite *suite, bool holds, const char *what, int32_t got, int32_t expected);

static inline bool suite_expect_equal(struct suite *suite, const char *what, uint32_t got,
                                      uint32_t expected)
{
    return suite_expect(suite, got == expected, what, (int32_t)got, (int32_t)expected);
}

static inline bool suite_expect_at_most(struct suite *suite, const char *what, int32_t got,
                                        int32_t most)
{
    return suite_expect(suite, got <= most, what, got, most);
}

static inline int32_t suite_ns_since(const struct suite *suite, uint32_t time_ns)
{
    return (int32_t)(hal_now_ns(suite->hal) - time_ns);
}

static inline uint32_t suite_beats_ahead(const struct suite *suite, uint32_t beats)
{
    return hal_now_ns(suite->hal) + beats * suite->beat_ns;
}

/* Waits even if hal_sleep_until returns too soon, so that one flaw fails one rule. */
void suite_wait_until(const struct suite *suite, uint32_t time_ns);

/* Reads the pins back, without the unwired ones and steady_pins. */
uint32_t suite_read_pins(const struct suite *suite);

/* Looks at the pins in the middle of the beat that starts at `time_ns`. */
bool suite_expect_pins(struct suite *suite, const char *what, uint32_t time_ns, uint32_t pins);

enum hal_queue_result suite_queue(struct suite *suite, const struct hal_line *line);

/* Queues a line of one step. */
enum hal_queue_result suite_queue_pins(struct suite *suite, uint32_t start_ns, uint32_t pins);

bool suite_expect_queued(struct suite *suite, enum hal_queue_result result);

/* Returns when the pins have had time to change. */
void suite_set_pins(struct suite *suite, uint32_t pins);

#endif
