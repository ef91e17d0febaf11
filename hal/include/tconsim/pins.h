/* The wires between a controller and a panel. Every pin is active high here; a board that
 * inverts one does so in its port. */
#ifndef TCONSIM_PINS_H
#define TCONSIM_PINS_H

/* X(name, bit, meaning) */
#define TCON_PINS(X)                                                                               \
    X(SOURCE_LATCH, 0, "Rising edge moves the shifted codes to the outputs")                       \
    X(SOURCE_POLARITY, 1, "Read at the latch: high inverts every output's sign bit")               \
    X(SOURCE_OFFSET, 2, "Read at the latch: adds the offset voltage to every output")              \
    X(SOURCE_OFFSET_NEGATIVE, 3, "Read at the latch: subtracts the offset instead")                \
    X(SOURCE_DISCHARGE, 4, "Ties every source line to the common electrode")                       \
    X(GATE_START, 5, "Read at the gate clock: puts a token on gate line -1")                       \
    X(GATE_CLOCK, 6, "Rising edge moves all tokens down one gate line")                            \
    X(GATE_ENABLE, 7, "Turns on the gate lines that hold a token")                                 \
    X(GATE_DIP, 8, "Read at the gate clock: a second token, for the dip level")                    \
    X(GATE_ALL_ON, 9, "Turns on every gate line, to discharge the pixels")                         \
    X(COMMON_HIGH, 10, "Common electrode at vcom plus its swing; low: minus its swing")            \
    X(LEVELS_LOAD, 11, "Rising edge puts the staged gray and bias levels into effect")             \
    X(RAIL_VDD, 12, "Enables the drivers' logic supply")                                           \
    X(RAIL_AVDD, 13, "Enables the source driver's analog supply")                                  \
    X(RAIL_VGL, 14, "Enables the gate-off supply")                                                 \
    X(RAIL_VGH, 15, "Enables the gate-on supply")                                                  \
    X(BACKLIGHT, 16, "Lights the backlight")

enum tcon_pin {
#define TCON_PIN_ENUMERATOR(name, bit, meaning) TCON_PIN_##name = 1 << (bit),
    TCON_PINS(TCON_PIN_ENUMERATOR)
#undef TCON_PIN_ENUMERATOR
};

/* Demux select s is bit 20 + s of the pin word. */
#define TCON_MAX_DEMUX 12U
#define TCON_SELECT_SHIFT 20U
#define TCON_PIN_SELECT(select) (1U << (TCON_SELECT_SHIFT + (select)))

/* The rails in the order in which they come up: rail n is bit 12 + n. */
#define TCON_RAIL_COUNT 4U
#define TCON_PIN_RAIL(rail) ((unsigned)TCON_PIN_RAIL_VDD << (rail))
#define TCON_PIN_RAILS (15U * TCON_PIN_RAIL_VDD)

/* The source driver's data bus, a second word. The generic driver takes one code and sign at each
 * rising clock edge, beginning with the last edge at which START (STH) was high. */
enum tcon_bus_pin {
    TCON_BUS_CODE = 0xff,
    TCON_BUS_NEGATIVE = 1 << 8,
    TCON_BUS_START = 1 << 9,
    TCON_BUS_CLOCK = 1 << 10,
    TCON_BUS_INVERT =
        1 << 11, /* REV: a driver that has this pin inverts the codes while it is high */
};

/* A real driver takes a code from each of several lanes at a clock, lane 0's for the leftmost
 * output. That makes the word 64 bits wide. */
#define TCON_MAX_LANES 6U
#define TCON_BUS_CODE_SHIFT(lane) ((lane) ? 16U + 8U * (lane) : 0U)
#define TCON_BUS_NEGATIVE_SHIFT(lane) ((lane) ? 11U + (lane) : 8U)

/* The oscillating signals come from hal_set_gray, and neither word drives them. A trace keeps
 * signal 0 in this spare bit of the pin word, and the other seven in the data bus from this spare
 * bit up. */
#define TCON_TRACE_OSCILLATOR_0 17U
#define TCON_TRACE_OSCILLATOR_1 17U

/* Wires back to the controller. Rail n's power-good is bit n. */
#define TCON_INPUT_POWER_GOOD(rail) (1U << (rail))
#define TCON_INPUT_STOP (1U << 4) /* the system asks the controller to power down and stop */

#endif
