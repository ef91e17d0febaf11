#include "wired_board.h"

#include <stdio.h>
#include <string.h>

#define ACCESS_NS 10U
#define BANK_PINS 16U

static struct wired_board the_board;

static uint32_t bus_word(uint64_t wires)
{
    return (uint32_t)(wires >> HAL_GPIO_BUS_CODE0);
}

static void run_source_driver(struct wired_board *board, uint64_t rising)
{
    const uint32_t bus = bus_word(board->wires);

    if (bus_word(rising) & TCON_BUS_CLOCK) {
        board->taken = bus & TCON_BUS_START ? 0 : board->taken;
        if (board->taken < WIRED_OUTPUTS) {
            board->shifted[board->taken++] = bus & (TCON_BUS_CODE | TCON_BUS_NEGATIVE);
        }
    }
    if (rising & TCON_PIN_SOURCE_LATCH) {
        memcpy(board->latched, board->shifted, sizeof board->latched);
    }
}

static uint32_t *pads_of(struct wired_board *board, const struct hal_gpio_pin *pin)
{
    return &board->pads[pin->bank - board->banks];
}

static void set_input(struct wired_board *board, uint32_t wire, bool active)
{
    const struct hal_gpio_pin *pin = &board->description.pins[wire];

    if (pin->bank) {
        *pads_of(board, pin) &= ~(1U << pin->bit);
        *pads_of(board, pin) |= (uint32_t)(active != pin->active_low) << pin->bit;
    }
}

static void follow_pads(struct wired_board *board)
{
    const uint64_t before = board->wires;

    board->wires = 0;
    for (uint32_t wire = 0; wire < HAL_GPIO_POWER_GOOD0; wire++) {
        const struct hal_gpio_pin *pin = &board->description.pins[wire];

        board->wires |= (uint64_t)((*pads_of(board, pin) >> pin->bit & 1) != pin->active_low)
                        << wire;
    }
    for (uint32_t rail = 0; rail < TCON_RAIL_COUNT; rail++) {
        set_input(board, HAL_GPIO_POWER_GOOD0 + rail, board->wires & TCON_PIN_RAIL(rail));
    }
    board->ever_active |= board->wires & ~before;
    run_source_driver(board, board->wires & ~before);
}

/* Odd banks have one register whose upper half clears; even banks have two registers. */
void wired_board_store(volatile uint32_t *address, uint32_t value)
{
    struct wired_board *board = &the_board;

    for (uint32_t bank = 0; bank < WIRED_BANKS; bank++) {
        if (address == &board->registers[bank][0]) {
            board->pads[bank] &= ~(bank % 2 ? value >> BANK_PINS : 0);
            board->pads[bank] |= value & 0xffff;
        } else if (address == &board->registers[bank][1]) {
            board->pads[bank] &= ~value;
        }
    }
    board->now_ns += ACCESS_NS;
    follow_pads(board);
}

static uint32_t now_ns(void *context)
{
    struct wired_board *board = context;

    board->now_ns += ACCESS_NS;
    if (board->interrupts_enabled && !board->in_interrupt && board->now_ns >= board->alarm_ns) {
        board->in_interrupt = true;
        hal_gpio_interrupt(&board->hal);
        board->in_interrupt = false;
    }
    return (uint32_t)board->now_ns;
}

static uint64_t full_time_ns(const struct wired_board *board, uint32_t time_ns)
{
    const int32_t ahead_ns = (int32_t)(time_ns - (uint32_t)board->now_ns);

    return board->now_ns + (ahead_ns > 0 ? (uint64_t)ahead_ns : 0);
}

static void set_alarm(void *context, uint32_t time_ns)
{
    ((struct wired_board *)context)->alarm_ns = full_time_ns(context, time_ns);
}

static void raise_interrupt(void *context)
{
    ((struct wired_board *)context)->alarm_ns = 0;
    now_ns(context);
}

/* Only the alarm ends it. */
static void idle(void *context, uint32_t until_ns)
{
    struct wired_board *board = context;

    if (full_time_ns(board, until_ns) > board->now_ns && board->alarm_ns > board->now_ns) {
        board->now_ns = board->alarm_ns;
    }
}

static void log_text(void *context, const char *text)
{
    struct wired_board *board = context;
    const size_t length = strlen(board->log);

    (void)snprintf(board->log + length, sizeof board->log - length, "%s", text);
}

static uint32_t draw(uint32_t *state, uint32_t count)
{
    *state = *state * 1664525U + 1013904223U;
    return (*state >> 16) % count;
}

static void deal_pins(struct wired_board *board, uint32_t seed, uint32_t bus_banks)
{
    uint32_t used[WIRED_BANKS] = {0};
    uint32_t state = seed;

    for (uint32_t dealt = 0; dealt < HAL_GPIO_WIRES; dealt++) {
        const uint32_t wire = (HAL_GPIO_BUS_CODE0 + dealt) % HAL_GPIO_WIRES; /* the bus first */
        const bool is_bus = wire >= HAL_GPIO_BUS_CODE0 && wire <= HAL_GPIO_BUS_CLOCK;
        uint32_t bank;
        uint32_t bit;

        do {
            bank = is_bus ? seed % 2 + dealt % bus_banks : draw(&state, WIRED_BANKS);
            bit = draw(&state, BANK_PINS);
        } while (used[bank] >> bit & 1);
        used[bank] |= 1U << bit;
        board->description.pins[wire] =
            (struct hal_gpio_pin){&board->banks[bank], (uint8_t)bit, draw(&state, 2)};
    }
}

struct wired_board *wired_board_create(unsigned seed, unsigned bus_banks)
{
    struct wired_board *board = memset(&the_board, 0, sizeof the_board);

    board->description = (struct hal_gpio_board){.context = board,
                                                 .now_ns = now_ns,
                                                 .set_alarm = set_alarm,
                                                 .raise_interrupt = raise_interrupt,
                                                 .idle = idle,
                                                 .log = log_text};
    for (uint32_t bank = 0; bank < WIRED_BANKS; bank++) {
        board->banks[bank] = (struct hal_gpio_bank){&board->registers[bank][0],
                                                    &board->registers[bank][bank % 2 == 0],
                                                    &board->pads[bank], bank % 2 ? BANK_PINS : 0};
    }
    deal_pins(board, seed, bus_banks);
    set_input(board, HAL_GPIO_STOP, false);
    follow_pads(board);
    board->ever_active = 0;
    return board;
}

static uint32_t read_pins(void *context)
{
    return (uint32_t)((struct wired_board *)context)->wires;
}

static uint32_t read_microseconds(void *context)
{
    return (uint32_t)(((struct wired_board *)context)->now_ns / 1000);
}

static uint32_t read_output(void *context, uint32_t output)
{
    return ((struct wired_board *)context)->latched[output];
}

struct hal_conformance_board wired_board_for_conformance(struct wired_board *board)
{
    static uint32_t memory[HAL_CONFORMANCE_MEMORY_BYTES / 4];

    return (struct hal_conformance_board){.memory = (uint8_t *)memory,
                                          .tolerance_ns = 5000,
                                          .outputs = WIRED_OUTPUTS,
                                          .context = board,
                                          .read_pins = read_pins,
                                          .read_microseconds = read_microseconds,
                                          .read_output = read_output};
}
