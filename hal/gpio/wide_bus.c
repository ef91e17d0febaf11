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

/* Not inlined, so that the loop that is timed is the very code that waits. */
static __attribute__((noinline)) void spin(uint32_t loops)
{
    for (; loops > 0; loops--) {
        __asm__ volatile("" ::: "memory");
    }
}

/* The pause is made an eighth longer, because a timer with coarse ticks measures the loop
 * inexactly. */
uint32_t gpio_wide_pause_loops(struct hal *hal, uint32_t pause_ns)
{
    uint32_t loops = 256;
    uint32_t elapsed_ns = 0;

    if (pause_ns == 0) {
        return 0;
    }
    while (elapsed_ns < LEAST_TIMED_NS && loops < MOST_TIMED_LOOPS) {
        const uint32_t before_ns = hal_now_ns(hal);

        spin(loops *= 2);
        elapsed_ns = hal_now_ns(hal) - before_ns;
    }
    return (uint32_t)((uint64_t)(pause_ns + pause_ns / 8) * loops / (elapsed_ns + 1)) + 1;
}

static inline void pause(uint32_t loops)
{
    if (loops) {
        spin(loops);
    }
}

/* A position in a load. It moves from one output to the next without a division. */
struct cursor {
    const uint8_t *codes;
    uint32_t at, hop, stride;
    uint32_t left; /* outputs */
    uint32_t negative, sign, period_end;
};

static inline struct cursor cursor_at(const struct hal_load *load, uint32_t output,
                                      uint32_t outputs)
{
    return (struct cursor){
        .codes = load->codes,
        .at = (output % 2 ? load->odd : load->even) + output / 2 * load->stride,
        .hop =
            (uint32_t)(output % 2 ? load->stride + load->even - load->odd : load->odd - load->even),
        .stride = load->stride,
        .left = outputs - output,
        .negative = load->negative,
        .sign = 1U << output % load->sign_period,
        .period_end = 1U << (load->sign_period - 1) << 1,
    };
}

/* Lanes past the last output carry 0. */
static inline uint32_t take_code(struct cursor *cursor)
{
    if (cursor->left == 0) {
        return 0;
    }
    const uint32_t code = cursor->codes[cursor->at];

    cursor->left--;
    cursor->at += cursor->hop;
    cursor->hop = cursor->stride - cursor->hop;
    return code;
}

static inline bool take_sign(struct cursor *cursor)
{
    const bool negative = cursor->negative & cursor->sign;

    cursor->sign = cursor->sign << 1 == cursor->period_end ? 1 : cursor->sign << 1;
    return negative;
}

/* Puts one clock's codes on the lanes. The writes for lane 0 also lower the clock. If the load has
 * no negative signs, the other lanes' sign wires are not written. */
static inline void put_codes(const struct hal *hal, struct cursor *cursor)
{
    const struct hal_gpio_code_pins *pins = hal->board->more_lanes;
    const uint32_t first_code = take_code(cursor);
    const bool first_is_negative = cursor->negative && take_sign(cursor);

    for (const struct hal_gpio_lane *lane = hal->lanes; lane < hal->lanes + hal->lane_count;
         lane++) {
        const uint32_t levels = lane->levels[first_code] ^ (first_is_negative ? lane->negative : 0);

        HAL_GPIO_STORE(lane->bank->set, levels);
        HAL_GPIO_STORE(lane->bank->clear, (levels ^ lane->wired) << lane->bank->clear_shift);
    }
    for (uint32_t left = hal->bus.lanes - 1U; left > 0; left--, pins++) {
        const struct hal_gpio_bank *bank = pins->bank;
        const uint32_t wired = ((1U << pins->bits) - 1) << pins->first_bit;
        const uint32_t levels = take_code(cursor) << pins->first_bit & wired;

        HAL_GPIO_STORE(bank->set, levels);
        HAL_GPIO_STORE(bank->clear, (levels ^ wired) << bank->clear_shift);
        if (cursor->negative) {
            wire_drive(&pins->negative, take_sign(cursor));
        }
    }
}

/* CLK rests low whichever edge takes the codes, so that no pin is high while the driver is
 * unpowered. */
void gpio_wide_shift(const struct hal *hal, const struct hal_load *load, uint32_t outputs,
                     uint32_t start_clocks, uint32_t first, uint32_t end)
{
    const struct hal_gpio_pin *start_pin = &hal->board->pins[HAL_GPIO_BUS_START];
    const struct wire_write rest = wire_write_for(&hal->board->pins[HAL_GPIO_BUS_CLOCK], false);
    const struct wire_write raise =
        wire_write_for(&hal->board->pins[HAL_GPIO_BUS_CLOCK], hal->strobe_mask != 0);
    const uint32_t lead = hal->bus.lead_clocks;
    const uint32_t loops = hal->pause_loops;
    const bool falls = hal->bus.falling_edge;
    struct cursor cursor =
        cursor_at(load, (first > lead ? first - lead : 0) * hal->bus.lanes, outputs);

    for (uint32_t lane = 1; !load->negative && lane < hal->bus.lanes; lane++) {
        wire_drive(&hal->board->more_lanes[lane - 1].negative, false);
    }
    for (uint32_t clock = first; clock < end; clock++) {
        if (clock >= lead) {
            put_codes(hal, &cursor);
        } else {
            HAL_GPIO_STORE(rest.address, rest.value);
        }
        if (clock <= start_clocks) {
            wire_drive(start_pin, hal->strobe_mask && clock < start_clocks);
        }
        pause(falls ? 0 : loops);
        HAL_GPIO_STORE(raise.address, raise.value);
        pause(loops);
        if (falls) {
            HAL_GPIO_STORE(rest.address, rest.value);
            pause(loops);
        }
    }
    HAL_GPIO_STORE(rest.address, rest.value);
    wire_drive(start_pin, false);
}
