#include "wiring.h"

#define GPIO_COUNT 30U
#define NS_IN_S 1000000000U
#define LEAST_CLOCK_HZ 100000000U /* the times allowed for interrupts assume at least this */
#define NEEDED_PINS                                                                                \
    (TCON_PIN_SOURCE_POLARITY | TCON_PIN_SOURCE_OFFSET | TCON_PIN_SOURCE_OFFSET_NEGATIVE |         \
     TCON_PIN_GATE_START | TCON_PIN_GATE_CLOCK | TCON_PIN_GATE_DIP | TCON_PIN_COMMON_HIGH |        \
     UINT32_MAX << TCON_SELECT_SHIFT)

uint32_t wiring_data_wires(const struct hal_rp2040_bus *bus)
{
    uint32_t wires = 0;

    for (uint32_t lane = 0; lane < bus->lanes; lane++) {
        wires += bus->lane_bits[lane];
    }
    return wires;
}

static const char *check_bus(const struct hal_rp2040_bus *bus)
{
    if (bus->lanes < 1 || bus->lanes > HAL_RP2040_MAX_LANES) {
        return "the bus must have 1 to 3 lanes";
    }
    if (bus->outputs == 0 || bus->outputs % bus->lanes != 0) {
        return "the outputs must be a multiple of the lanes";
    }
    for (uint32_t lane = 0; lane < bus->lanes; lane++) {
        if (bus->lane_bits[lane] < 1 || bus->lane_bits[lane] > bus->code_bits ||
            bus->code_bits > 8) {
            return "a lane must have from 1 wire up to code_bits, which is at most 8";
        }
    }
    if (bus->first_gpio + wiring_data_wires(bus) > GPIO_COUNT) {
        return "the data wires go past GPIO 29";
    }
    return NULL;
}

static const char *check_pins(const struct hal_rp2040_board *board)
{
    uint32_t taken = ((1U << wiring_data_wires(&board->bus)) - 1) << board->bus.first_gpio;

    for (uint32_t wire = 0; wire < HAL_RP2040_WIRES; wire++) {
        const struct hal_rp2040_pin pin = board->pins[wire];

        if (!pin.is_wired) {
            continue;
        }
        if (pin.gpio >= GPIO_COUNT) {
            return "a pin lies past GPIO 29";
        }
        if (taken & 1U << pin.gpio) {
            return "two wires share a GPIO";
        }
        taken |= 1U << pin.gpio;
    }
    return board->pins[HAL_RP2040_SOURCE_LATCH].is_wired &&
                   board->pins[HAL_RP2040_BUS_START].is_wired &&
                   board->pins[HAL_RP2040_BUS_CLOCK].is_wired
               ? NULL
               : "LD, STH and the bus clock must be wired";
}

const char *wiring_check(const struct hal_rp2040_board *board, uint32_t clock_hz)
{
    if (clock_hz < LEAST_CLOCK_HZ || NS_IN_S % clock_hz != 0) {
        return "the system clock must be 100 MHz or more, with a cycle of whole nanoseconds";
    }
    const char *fault = check_bus(&board->bus);

    return fault ? fault : check_pins(board);
}

uint32_t wiring_missing_pins(const struct hal_rp2040_board *board)
{
    uint32_t missing = NEEDED_PINS & ~board->ignored_pins;

    for (uint32_t wire = 0; wire < 32; wire++) {
        missing &= ~((uint32_t)board->pins[wire].is_wired << wire);
    }
    return missing;
}

const char *wiring_pin_name(uint32_t pins)
{
#define NAME_IF_SET(name, bit, meaning) pins &TCON_PIN_##name ? #name:
    return TCON_PINS(NAME_IF_SET) "a demux select";
#undef NAME_IF_SET
}

/* The pad becomes an output last, so that an active-low one is never driven low. Its input is
 * inverted too, since the bus machine reads LD. */
void wiring_connect_output(PIO pio, uint32_t machine, struct hal_rp2040_pin pin)
{
    const uint32_t override = pin.active_low ? GPIO_OVERRIDE_INVERT : GPIO_OVERRIDE_NORMAL;

    pio_sm_set_pins_with_mask(pio, machine, 0, 1U << pin.gpio);
    pio_gpio_init(pio, pin.gpio);
    gpio_set_outover(pin.gpio, override);
    gpio_set_inover(pin.gpio, override);
    pio_sm_set_consecutive_pindirs(pio, machine, pin.gpio, 1, true);
}

void wiring_connect_input(struct hal_rp2040_pin pin)
{
    gpio_init(pin.gpio);
    gpio_set_pulls(pin.gpio, pin.active_low, !pin.active_low);
    gpio_set_inover(pin.gpio, pin.active_low ? GPIO_OVERRIDE_INVERT : GPIO_OVERRIDE_NORMAL);
}
