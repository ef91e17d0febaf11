#include "wide_bus.h"

#include "wires.h"

#define LEAST_TIMED_NS 100000U /* many ticks of any clock that can time a line */
#define MOST_TIMED_LOOPS (1U << 24)

bool gpio_wide_is_wired(const struct hal_gpio_board *board, uint32_t lanes)
{
    if (lanes < 1 || lanes > TCON_MAX_LANES) {
        return false;
    }
    for (const struct hal_gpio_code_pins *pins = board->more_lanes;
         pins < board->more_lanes + lanes - 1; pins++) {
        if (!pins->bank || !pins->bank->set || !pins->bank->clear || pins->bits < 1 ||
            pins->bits > 8 || pins->first_bit + pins->bits + pins->bank->clear_shift > 32) {
            return false;
        }
    }
    return true;
}

static __attribute__((noinline)) void pause(uint32_t loops)
{
    for (; loops > 0; loops--) {
        __asm__ volatile("" ::: "memory");
    }
}

/* An eighth is added, for a clock that ticks in steps. */
uint32_t gpio_wide_pause_loops(struct hal *hal, uint32_t pause_ns)
{
    uint32_t loops = 256;
    uint32_t elapsed_ns = 0;

    if (pause_ns == 0) {
        return 0;
    }
    while (elapsed_ns < LEAST_TIMED_NS && loops < MOST_TIMED_LOOPS) {
        const uint32_t before_ns = hal_now_ns(hal);

        pause(loops *= 2);
        elapsed_ns = hal_now_ns(hal) - before_ns;
    }
    return (uint32_t)((uint64_t)(pause_ns + pause_ns / 8) * loops / (elapsed_ns + 1)) + 1;
}

/* This also lowers the clock, which shares the first lane's tables. */
static void put_first_lane(const struct hal *hal, uint32_t code, bool negative)
{
    for (const struct hal_gpio_lane *lane = hal->lanes; lane < hal->lanes + hal->lane_count;
         lane++) {
        const uint32_t levels = lane->levels[code] ^ (negative ? lane->negative : 0);

        HAL_GPIO_STORE(lane->bank->set, levels);
        HAL_GPIO_STORE(lane->bank->clear, (levels ^ lane->wired) << lane->bank->clear_shift);
    }
}

static void put_lane(const struct hal_gpio_code_pins *pins, uint32_t code, bool negative)
{
    const uint32_t wired = ((1U << pins->bits) - 1) << pins->first_bit;
    const uint32_t levels = code << pins->first_bit & wired;

    HAL_GPIO_STORE(pins->bank->set, levels);
    HAL_GPIO_STORE(pins->bank->clear, (levels ^ wired) << pins->bank->clear_shift);
    wire_drive(&pins->negative, negative);
}

/* Lanes past the last output carry 0. */
static void put_codes(const struct hal *hal, const struct hal_load *load, uint32_t first,
                      uint32_t outputs)
{
    for (uint32_t lane = 0, output = first; lane < hal->bus.lanes; lane++, output++) {
        const uint32_t place = (output % 2 ? load->odd : load->even) + output / 2 * load->stride;
        const uint32_t code = output < outputs ? load->codes[place] : 0;
        const bool negative = load->negative >> output % load->sign_period & 1;

        if (lane == 0) {
            put_first_lane(hal, code, negative);
        } else {
            put_lane(&hal->board->more_lanes[lane - 1], code, negative);
        }
    }
}

/* The clock rests low at either edge, so that no pin is high while the driver is unpowered. */
void gpio_wide_shift(const struct hal *hal, const struct hal_load *load, uint32_t outputs,
                     uint32_t start_clocks, uint32_t first, uint32_t end)
{
    const struct hal_gpio_pin *clock_pin = &hal->board->pins[HAL_GPIO_BUS_CLOCK];
    const struct hal_gpio_pin *start_pin = &hal->board->pins[HAL_GPIO_BUS_START];
    const uint32_t lead = hal->bus.lead_clocks;
    const bool is_live = hal->strobe_mask != 0;

    for (uint32_t clock = first; clock < end; clock++) {
        put_codes(hal, load, (clock > lead ? clock - lead : 0) * hal->bus.lanes, outputs);
        if (clock <= start_clocks) {
            wire_drive(start_pin, is_live && clock < start_clocks);
        }
        if (!hal->bus.falling_edge) {
            pause(hal->pause_loops);
        }
        wire_drive(clock_pin, is_live);
        pause(hal->pause_loops);
        if (hal->bus.falling_edge) {
            wire_drive(clock_pin, false);
            pause(hal->pause_loops);
        }
    }
    wire_drive(clock_pin, false);
    wire_drive(start_pin, false);
}
