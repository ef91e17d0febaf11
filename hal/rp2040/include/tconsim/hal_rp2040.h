/* A port for the RP2040 and RP2350, on the Pico SDK. One PIO block plays the timed pins, another
 * shifts the source driver's data bus, DMA feeds both, and PWM dims the backlight.
 *
 * The bus has no sign wire, so the driver takes its polarity from POL. Resistors fix the analog
 * levels. There is no video input. Call everything on the core that called hal_rp2040_open. */
#ifndef TCONSIM_HAL_RP2040_H
#define TCONSIM_HAL_RP2040_H

#include <tconsim/hal.h>

#ifdef __cplusplus
extern "C" {
#endif

#define HAL_RP2040_MAX_LANES 3U
/* The most source outputs behind a demux, where the port has to gather each load's codes. */
#define HAL_RP2040_MAX_GATHERED_OUTPUTS 512U

/* Places in the pin table. The first are the pins of pins.h, such as HAL_RP2040_GATE_CLOCK. */
enum hal_rp2040_wire {
#define HAL_RP2040_ENUMERATOR(name, bit, meaning) HAL_RP2040_##name = (bit),
    TCON_PINS(HAL_RP2040_ENUMERATOR)
#undef HAL_RP2040_ENUMERATOR
    HAL_RP2040_SELECT0 = TCON_SELECT_SHIFT, /* up to 12 */
    HAL_RP2040_BUS_START = 32,              /* STH */
    HAL_RP2040_BUS_CLOCK,                   /* hal_set_source_bus picks its edge */
    HAL_RP2040_POWER_GOOD0,                 /* inputs from here on: one for each rail */
    HAL_RP2040_STOP = HAL_RP2040_POWER_GOOD0 + TCON_RAIL_COUNT,
    HAL_RP2040_WIRES
};

struct hal_rp2040_pin {
    bool is_wired;   /* false: the board lacks this wire */
    uint8_t gpio;    /* 0 to 29 */
    bool active_low; /* the pad is low while the signal is active */
};

/* clang-format off */
#define HAL_RP2040_GP(gpio) {true, (gpio), false}
#define HAL_RP2040_GP_LOW(gpio) {true, (gpio), true}
/* clang-format on */

/* The data wires are consecutive GPIOs. The last lane's lowest bit comes first, so three lanes lie
 * like the bits of an RGB666 or RGB565 word. */
struct hal_rp2040_bus {
    uint16_t outputs;   /* of the source driver: a multiple of `lanes` */
    uint8_t first_gpio; /* of the data wires */
    uint8_t lanes;      /* codes at each clock */
    uint8_t code_bits;  /* bits in the source driver's codes: 6 or 8 */
    /* Wires of each lane, from the leftmost output. With fewer than code_bits, the code's low bits
     * are left out. */
    uint8_t lane_bits[HAL_RP2040_MAX_LANES];
};

struct hal_rp2040_board {
    struct hal_rp2040_pin pins[HAL_RP2040_WIRES]; /* by hal_rp2040_wire */
    struct hal_rp2040_bus bus;
    /* A line that needs a gate or source pin which is not wired is HAL_INVALID, unless the pin's
     * TCON_PIN_ bit is here. OE and the pins of the power sequence may always be left out. */
    uint32_t ignored_pins;
    void (*log)(const char *text); /* as hal_log; may be NULL */
};

/* Counts the lines that were refused as late, that stood in for a late one, or that missed their
 * time while they were queued. */
extern volatile uint32_t hal_rp2040_underruns;

/* Starts the port, once, with every output inactive. Set the system clock first: its cycle must be
 * a whole number of nanoseconds, as at 125 or 200 MHz. `board` must outlive the port. NULL: the
 * board's description is refused, and its log says why.
 *
 * The port takes a state machine of PIO 0 and one of PIO 1, two DMA channels, both DMA interrupts,
 * two timer alarms and the backlight's PWM slice. PIO 0 can drive no other pins. The port's
 * interrupts have the two highest priorities, and must not be held off for more than 5 us. */
struct hal *hal_rp2040_open(const struct hal_rp2040_board *board);

#ifdef __cplusplus
}
#endif

#endif
