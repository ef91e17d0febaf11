#include "boards.h"

#include <hardware/uart.h>

/* The emulator's UART needs no pin. */
static void print(const char *text)
{
    uart_puts(uart0, text);
}

static void wire_in_a_row(struct hal_rp2040_board *board, uint8_t gpio, uint32_t wire,
                          uint32_t count)
{
    for (; count > 0; count--) {
        board->pins[wire++] = (struct hal_rp2040_pin)HAL_RP2040_GP(gpio++);
    }
}

struct hal_rp2040_board board_for(enum wiring wiring, uint32_t outputs)
{
    struct hal_rp2040_board board = {
        .pins =
            {
                [HAL_RP2040_BUS_CLOCK] = HAL_RP2040_GP(18),
                [HAL_RP2040_BUS_START] = HAL_RP2040_GP(19),
                [HAL_RP2040_SOURCE_LATCH] = HAL_RP2040_GP(20),
                [HAL_RP2040_SOURCE_POLARITY] = HAL_RP2040_GP(21),
                [HAL_RP2040_GATE_START] = HAL_RP2040_GP(wiring == WIRING_CLASH ? 3 : 22),
                [HAL_RP2040_GATE_CLOCK] = HAL_RP2040_GP(26),
                [HAL_RP2040_GATE_ENABLE] = HAL_RP2040_GP_LOW(27),
                [HAL_RP2040_BACKLIGHT] = HAL_RP2040_GP(28),
            },
        .bus = {.outputs = (uint16_t)outputs, .lanes = 3, .code_bits = 6, .lane_bits = {6, 6, 6}},
        .log = print,
    };

    if (wiring == WIRING_6_BITS) {
        board.bus.lanes = 1;
        wire_in_a_row(&board, 6, HAL_RP2040_SELECT0, 4);
        wire_in_a_row(&board, 10, HAL_RP2040_RAIL_VDD, TCON_RAIL_COUNT);
        wire_in_a_row(&board, 14, HAL_RP2040_GATE_DIP, 3); /* and all-on and VCOM's swing */
        wire_in_a_row(&board, 17, HAL_RP2040_SOURCE_DISCHARGE, 1);
    }
    return board;
}
