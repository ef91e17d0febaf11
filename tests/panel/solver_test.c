/* The solver against closed forms, on one row of pixels. The test drives the pins itself, so
 * neither the firmware nor the scenario reader has a part in the answer. */
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include <tconsim/panel.h>
#include <tconsim/pins.h>
#include <tconsim/registers.h>

#define FRAMES 20U
#define OUTPUTS 3U
#define LINE_NS 20000U
#define FRAME_NS 2000000U
#define GATE_NS 10000U
#define HOLD_NS (FRAME_NS - GATE_NS)
#define MID_MV 5000U
#define GRAY_MV 2000U
#define GRAY_V (GRAY_MV / 1000.0)
#define PIXEL_F 600e-15
#define GATE_SWING_V 22.0

/* A fifth of the 5 mV by which a healthy circuit may differ from ngspice. */
#define TOLERANCE_V 0.001

struct bench {
    struct panel *panel;
    uint64_t now_ns;
};

/* Lines and transistors that settle at once, and no parasitics. */
static struct panel_setup ideal_setup(void)
{
    return (struct panel_setup){
        .run = {.frames = FRAMES, .threads = 1},
        .video = {.timing = {1e6, 1, 1, 1, 17, 1, 1, 1, 97}, .source = PANEL_SOURCE_RGB888},
        .circuit = {.model = PANEL_MODEL_LINEAR,
                    .clc_f = PIXEL_F / 2,
                    .cst_f = PIXEL_F / 2,
                    .r_on_ohm = 100e3,
                    .r_off_ohm = 1e15,
                    .line_r_ohm = 10,
                    .line_c_f = 30e-12,
                    .demux = 1,
                    .v_mid_v = MID_MV / 1000.0,
                    .v_gate_on_v = GATE_SWING_V - 5,
                    .v_gate_off_v = -5},
        .crystal = {.contrast = 1000},
        .driver = {.bits = 8, .reference_count = 2},
        .gate = {.lacks_dummy_line = 1},
        .meter = {.target = {2.2}, .measure_frames = 2},
        .recording = {.probe_count = 1, .probes = {{PANEL_PROBE_PIXEL, 0, 1}}},
    };
}

/* Sets the wires, with the power and the light on, and leaves them so for a while. */
static void hold(struct bench *bench, uint32_t pins, uint64_t bus, uint64_t duration_ns)
{
    panel_drive(bench->panel, bench->now_ns, pins | TCON_PIN_RAILS | TCON_PIN_BACKLIGHT, bus);
    bench->now_ns += duration_ns;
}

static void power_up(struct bench *bench)
{
    panel_write(bench->panel, 0, TCON_REG_VCOM_MV, MID_MV);
    for (uint32_t offset = 0; offset <= 4; offset += 4) {
        panel_write(bench->panel, 0, TCON_REG_REFERENCE_POSITIVE_MV + offset, GRAY_MV);
        panel_write(bench->panel, 0, TCON_REG_REFERENCE_NEGATIVE_MV + offset, GRAY_MV);
    }
    hold(bench, 0, 0, FRAME_NS);
    hold(bench, TCON_PIN_LEVELS_LOAD, 0, FRAME_NS);
}

static void drive_lines(struct bench *bench, bool negative)
{
    const uint32_t polarity = negative ? TCON_PIN_SOURCE_POLARITY : 0;

    for (uint32_t output = 0; output < OUTPUTS; output++) {
        const uint64_t start = output == 0 ? TCON_BUS_START : 0;

        hold(bench, polarity, start, 50);
        hold(bench, polarity, start | TCON_BUS_CLOCK, 50);
    }
    hold(bench, polarity, 0, 100);
    hold(bench, polarity | TCON_PIN_SOURCE_LATCH, 0, 100);
}

static void clock_gates(struct bench *bench, uint32_t pins)
{
    hold(bench, pins, 0, 100);
    hold(bench, pins | TCON_PIN_GATE_CLOCK, 0, 100);
}

/* The lines take the next frame's polarity as soon as the row is written, and keep it. */
static void scan(struct bench *bench, bool next_is_negative)
{
    const uint64_t start_ns = bench->now_ns;

    clock_gates(bench, TCON_PIN_GATE_START);
    hold(bench, TCON_PIN_GATE_ENABLE, 0, GATE_NS);
    drive_lines(bench, next_is_negative);
    hold(bench, 0, 0, LINE_NS);
    clock_gates(bench, 0);
    bench->now_ns = start_ns + FRAME_NS;
}

/* The pixel's mean voltage over its last hold, which is a positive one. */
static void expect_mean_v(const struct panel_setup *setup, double wanted_v)
{
    static const struct panel_host host = {0};
    struct bench bench = {panel_create(setup, &host, NULL), 0};
    struct panel_results results;

    assert_non_null(bench.panel);
    power_up(&bench);
    drive_lines(&bench, true);
    for (uint32_t frame = 0; frame <= FRAMES; frame++) {
        scan(&bench, frame % 2);
    }
    panel_write(bench.panel, bench.now_ns, TCON_REG_EXIT, 0);
    assert_true(panel_finish(bench.panel, &results));
    panel_destroy(bench.panel);
    assert_int_equal(results.frames, FRAMES);
    if (!(fabs(results.explanations[0].mean_v - wanted_v) <= TOLERANCE_V)) {
        fail_msg("the pixel holds %.5f V, not %.5f V", results.explanations[0].mean_v, wanted_v);
    }
}

static void an_ideal_pixel_holds_what_it_was_sent(void **state)
{
    const struct panel_setup setup = ideal_setup();

    (void)state;
    expect_mean_v(&setup, GRAY_V);
}

static void the_falling_gate_kicks_through_a_divider(void **state)
{
    struct panel_setup setup = ideal_setup();

    (void)state;
    setup.circuit.cgs_f = 20e-15;
    expect_mean_v(&setup, GRAY_V - GATE_SWING_V * 20e-15 / (PIXEL_F + 20e-15));
}

/* An RC circuit under a square wave settles to an amplitude of tanh(T / 2 RC). */
static void a_slow_transistor_leaves_the_pixel_short(void **state)
{
    struct panel_setup setup = ideal_setup();

    (void)state;
    for (unsigned megohms = 2; megohms <= 32; megohms *= 2) {
        setup.circuit.r_on_ohm = megohms * 1e6;
        expect_mean_v(&setup, GRAY_V * tanh(GATE_NS * 1e-9 / (2 * megohms * 1e6 * PIXEL_F)));
    }
}

/* The pixel decays from the gray voltage towards its line, which lies at the opposite one. */
static void a_held_pixel_leaks_towards_its_line(void **state)
{
    struct panel_setup setup = ideal_setup();

    (void)state;
    for (unsigned gigohms = 3; gigohms <= 300; gigohms *= 10) {
        const double time_constants = HOLD_NS * 1e-9 / (gigohms * 1e9 * PIXEL_F);

        setup.circuit.r_off_ohm = gigohms * 1e9;
        expect_mean_v(&setup, GRAY_V * (2 * -expm1(-time_constants) / time_constants - 1));
    }
}

/* Both lines beside the held pixel fall by twice the gray voltage. */
static void the_lines_pull_a_held_pixel_along(void **state)
{
    struct panel_setup setup = ideal_setup();

    (void)state;
    setup.circuit.c_own_f = 10e-15;
    setup.circuit.c_next_f = 5e-15;
    expect_mean_v(&setup, GRAY_V - 2 * GRAY_V * 15e-15 / (PIXEL_F + 15e-15));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_ideal_pixel_holds_what_it_was_sent),
        cmocka_unit_test(the_falling_gate_kicks_through_a_divider),
        cmocka_unit_test(a_slow_transistor_leaves_the_pixel_short),
        cmocka_unit_test(a_held_pixel_leaks_towards_its_line),
        cmocka_unit_test(the_lines_pull_a_held_pixel_along),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
