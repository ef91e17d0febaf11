/* A port that fails at each of its calls in turn, and checks what the controller then does to the
 * panel. It has only the ten required functions. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include <cmocka.h>

#include <tconsim/hal_checks.h>
#include <tconsim/tcon.h>

#define WIDTH 4
#define HEIGHT 3
#define FRAME_LINES 7
#define LINE_NS 20000
#define FOR_EVER UINT32_MAX
#define ATTEMPTS_DOWN 36U
#define MOST_STEPS 100000

/* From call number `first` on, `count` calls fail: of the same function, or of all. */
struct fault {
    uint32_t first, count;
    enum hal_queue_result refusal;
    bool spreads;
};

enum function {
    READ_INPUTS = 1,
    QUEUE_LINE,
    SET_GRAY,
    SET_BIAS,
    VIDEO_CONFIGURE,
    VIDEO_NEXT,
    READ_LIGHT,
};

struct hal {
    struct fault fault;
    uint32_t calls, failures;
    enum function failing;
    bool refuses_cut_of_vgh;
    uint32_t now_ns, pins, last_start_ns;
    uint32_t video_ns, video_line;
    struct hal_video video;
    bool is_charged, was_cut_charged;
    char console[2048];
};

static struct tcon_config config = {
    .width = WIDTH,
    .height = HEIGHT,
    .line_ns = LINE_NS,
    .retrace_lines = FRAME_LINES - HEIGHT,
    .batch_lines = 4,
    .guard_ns = 300,
    .inversion_span = 1,
    .other_inversion_span = 1,
    .trim_vcom = 1,
    .demux = 1,
    .demux_swap_frames = 1,
    .precharge_permille = 500,
    .blanking = TCON_BLANKING_GUARDED,
    .bits = 8,
    .reference_count = 2,
    .oscillator_period_ns = 1000,
    .input_timeout_us = 300,
    .rail_timeout_us = 300,
    .rail_delay_us = 100,
    .backlight_off_delay_us = 100,
    .discharge_us = 100,
};

static bool fails(struct hal *hal, enum function function)
{
    if (hal->calls++ == hal->fault.first) {
        hal->failing = function;
    }
    const bool is_hit = hal->failing == function || (hal->failing && hal->fault.spreads);

    return is_hit && hal->failures < hal->fault.count && ++hal->failures;
}

uint32_t hal_now_ns(struct hal *hal)
{
    return hal->now_ns += 10;
}

void hal_sleep_until(struct hal *hal, uint32_t time_ns)
{
    (void)hal;
    (void)time_ns;
    fail_msg("a step has waited");
}

/* A failure here is every power-good wire going low. */
uint32_t hal_read_inputs(struct hal *hal)
{
    return fails(hal, READ_INPUTS) ? 0 : (hal->pins & TCON_PIN_RAILS) / TCON_PIN_RAIL_VDD;
}

void hal_log(struct hal *hal, const char *text)
{
    const size_t used = strlen(hal->console);

    (void)snprintf(hal->console + used, sizeof hal->console - used, "%s", text);
}

static void take_pins(struct hal *hal, uint32_t pins)
{
    const uint32_t rails = (pins & TCON_PIN_RAILS) / TCON_PIN_RAIL_VDD;
    const uint32_t switched = (pins ^ hal->pins) & TCON_PIN_RAILS;

    assert_int_equal(rails & (rails + 1), 0);       /* no rail is on above one that is off */
    assert_int_equal(switched & (switched - 1), 0); /* one at a time */
    assert_true(rails == 15 || !(pins & (TCON_PIN_BACKLIGHT | TCON_PIN_GATE_CLOCK)));
    hal->is_charged = (hal->is_charged || pins & TCON_PIN_GATE_ENABLE) &&
                      !(pins & TCON_PIN_GATE_ALL_ON && pins & TCON_PIN_SOURCE_DISCHARGE);
    hal->was_cut_charged |= hal->is_charged && rails != 15;
    hal->pins = pins;
}

enum hal_queue_result hal_queue_line(struct hal *hal, const struct hal_line *line)
{
    const uint32_t first_pins = line->steps[0].pins;

    assert_true(hal_line_is_valid(line));
    if (hal->refuses_cut_of_vgh
            ? hal->pins & ~first_pins & TCON_PIN_RAIL_VGH && hal->failures++ < hal->fault.count
            : fails(hal, QUEUE_LINE)) {
        return hal->fault.refusal;
    }
    if ((int32_t)(line->start_ns - hal->now_ns) < 0) {
        return HAL_LATE;
    }
    assert_true((int32_t)(line->start_ns - hal->last_start_ns) > 0);
    hal->last_start_ns = line->start_ns;
    for (uint32_t step = 0; step < line->step_count; step++) {
        take_pins(hal, line->steps[step].pins);
    }
    return HAL_QUEUED;
}

bool hal_set_gray(struct hal *hal, const struct hal_gray *gray)
{
    return hal_gray_is_valid(gray) && !fails(hal, SET_GRAY);
}

bool hal_set_bias(struct hal *hal, const struct hal_bias *bias)
{
    (void)bias;
    return !fails(hal, SET_BIAS);
}

bool hal_video_configure(struct hal *hal, const struct hal_video *video)
{
    hal->video = *video;
    return !fails(hal, VIDEO_CONFIGURE);
}

/* A failure here loses a line. */
bool hal_video_next(struct hal *hal, struct hal_video_line *line)
{
    while (hal->now_ns - hal->video_ns >= LINE_NS) {
        *line = (struct hal_video_line){
            .de_ns = hal->video_ns, .pixels = WIDTH, .flags = HAL_VIDEO_DE | HAL_VIDEO_STORED};
        hal->video_ns += LINE_NS;
        if (hal->video_line++ % FRAME_LINES < HEIGHT &&
            hal->now_ns - hal->video_ns < 64 * LINE_NS) {
            return !fails(hal, VIDEO_NEXT);
        }
    }
    return false;
}

bool hal_read_light(struct hal *hal, uint32_t *light)
{
    *light = 1000;
    return !fails(hal, READ_LIGHT);
}

/* Shows a few frames, changes VCOM, sleeps, wakes and stops. */
static void direct(struct tcon *tcon, uint32_t shown_steps)
{
    if (tcon_get_state(tcon) == TCON_ASLEEP) {
        tcon_wake(tcon);
    } else if (tcon_get_state(tcon) != TCON_SHOWING) {
        return;
    } else if (shown_steps == 20) {
        tcon_set_vcom(tcon, 100);
    } else if (shown_steps == 26) {
        tcon_sleep(tcon);
    } else if (shown_steps == 40) {
        tcon_stop(tcon);
    }
}

/* With `haste_ns`, no step waits longer than that for the next. */
static enum tcon_status run(struct hal *hal, uint32_t haste_ns)
{
    static uint64_t memory[2048];
    static const uint8_t picture[3 * WIDTH * HEIGHT];
    const struct tcon_resources resources = {memory, sizeof memory, picture};
    struct tcon *tcon = NULL;
    uint32_t due_ns = 0;
    uint32_t shown_steps = 0;

    assert_int_equal(tcon_start(hal, &config, &resources, NULL, &tcon), TCON_OK);
    assert_int_equal(tcon_set_brightness(tcon, 500), TCON_UNSUPPORTED);
    for (uint32_t steps = 0; tcon_step(tcon, &due_ns); steps++) {
        const int32_t wait_ns = (int32_t)(due_ns - hal->now_ns);

        assert_true(steps < MOST_STEPS);
        shown_steps += tcon_get_state(tcon) == TCON_SHOWING;
        direct(tcon, shown_steps);
        hal->now_ns += wait_ns < 0                    ? 0
                       : haste_ns < (uint32_t)wait_ns ? haste_ns
                                                      : (uint32_t)wait_ns;
    }
    assert_int_equal(tcon_get_state(tcon), TCON_ENDED);
    return tcon_result(tcon);
}

static void expect_truthful_end(struct fault fault)
{
    struct hal hal = {.fault = fault};
    const enum tcon_status status = run(&hal, FOR_EVER);

    assert_true(hal.failures > 0);
    assert_int_equal(status == TCON_STILL_POWERED, hal.pins != 0);
    assert_int_equal(status == TCON_STILL_POWERED, strstr(hal.console, "still powered") != NULL);
    assert_true(status == TCON_OK || hal.console[0] != '\0');
    assert_true(!hal.was_cut_charged || strstr(hal.console, "could not be discharged"));
    if (fault.count < ATTEMPTS_DOWN) {
        assert_int_equal(hal.pins, 0);
        assert_false(hal.was_cut_charged);
    }
    if (hal.failing == SET_GRAY || hal.failing == SET_BIAS || hal.failing == VIDEO_CONFIGURE) {
        assert_int_not_equal(status, TCON_OK);
    }
}

static void fail_every_call(enum tcon_source source)
{
    static const uint32_t counts[] = {1, 8, 12, 30, 40, FOR_EVER};
    struct hal good = {.fault.first = FOR_EVER};
    uint32_t runs = 0;

    config.source = (int32_t)source;
    assert_int_equal(run(&good, FOR_EVER), TCON_OK);
    assert_true(good.calls > 300);
    for (uint32_t first = 0; first < good.calls; first++) {
        for (size_t count = 0; count < sizeof counts / sizeof *counts; count++) {
            for (enum hal_queue_result refusal = HAL_LATE; refusal <= HAL_INVALID; refusal++) {
                expect_truthful_end((struct fault){first, counts[count], refusal, false});
                expect_truthful_end((struct fault){first, counts[count], refusal, true});
                runs += 2;
            }
        }
    }
    printf("%u calls, %u runs\n", good.calls, runs);
}

static void every_call_fails_with_video(void **state)
{
    (void)state;
    fail_every_call(TCON_SOURCE_VIDEO);
}

static void every_call_fails_with_a_frame_buffer(void **state)
{
    (void)state;
    fail_every_call(TCON_SOURCE_RGB888);
}

static void vgl_outlasts_vgh(void **state)
{
    struct hal twelve = {.fault = {FOR_EVER, 12, HAL_FULL}, .refuses_cut_of_vgh = true};
    struct hal always = {.fault = {FOR_EVER, FOR_EVER, HAL_FULL}, .refuses_cut_of_vgh = true};

    (void)state;
    assert_int_equal(run(&twelve, FOR_EVER), TCON_HAL_FAILED);
    assert_int_equal(twelve.pins, 0);
    assert_int_equal(run(&always, FOR_EVER), TCON_STILL_POWERED);
    assert_int_equal(always.pins & TCON_PIN_RAILS, TCON_PIN_RAILS);
    assert_non_null(strstr(always.console, "would not cut rail VGH"));
}

static void early_steps_are_harmless(void **state)
{
    struct hal hal = {.fault.first = FOR_EVER};

    (void)state;
    assert_int_equal(run(&hal, 700), TCON_OK);
    assert_int_equal(hal.pins, 0);
}

static void a_port_that_cannot_dim_is_named(void **state)
{
    struct hal hal = {.fault.first = FOR_EVER};

    (void)state;
    config.dimming_permille = 600;
    assert_int_equal(run(&hal, FOR_EVER), TCON_OK);
    config.dimming_permille = 0;
    assert_non_null(strstr(hal.console, "cannot dim the backlight to 400/1000"));
}

static void a_port_without_lanes_is_refused(void **state)
{
    static uint64_t memory[2048];
    struct hal hal = {.fault.first = FOR_EVER};
    struct tcon_config wide = config;
    struct tcon *tcon = NULL;

    (void)state;
    wide.more_lanes = 2;
    assert_int_equal(
        tcon_start(&hal, &wide, &(struct tcon_resources){memory, sizeof memory, NULL}, NULL, &tcon),
        TCON_BAD_CONFIG);
    assert_non_null(strstr(hal.console, "cannot drive this source driver's bus"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_call_fails_with_video),
        cmocka_unit_test(every_call_fails_with_a_frame_buffer),
        cmocka_unit_test(vgl_outlasts_vgh),
        cmocka_unit_test(early_steps_are_harmless),
        cmocka_unit_test(a_port_that_cannot_dim_is_named),
        cmocka_unit_test(a_port_without_lanes_is_refused),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
