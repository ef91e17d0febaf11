#include "shifter.h"

#include <stddef.h>

#include "wide_bus.h"
#include "wires.h"

#define TIMED_CLOCKS 256U
#define TIMED_CALLS 16U

/* A code takes three register writes: one sets its 1 bits, one clears its 0 bits, and one raises
 * the clock. The first two also lower the clock again after the code before. */
__attribute__((always_inline)) static inline void send(const struct hal *hal,
                                                       const struct hal_load *load, uint32_t first,
                                                       uint32_t end, uint32_t lane_count)
{
    const struct wire_write clock = wire_write_for(&hal->board->pins[HAL_GPIO_BUS_CLOCK], true);
    const uint32_t clock_value = clock.value & hal->strobe_mask;
    const struct hal_gpio_bank first_bank = *hal->lanes[0].bank;
    const uint32_t first_wired = hal->lanes[0].wired;
    const uint32_t first_negative = hal->lanes[0].negative;
    const struct hal_load data = *load;
    const uint32_t period_end = 1U << (data.sign_period - 1) << 1;
    uint32_t sign = 1U << first % data.sign_period;
    uint32_t at = (first % 2 ? data.odd : data.even) + first / 2 * data.stride;
    uint32_t hop =
        (uint32_t)(first % 2 ? data.stride + data.even - data.odd : data.odd - data.even);

    for (uint32_t left = end - first; left > 0; left--) {
        const uint32_t code = data.codes[at];
        const bool negative = data.negative & sign;

        for (uint32_t index = 0; index < lane_count; index++) {
            const struct hal_gpio_lane *lane = &hal->lanes[index];
            /* Local copies of the first bank's values can stay in the CPU's registers. */
            const struct hal_gpio_bank *bank = index ? lane->bank : &first_bank;
            const uint32_t flip = index ? lane->negative : first_negative;
            const uint32_t levels = lane->levels[code] ^ (negative ? flip : 0);

            HAL_GPIO_STORE(bank->set, levels);
            HAL_GPIO_STORE(bank->clear, (levels ^ (index ? lane->wired : first_wired))
                                            << bank->clear_shift);
        }
        HAL_GPIO_STORE(clock.address, clock_value);
        at += hop;
        hop = data.stride - hop;
        sign = sign << 1 == period_end ? 1 : sign << 1;
    }
}

static void send_codes(const struct hal *hal, const struct hal_load *load, uint32_t first,
                       uint32_t end)
{
    if (hal->lane_count == 1) {
        send(hal, load, first, end, 1);
    } else {
        send(hal, load, first, end, hal->lane_count);
    }
}

static void shift_generic(const struct hal *hal, const struct hal_load *load, uint32_t start_clocks,
                          uint32_t first, uint32_t end)
{
    const struct hal_gpio_pin *table = hal->board->pins;

    if (first < start_clocks) {
        const uint32_t pulse_end = start_clocks < end ? start_clocks : end;

        wire_drive(&table[HAL_GPIO_BUS_START], hal->strobe_mask != 0);
        send_codes(hal, load, first, pulse_end);
        wire_drive(&table[HAL_GPIO_BUS_CLOCK], false);
        wire_drive(&table[HAL_GPIO_BUS_START], false);
        first = pulse_end;
    }
    send_codes(hal, load, first, end);
    wire_drive(&table[HAL_GPIO_BUS_CLOCK], false);
}

static bool is_generic(const struct hal_source_bus *bus)
{
    return bus->lanes == 1 && !bus->lead_clocks && !bus->falling_edge && !bus->half_clock_ns;
}

void gpio_shift(const struct hal *hal, const struct gpio_shift *shift, uint32_t first, uint32_t end)
{
    if (is_generic(&hal->bus)) {
        shift_generic(hal, shift->load, shift->start_clocks, first, end);
    } else {
        gpio_wide_shift(hal, shift->load, shift->outputs, shift->start_clocks, first, end);
    }
}

static struct hal_gpio_lane *lane_for(struct hal *hal, const struct hal_gpio_bank *bank)
{
    for (uint32_t index = 0; index < HAL_GPIO_MAX_BUS_BANKS; index++) {
        struct hal_gpio_lane *lane = &hal->lanes[index];

        if (index == hal->lane_count) {
            lane->bank = bank;
            hal->lane_count++;
        }
        if (lane->bank == bank) {
            return lane;
        }
    }
    return NULL;
}

static bool add_wire(struct hal *hal, uint32_t wire)
{
    const struct hal_gpio_pin *pin = &hal->board->pins[wire];
    struct hal_gpio_lane *lane = lane_for(hal, pin->bank);
    const uint32_t mask = 1U << pin->bit;

    if (!lane) {
        return false;
    }
    lane->wired |= mask;
    lane->negative |= wire == HAL_GPIO_BUS_NEGATIVE ? mask : 0;
    for (uint32_t code = 0; code < 256; code++) {
        const bool active = code >> (wire - HAL_GPIO_BUS_CODE0) & 1;

        lane->levels[code] |= active != pin->active_low ? mask : 0;
    }
    return true;
}

static uint32_t time_shifts(struct hal *hal, uint32_t calls, uint32_t clocks)
{
    static const uint8_t inactive_code = 0;
    /* Bit 1 of `negative` lies beyond a sign period of 1. So no sign wire moves, but the code that
     * handles signs runs and is timed. */
    const struct hal_load load = {
        .codes = &inactive_code, .sign_period = 1, .negative = hal->bus.has_signs ? 2 : 0};
    const uint32_t first = hal->bus.lead_clocks; /* skip the lead clocks, which are quicker */
    const uint32_t before_ns = hal_now_ns(hal);

    for (uint32_t call = 0; call < calls; call++) {
        gpio_shift(hal, &(struct gpio_shift){&load, UINT32_MAX, 1}, first, first + clocks);
    }
    return hal_now_ns(hal) - before_ns;
}

/* Times the shifting code on the real registers. No pin moves, because the codes are 0 and an empty
 * strobe mask keeps CLK and STH low. */
static void measure_speed(struct hal *hal)
{
    hal->strobe_mask = 0;
    hal->shift_setup_ns = time_shifts(hal, TIMED_CALLS, 1) / TIMED_CALLS;
    hal->clock_ns = time_shifts(hal, 1, TIMED_CLOCKS) / TIMED_CLOCKS + 1;
    hal->strobe_mask = UINT32_MAX;
}

bool gpio_shifter_set_bus(struct hal *hal, const struct hal_source_bus *bus)
{
    const bool is_timed = is_generic(bus) && is_generic(&hal->bus);

    if (!gpio_wide_is_wired(hal->board, bus->lanes)) {
        return false;
    }
    hal->bus = *bus;
    if (!is_timed) {
        hal->pause_loops = gpio_wide_pause_loops(hal, bus->half_clock_ns);
        measure_speed(hal);
    }
    return true;
}

bool gpio_shifter_init(struct hal *hal)
{
    const struct hal_gpio_pin *table = hal->board->pins;

    for (uint32_t wire = HAL_GPIO_BUS_CODE0; wire <= HAL_GPIO_BUS_CLOCK; wire++) {
        if (table[wire].bank && wire != HAL_GPIO_BUS_START && !add_wire(hal, wire)) {
            return false;
        }
    }
    hal->bus.lanes = 1;
    measure_speed(hal);
    return true;
}
