#include "wires.h"

#include <stddef.h>

#define STROBES (TCON_PIN_SOURCE_LATCH | TCON_PIN_GATE_CLOCK | TCON_PIN_LEVELS_LOAD)
#define SWITCHES (TCON_PIN_GATE_ENABLE | ~0U << TCON_SELECT_SHIFT)

static const char *check_pin(const struct hal_gpio_pin *pins, uint32_t wire)
{
    const struct hal_gpio_pin *pin = &pins[wire];
    const struct hal_gpio_bank *bank = pin->bank;

    if (pin->bit + bank->clear_shift > 31) {
        return "a pin's bit lies outside its bank's registers";
    }
    if (wire >= HAL_GPIO_POWER_GOOD0 ? !bank->input : !bank->set || !bank->clear) {
        return "a pin's bank lacks a register that it needs";
    }
    /* Several rails may share one power-good wire. */
    for (uint32_t other = 0; other < wire && other < HAL_GPIO_POWER_GOOD0; other++) {
        if (pins[other].bank == bank && pins[other].bit == pin->bit) {
            return "two wires are on one pin";
        }
    }
    return NULL;
}

const char *gpio_wires_check(const struct hal_gpio_board *board)
{
    const char *flaw = board->pins[HAL_GPIO_BUS_CLOCK].bank ? NULL : "the bus clock is not wired";

    for (uint32_t wire = 0; wire < HAL_GPIO_WIRES && !flaw; wire++) {
        flaw = board->pins[wire].bank ? check_pin(board->pins, wire) : NULL;
    }
    return flaw;
}

void gpio_wires_release(const struct hal_gpio_board *board)
{
    for (uint32_t wire = 0; wire < HAL_GPIO_POWER_GOOD0; wire++) {
        wire_drive(&board->pins[wire], false);
    }
}

static inline void drive_each(const struct hal_gpio_pin *table, uint32_t wires, bool active)
{
    for (; wires; wires &= wires - 1) {
        wire_drive(&table[__builtin_ctz(wires)], active);
    }
}

/* The pins of one step move one after another, so their order has to be safe. OE and the selects
 * turn off first and on last, and CPV, LD and LEVELS_LOAD rise after the pins that they read. */
void gpio_wires_set_pins(struct hal *hal, uint32_t pins)
{
    const struct hal_gpio_pin *table = hal->board->pins;
    const uint32_t falling = hal->pins & ~pins;
    const uint32_t rising = pins & ~hal->pins;

    drive_each(table, falling & SWITCHES, false);
    drive_each(table, falling & ~SWITCHES, false);
    drive_each(table, rising & ~(SWITCHES | STROBES), true);
    drive_each(table, rising & STROBES, true);
    drive_each(table, rising & SWITCHES, true);
    hal->pins = pins;
}

static bool read_wire(const struct hal_gpio_pin *pin, bool if_not_wired)
{
    return pin->bank ? (*pin->bank->input >> pin->bit & 1) != pin->active_low : if_not_wired;
}

uint32_t hal_read_inputs(struct hal *hal)
{
    const struct hal_gpio_pin *table = hal->board->pins;
    uint32_t inputs = read_wire(&table[HAL_GPIO_STOP], false) ? TCON_INPUT_STOP : 0;

    for (uint32_t rail = 0; rail < TCON_RAIL_COUNT; rail++) {
        if (read_wire(&table[HAL_GPIO_POWER_GOOD0 + rail], hal->pins & TCON_PIN_RAIL(rail))) {
            inputs |= TCON_INPUT_POWER_GOOD(rail);
        }
    }
    return inputs;
}
