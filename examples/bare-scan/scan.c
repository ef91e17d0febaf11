/* A whole firmware without tcon: it powers a panel up, scans it through the sequencer, and powers
 * it down. docs/registers.md goes through it. It runs with scan.ini. */
#include <stdio.h>

#include <tconsim/board.h>

#define WIDTH 16U
#define HEIGHT 12U
#define FRAME_LINES 16U
#define LINE_NS 20000U
#define SETUP_NS 100U
#define GUARD_NS 1000U
#define DISCHARGE_NS 5000000U

static uint8_t picture[HEIGHT][3 * WIDTH];

static void wait_until(uint32_t time_ns)
{
    while ((int32_t)(board_read(TCON_REG_TIME_NS) - time_ns) < 0) {
    }
}

static void switch_rail(uint32_t rail, bool on)
{
    board_write(on ? TCON_REG_GPIO_PINS_SET : TCON_REG_GPIO_PINS_CLEAR, TCON_PIN_RAIL(rail));
    while (((board_read(TCON_REG_INPUTS) & TCON_INPUT_POWER_GOOD(rail)) != 0) != on) {
    }
}

/* Both tables hold distances from the middle voltage, so both are positive. */
static void load_levels(void)
{
    static const uint32_t references_mv[] = {4500, 500}; /* black first: TN darkens with voltage */

    for (uint32_t index = 0; index < 2; index++) {
        board_write(TCON_REG_REFERENCE_POSITIVE_MV + 4 * index, references_mv[index]);
        board_write(TCON_REG_REFERENCE_NEGATIVE_MV + 4 * index, references_mv[index]);
    }
    board_write(TCON_REG_VCOM_MV, 5000);
    board_write(TCON_REG_GPIO_PINS_SET, TCON_PIN_LEVELS_LOAD);
    board_write(TCON_REG_GPIO_PINS_CLEAR, TCON_PIN_LEVELS_LOAD);
}

/* STV and POL come first. CPV, LD and OE rise together, and OE falls a guard before the end. */
static void queue_line(uint32_t start_ns, uint32_t steady_pins, uint32_t early_pins,
                       const uint8_t *codes)
{
    const uint32_t pulses = TCON_PIN_GATE_CLOCK | TCON_PIN_SOURCE_LATCH | TCON_PIN_GATE_ENABLE;
    const struct tcon_step_descriptor steps[] = {
        {0, steady_pins | early_pins},
        {SETUP_NS, steady_pins | early_pins | pulses},
        {LINE_NS - GUARD_NS, steady_pins},
    };
    /* The codes in order, with every second output negative. */
    const struct tcon_load_descriptor load = {(uint32_t)(uintptr_t)codes, 0, 1, 2, 2, 0x2};
    const struct tcon_line_descriptor line = {
        .start_ns = start_ns,
        .outputs = 3 * WIDTH,
        .start_clocks = 1,
        .step_count = 3,
        .load_count = 1,
        .steps_address = (uint32_t)(uintptr_t)steps,
        .loads_address = (uint32_t)(uintptr_t)&load,
    };

    wait_until(start_ns - 2 * LINE_NS);
    board_write(TCON_REG_QUEUE_LINE, (uint32_t)(uintptr_t)&line);
}

/* STV puts the token on gate line -1. The rows follow, and one more clock takes it off the last. */
static void scan_frame(uint32_t start_ns, uint32_t frame, uint32_t steady_pins)
{
    for (uint32_t line = 0; line < HEIGHT + 2; line++) {
        const uint32_t stv = line == 0 ? TCON_PIN_GATE_START : 0;
        const uint32_t pol = (frame + line + 1) % 2 ? TCON_PIN_SOURCE_POLARITY : 0;
        const uint32_t row = line >= 1 && line <= HEIGHT ? line - 1 : 0;

        queue_line(start_ns + line * LINE_NS, steady_pins, stv | pol, picture[row]);
    }
}

static void power_down(void)
{
    board_write(TCON_REG_GPIO_PINS_CLEAR, TCON_PIN_BACKLIGHT);
    board_write(TCON_REG_GPIO_PINS_SET, TCON_PIN_GATE_ALL_ON | TCON_PIN_SOURCE_DISCHARGE);
    wait_until(board_read(TCON_REG_TIME_NS) + DISCHARGE_NS);
    for (uint32_t rail = TCON_RAIL_COUNT; rail-- > 0;) {
        switch_rail(rail, false);
    }
    board_write(TCON_REG_GPIO_PINS_CLEAR, UINT32_MAX);
}

int main(void)
{
    for (uint32_t at = 0; at < sizeof picture; at++) {
        picture[at / (3 * WIDTH)][at % (3 * WIDTH)] = at / (3 * WIDTH) < HEIGHT / 2 ? 255 : 0;
    }
    board_write(TCON_REG_METER_EXPECT_ADDRESS, (uint32_t)(uintptr_t)picture);
    board_write(TCON_REG_METER_EXPECT, TCON_EXPECT_RGB888);
    for (uint32_t rail = 0; rail < TCON_RAIL_COUNT; rail++) {
        switch_rail(rail, true);
    }
    load_levels();

    uint32_t start_ns = board_read(TCON_REG_TIME_NS) + 2 * LINE_NS;
    uint32_t scans = 0;

    /* Two scans in the dark fill the glass. The first with the backlight on is frame 0. */
    for (; !(board_read(TCON_REG_INPUTS) & TCON_INPUT_STOP); scans++) {
        scan_frame(start_ns, scans, TCON_PIN_RAILS | (scans >= 2 ? TCON_PIN_BACKLIGHT : 0));
        start_ns += FRAME_LINES * LINE_NS;
        wait_until(start_ns - 2 * LINE_NS);
    }
    wait_until(start_ns);
    power_down();
    printf("%lu lit scans for %lu frames\n", (unsigned long)scans - 2,
           (unsigned long)board_read(TCON_REG_METER_FRAMES));
    return 0;
}
