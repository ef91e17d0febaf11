/* A Pico wired to 240x160 glass, with a 16-bit bus. pins.ini says the same for `tconsim replay`. */
#include <hardware/clocks.h>
#include <hardware/vreg.h>
#include <pico/stdlib.h>
#include <stdio.h>
#include <tconsim/board_meter.h>
#include <tconsim/hal_rp2040.h>

#define WIDTH 240
#define HEIGHT 160
/* Two frame buffers, and what tcon_memory_bytes asks for. The linker checks that it fits. */
#define POOL_BYTES (2 * 2 * WIDTH * HEIGHT + 17000)
#define CLOCK_KHZ 200000U
#define REGULATOR_SETTLING_US 1000U

static void print(const char *text)
{
    printf("%s", text);
}

static const struct hal_rp2040_board board = {
    .pins =
        {
            [HAL_RP2040_BUS_CLOCK] = HAL_RP2040_GP(16),
            [HAL_RP2040_BUS_START] = HAL_RP2040_GP(17),
            [HAL_RP2040_SOURCE_LATCH] = HAL_RP2040_GP(18),
            [HAL_RP2040_SOURCE_POLARITY] = HAL_RP2040_GP(19),
            [HAL_RP2040_GATE_START] = HAL_RP2040_GP(20),
            [HAL_RP2040_GATE_CLOCK] = HAL_RP2040_GP(21),
            [HAL_RP2040_GATE_ENABLE] = HAL_RP2040_GP_LOW(22),
            [HAL_RP2040_BACKLIGHT] = HAL_RP2040_GP(26),
            [HAL_RP2040_RAIL_AVDD] = HAL_RP2040_GP(27), /* the bias supply's one enable */
        },
    .bus =
        {.outputs = 3 * WIDTH, .first_gpio = 0, .lanes = 3, .code_bits = 6, .lane_bits = {5, 6, 5}},
    .log = print,
};

struct hal *board_open_hal(void)
{
    vreg_set_voltage(VREG_VOLTAGE_1_15); /* as the SDK sets it for 200 MHz */
    busy_wait_us_32(REGULATOR_SETTLING_US);
    set_sys_clock_khz(CLOCK_KHZ, true);
    stdio_init_all();
    return hal_rp2040_open(&board);
}

void *board_memory(size_t bytes)
{
    static uint64_t pool[POOL_BYTES / sizeof(uint64_t)];
    static size_t used_words;
    const size_t words = (bytes + sizeof *pool - 1) / sizeof *pool;

    if (words > count_of(pool) - used_words) {
        puts("board: the panel needs more memory than POOL_BYTES");
        return NULL;
    }
    used_words += words;
    return pool + used_words - words;
}
