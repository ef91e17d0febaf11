/* Plays a capture to the driver ICs, and keeps the violations that the capture is evidence for. */
#include <math.h>

#include "metrics/metrics.h"
#include "replay/replay.h"
#include "replay/stand.h"
#include "support/interrupt.h"

#define LOAD_WIRES (BUS_WIRE(START) | TCON_PIN_SOURCE_LATCH)
#define ROW_WIRES (GATE_WIRES | TCON_PIN_SOURCE_LATCH)
#define START_WIRES (TCON_PIN_GATE_START | TCON_PIN_GATE_CLOCK)
#define POLARITY_WIRES (TCON_PIN_SOURCE_LATCH | TCON_PIN_SOURCE_POLARITY)
#define DISCHARGE_WIRES (TCON_PIN_GATE_ALL_ON | TCON_PIN_SOURCE_DISCHARGE)
#define IDLE_STEP_NS UINT64_C(100000000)
#define NO_ROW (-2)

/* A check runs if all of `wires` were captured, and from when one of `after` has risen: before
 * that, it would judge what happened ahead of the capture. */
static const struct {
    wire_set wires, after;
} evidence[PANEL_VIOLATION_END] = {
    [PANEL_VIOLATION_GATE_CLOCK_SHORT] = {TCON_PIN_GATE_CLOCK, TCON_PIN_GATE_CLOCK},
    [PANEL_VIOLATION_START_WITHOUT_LATCH] = {LOAD_WIRES, 0},
    [PANEL_VIOLATION_LATCH_WITHOUT_DATA] = {LOAD_WIRES, LOAD_WIRES},
    [PANEL_VIOLATION_START_WIDTH] = {BUS_WIRE(START) | BUS_WIRE(CLOCK), 0},
    [PANEL_VIOLATION_DATA_SHORT] = {LOAD_WIRES | BUS_WIRE(CLOCK), 0},
    [PANEL_VIOLATION_GATE_PULSE_SHORT] = {GATE_WIRES, 0},
    [PANEL_VIOLATION_GATE_ON_AT_CLOCK] = {GATE_WIRES, 0},
    [PANEL_VIOLATION_GATES_TOGETHER] = {GATE_WIRES, 0},
    [PANEL_VIOLATION_ROW_WITHOUT_DATA] = {ROW_WIRES, 0},
    [PANEL_VIOLATION_POLARITY_STUCK] = {ROW_WIRES | TCON_PIN_SOURCE_POLARITY, 0},
    [PANEL_VIOLATION_NOT_SCANNED] = {GATE_WIRES, 0},
    [PANEL_VIOLATION_RAIL_ORDER] = {TCON_PIN_RAILS, 0},
    [PANEL_VIOLATION_DRIVEN_UNPOWERED] = {TCON_PIN_RAILS, 0},
    [PANEL_VIOLATION_BACKLIGHT_EARLY] = {GATE_WIRES | TCON_PIN_BACKLIGHT,
                                         TCON_PIN_RAIL_VGH | TCON_PIN_GATE_ALL_ON},
    [PANEL_VIOLATION_CHARGE_LEFT] = {TCON_PIN_RAILS | DISCHARGE_WIRES, 0},
    [PANEL_VIOLATION_BUS_CLOCK_FAST] = {BUS_WIRE(CLOCK), BUS_WIRE(CLOCK)},
    [PANEL_VIOLATION_BUS_CLOCK_WIDTH] = {BUS_WIRE(CLOCK), BUS_WIRE(CLOCK)},
    [PANEL_VIOLATION_BUS_SETUP] = {BUS_WIRE(CLOCK), BUS_WIRE(CLOCK)},
    [PANEL_VIOLATION_BUS_HOLD] = {BUS_WIRE(CLOCK), BUS_WIRE(CLOCK)},
    [PANEL_VIOLATION_LATCH_WIDTH] = {TCON_PIN_SOURCE_LATCH, TCON_PIN_SOURCE_LATCH},
    [PANEL_VIOLATION_POLARITY_SETUP] = {POLARITY_WIRES, TCON_PIN_SOURCE_LATCH},
    [PANEL_VIOLATION_POLARITY_HOLD] = {POLARITY_WIRES, TCON_PIN_SOURCE_LATCH},
    [PANEL_VIOLATION_START_IN_LATCH] = {LOAD_WIRES, 0},
    [PANEL_VIOLATION_AVDD_RANGE] = {START_WIRES, 0},
    [PANEL_VIOLATION_OUTPUT_RANGE] = {START_WIRES, 0},
    [PANEL_VIOLATION_GATE_CLOCK_FAST] = {TCON_PIN_GATE_CLOCK, TCON_PIN_GATE_CLOCK},
    [PANEL_VIOLATION_GATE_CLOCK_WIDTH] = {TCON_PIN_GATE_CLOCK, TCON_PIN_GATE_CLOCK},
    [PANEL_VIOLATION_GATE_START_SETUP] = {START_WIRES, TCON_PIN_GATE_CLOCK},
    [PANEL_VIOLATION_GATE_START_HOLD] = {START_WIRES, TCON_PIN_GATE_CLOCK},
    [PANEL_VIOLATION_GATE_ENABLE_WIDTH] = {TCON_PIN_GATE_ENABLE, TCON_PIN_GATE_ENABLE},
    [PANEL_VIOLATION_GATE_SWING] = {START_WIRES, 0},
};

static const bool is_contention[PANEL_VIOLATION_END] = {false,
#define CONTENTION(name, contention, cause) contention,
                                                        PANEL_VIOLATIONS(CONTENTION)
#undef CONTENTION
};

struct checker {
    const struct capture *capture;
    const struct panel_setup *setup;
    struct panel_results *results;
    struct panel *panel;
    uint32_t held_pins; /* the rails, if they were not captured */
    uint64_t now_ns;
    size_t index;   /* of the edge that is being played */
    wire_set risen; /* before it */
    int32_t frame, row;
    uint32_t start_clocks; /* in a row that have seen STV */
    size_t context_index;
};

static wire_set needed_wires(const struct checker *checker, enum panel_violation violation)
{
    const wire_set selects = select_wires(checker->setup);
    if (violation == PANEL_VIOLATION_POLARITY_STUCK) {
        return evidence[violation].wires | (selects & TCON_PIN_SELECT(0));
    }
    return violation == PANEL_VIOLATION_SELECT_OVERLAP ? selects : evidence[violation].wires;
}

static bool is_evident(const struct checker *checker, enum panel_violation violation)
{
    const wire_set after = evidence[violation].after;
    const bool starts_unpowered =
        violation == PANEL_VIOLATION_BACKLIGHT_EARLY &&
        !((checker->capture->edges->pins | checker->held_pins) & TCON_PIN_RAIL_VGH);
    return checker->index > 0 && capture_has(checker->capture, needed_wires(checker, violation)) &&
           (!after || checker->risen & after || starts_unpowered);
}

/* A time before the trigger is negative, and is kept in two's complement. */
static uint64_t own_time_ns(const struct capture *capture, uint64_t time_ns)
{
    return time_ns + (uint64_t)capture->origin_ns;
}

static void note_violation(void *context, enum panel_violation violation, uint64_t time_ns)
{
    struct checker *checker = context;
    struct panel_results *results = checker->results;
    struct panel_incident *incident = &results->incidents[violation];
    if (!is_evident(checker, violation)) {
        return;
    }
    if (results->violations++ == 0) {
        results->first_violation = violation;
        checker->context_index = checker->index;
    }
    results->contentions += is_contention[violation];
    if (incident->count++ == 0) {
        incident->time_ns = own_time_ns(checker->capture, time_ns - STAND_READY_NS);
        incident->frame = checker->frame;
        incident->row = checker->setup->gate.scans_up && checker->row != NO_ROW
                            ? (int32_t)checker->setup->video.timing.vactive - 1 - checker->row
                            : checker->row;
    }
}

static void follow_scan(struct checker *checker, uint32_t pins)
{
    const struct panel_gate_driver *gate = &checker->setup->gate;
    const bool goes_on =
        checker->row != NO_ROW && checker->row < (int32_t)checker->setup->video.timing.vactive;
    checker->row = goes_on ? checker->row + 1 : NO_ROW;
    checker->start_clocks = pins & TCON_PIN_GATE_START ? checker->start_clocks + 1 : 0;
    if (checker->start_clocks == 1 || checker->start_clocks > gate->start_clocks) {
        checker->row = gate->lacks_dummy_line ? 0 : -1;
        if (++checker->frame == 0 && checker->results->violations == 0) {
            checker->context_index = checker->index;
        }
    }
}

static bool advance(struct checker *checker, uint64_t capture_ns)
{
    const uint64_t until_ns = STAND_READY_NS + capture_ns;
    while (checker->now_ns < until_ns && !interrupt_pending()) {
        checker->now_ns = MIN(until_ns, checker->now_ns + IDLE_STEP_NS);
        panel_advance(checker->panel, checker->now_ns);
    }
    return !interrupt_pending();
}

/* An analyser that is too slow for the bus clock may still see the start pulses. */
static void play_start_pulse(const struct checker *checker)
{
    static const uint32_t buses[] = {TCON_BUS_START | TCON_BUS_CLOCK, TCON_BUS_START,
                                     TCON_BUS_CLOCK, 0};
    const uint32_t pins = checker->capture->edges[checker->index - 1].pins | checker->held_pins;
    for (size_t step = 0; step < G_N_ELEMENTS(buses); step++) {
        panel_drive(checker->panel, checker->now_ns, pins, buses[step]);
    }
}

static void play_edge(struct checker *checker)
{
    const struct capture *capture = checker->capture;
    const wire_set rising = capture_rising(capture, checker->index);
    struct panel_edge edge = capture->edges[checker->index];
    if (checker->index == 0) { /* a clock that is high at first has read these already */
        edge.pins &= ~(uint32_t)(TCON_PIN_GATE_START | TCON_PIN_GATE_DIP);
        edge.bus &= ~(uint64_t)TCON_BUS_START;
    }
    if (!capture_has(capture, BUS_WIRE(CLOCK))) {
        edge.bus = 0;
        if (rising & BUS_WIRE(START)) {
            play_start_pulse(checker);
        }
    }
    if (rising & TCON_PIN_GATE_CLOCK) {
        follow_scan(checker, edge.pins);
    }
    panel_drive(checker->panel, checker->now_ns, edge.pins | checker->held_pins, edge.bus);
    checker->risen |= rising;
}

static bool changes_pins(const struct capture *capture, size_t index)
{
    return index == 0 || capture->edges[index].pins != capture->edges[index - 1].pins;
}

static void keep_context(const struct capture *capture, size_t index, struct panel_results *results)
{
    index = MIN(index, capture->count - 1);
    for (unsigned before = 0; index > 0 && before < PANEL_CONTEXT_EDGES / 2;) {
        before += changes_pins(capture, --index);
    }
    results->context_count = 0;
    for (; index < capture->count && results->context_count < PANEL_CONTEXT_EDGES; index++) {
        if (changes_pins(capture, index)) {
            struct panel_edge *edge = &results->context[results->context_count++];
            *edge = capture->edges[index];
            edge->time_ns = own_time_ns(capture, edge->time_ns);
        }
    }
}

/* A check of a limit that the scenario does not set is not missed. */
static bool is_asked_for(const struct panel_setup *setup, enum panel_violation violation)
{
    const struct panel_source_bus *bus = &setup->driver.bus;
    const struct panel_gate_driver *gate = &setup->gate;
    const double limits[PANEL_VIOLATION_END] = {
        [PANEL_VIOLATION_BUS_CLOCK_FAST] = bus->clock.max_hz,
        [PANEL_VIOLATION_BUS_CLOCK_WIDTH] = bus->clock.min_width_s,
        [PANEL_VIOLATION_BUS_SETUP] = bus->clock.setup_s,
        [PANEL_VIOLATION_BUS_HOLD] = bus->clock.hold_s,
        [PANEL_VIOLATION_LATCH_WIDTH] = bus->latch.min_width_s,
        [PANEL_VIOLATION_POLARITY_SETUP] = bus->latch.setup_s,
        [PANEL_VIOLATION_POLARITY_HOLD] = bus->latch.hold_s,
        [PANEL_VIOLATION_START_IN_LATCH] = bus->forbids_start_in_latch,
        [PANEL_VIOLATION_AVDD_RANGE] = setup->driver.min_avdd_v + setup->driver.max_avdd_v,
        [PANEL_VIOLATION_OUTPUT_RANGE] = setup->driver.output_margin_v + setup->driver.max_avdd_v,
        [PANEL_VIOLATION_GATE_CLOCK_FAST] = gate->clock.max_hz,
        [PANEL_VIOLATION_GATE_CLOCK_WIDTH] = gate->clock.min_width_s,
        [PANEL_VIOLATION_GATE_START_SETUP] = gate->clock.setup_s,
        [PANEL_VIOLATION_GATE_START_HOLD] = gate->clock.hold_s,
        [PANEL_VIOLATION_GATE_ENABLE_WIDTH] = gate->enable.min_width_s,
        [PANEL_VIOLATION_GATE_SWING] = gate->max_swing_v,
    };
    return violation < PANEL_VIOLATION_BUS_CLOCK_FAST || violation > PANEL_VIOLATION_GATE_SWING ||
           limits[violation] > 0;
}

static void tell_what_is_unchecked(const struct checker *checker)
{
    g_autoptr(GString) checks = g_string_new(NULL);
    wire_set lacking = 0;
    for (unsigned cause = PANEL_NO_VIOLATION + 1; cause < PANEL_VIOLATION_END; cause++) {
        const wire_set wires = needed_wires(checker, cause) & ~checker->capture->known;
        if (wires && is_asked_for(checker->setup, cause)) {
            g_autofree char *name = metrics_violation_name(cause);
            g_string_append_printf(checks, "%s%s", lacking ? ", " : "", name);
            lacking |= wires;
        }
    }
    if (lacking) {
        g_autofree char *wires = pin_map_list_wires(lacking);
        notice("without %s, these are not checked: %s", wires, checks->str);
    }
}

static void play(struct checker *checker)
{
    const struct capture *capture = checker->capture;
    for (; checker->index < capture->count &&
           advance(checker, capture->edges[checker->index].time_ns);
         checker->index++) {
        play_edge(checker);
    }
    if (!checker->held_pins) { /* otherwise the silence at the end may be a panel that is off */
        advance(checker, capture->end_ns);
    }
}

bool replay_check(struct job *job, const struct capture *capture, GError **error)
{
    g_autofree struct panel_setup *setup = g_memdup2(&job->contents->setup, sizeof *setup);
    struct panel_results *results = &job->results;
    struct checker checker = {.capture = capture,
                              .setup = setup,
                              .results = results,
                              .held_pins =
                                  capture_has(capture, TCON_PIN_RAILS) ? 0 : TCON_PIN_RAILS,
                              .frame = -1,
                              .row = NO_ROW};
    const struct panel_host host = {.context = &checker, .violation = note_violation};
    setup->run.endless = true;
    setup->video.picture_count = 0;
    checker.panel =
        stand_create(setup, &job->scenario->config, &host, NULL,
                     (capture->edges->pins | checker.held_pins) & TCON_PIN_RAILS, error);
    if (!checker.panel) {
        return false;
    }
    results->violations = results->contentions = results->first_violation = 0;
    memset(results->incidents, 0, sizeof results->incidents);
    results->final_pins = capture->edges[capture->count - 1].pins;
    results->figures.flash_luminance = results->figures.residual_max_mv = NAN;
    play(&checker);
    panel_destroy(checker.panel);
    keep_context(capture, checker.context_index, results);
    tell_what_is_unchecked(&checker);
    return interrupt_check(error);
}
