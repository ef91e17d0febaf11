/* Checks a board's description, and connects its pads. */
#ifndef HAL_RP2040_WIRING_H
#define HAL_RP2040_WIRING_H

#include <hardware/pio.h>
#include <tconsim/hal_rp2040.h>

/* NULL, or what is wrong with the board at this system clock. */
const char *wiring_check(const struct hal_rp2040_board *board, uint32_t clock_hz);

uint32_t wiring_data_wires(const struct hal_rp2040_bus *bus);

/* The TCON_PIN_ bits that the board has not wired, and that the picture depends on. A line that
 * raises one is refused. */
uint32_t wiring_missing_pins(const struct hal_rp2040_board *board);

/* The name of the lowest pin in `pins`. */
const char *wiring_pin_name(uint32_t pins);

/* Gives a pad to a state machine, at its inactive level. */
void wiring_connect_output(PIO pio, uint32_t machine, struct hal_rp2040_pin pin);

void wiring_connect_input(struct hal_rp2040_pin pin);

#endif
