#include "boards.h"

#include <hardware/clocks.h>
#include <hardware/pio.h>
#include <hardware/uart.h>
#include <string.h>

#define ORDERS ((const char *)0x10100000)
#define PLAYER_LOOP 30U /* the SDK loads the player's five instructions at the top */

/* Three lanes, on all 26 pins. */
struct hal_rp2040_board board = {
    .pins =
        {
            [HAL_RP2040_BUS_CLOCK] = HAL_RP2040_GP(18),
            [HAL_RP2040_BUS_START] = HAL_RP2040_GP(19),
            [HAL_RP2040_SOURCE_LATCH] = HAL_RP2040_GP(20),
            [HAL_RP2040_SOURCE_POLARITY] = HAL_RP2040_GP(21),
            [HAL_RP2040_GATE_START] = HAL_RP2040_GP(22),
            [HAL_RP2040_GATE_CLOCK] = HAL_RP2040_GP(26),
            [HAL_RP2040_GATE_ENABLE] = HAL_RP2040_GP_LOW(27),
            [HAL_RP2040_BACKLIGHT] = HAL_RP2040_GP(28),
        },
    .bus = {.lanes = 3, .code_bits = 6, .lane_bits = {6, 6, 6}},
};

bool is_ordered(const char *word)
{
    for (const char *order = ORDERS; *order; order++) {
        if (strncmp(order, word, strlen(word)) == 0) {
            return true;
        }
    }
    return false;
}

/* The emulator's UART needs no pin. */
static void print(const char *text)
{
    uart_puts(uart0, text);
}

static void wire_in_a_row(uint8_t gpio, uint32_t wire, uint32_t count)
{
    for (; count > 0; count--) {
        board.pins[wire++] = (struct hal_rp2040_pin)HAL_RP2040_GP(gpio++);
    }
}

/* That leaves pins for the selects, the dip and the whole power sequence. */
static void narrow_to_one_lane(void)
{
    board.bus.lanes = 1;
    wire_in_a_row(6, HAL_RP2040_SELECT0, 4);
    wire_in_a_row(10, HAL_RP2040_RAIL_VDD, TCON_RAIL_COUNT);
    wire_in_a_row(14, HAL_RP2040_GATE_DIP, 3); /* and all-on, and VCOM's swing */
    wire_in_a_row(17, HAL_RP2040_SOURCE_DISCHARGE, 1);
}

static void break_player(void)
{
    if (is_ordered("slow-loop")) {
        pio0->instr_mem[PLAYER_LOOP] = pio_encode_jmp_x_dec(PLAYER_LOOP) | pio_encode_delay(1);
    }
    if (is_ordered("slow-step")) {
        pio0->instr_mem[PLAYER_LOOP + 1] = pio_encode_mov(pio_pins, pio_osr) | pio_encode_delay(1);
    }
}

struct hal *board_open(uint32_t outputs, uint32_t ignored_pins)
{
    set_sys_clock_khz(is_ordered("125-mhz")   ? 125000
                      : is_ordered("133-mhz") ? 133000
                                              : 200000,
                      true);
    uart_init(uart0, 115200);
    board.log = print;
    board.bus.outputs = (uint16_t)outputs;
    board.ignored_pins = ignored_pins;
    if (is_ordered("one-lane")) {
        narrow_to_one_lane();
    }
    if (is_ordered("dip-pin")) { /* in the backlight's place */
        board.pins[HAL_RP2040_GATE_DIP] = board.pins[HAL_RP2040_BACKLIGHT];
        board.pins[HAL_RP2040_BACKLIGHT].is_wired = false;
    }
    if (is_ordered("clash")) {
        board.pins[HAL_RP2040_GATE_START].gpio = 3;
    }
    struct hal *hal = hal_rp2040_open(&board);

    break_player();
    return hal;
}
