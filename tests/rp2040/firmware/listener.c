#include "listener.h"

#include <hardware/dma.h>
#include <hardware/pio.h>

#define MOST_SAMPLES 16384U

static const struct hal_rp2040_board *wiring;
static uint32_t samples[MOST_SAMPLES];
static uint32_t channel;
static volatile int32_t latched_at = -1; /* the place of the latched load's STH */

/* The next load may have begun by now, so it looks for the last whole one. */
static void on_latch(uint gpio, uint32_t events)
{
    const uint32_t taken = MOST_SAMPLES - dma_channel_hw_addr(channel)->transfer_count;
    const uint32_t start_mask = 1U << wiring->pins[HAL_RP2040_BUS_START].gpio;
    int32_t at = (int32_t)taken - wiring->bus.outputs / wiring->bus.lanes;

    (void)gpio;
    (void)events;
    while (at >= 0 && !(samples[at] & start_mask)) {
        at--;
    }
    latched_at = at;
}

void listener_start(const struct hal_rp2040_board *board)
{
    const uint32_t clock_gpio = board->pins[HAL_RP2040_BUS_CLOCK].gpio;
    const uint16_t instructions[] = {
        (uint16_t)pio_encode_wait_gpio(false, clock_gpio),
        (uint16_t)pio_encode_wait_gpio(true, clock_gpio),
        (uint16_t)pio_encode_in(pio_pins, 32),
    };
    const pio_program_t program = {.instructions = instructions, .length = 3, .origin = -1};
    const uint32_t origin = (uint32_t)pio_add_program(pio0, &program);
    const uint32_t machine = (uint32_t)pio_claim_unused_sm(pio0, true);
    pio_sm_config config = pio_get_default_sm_config();

    wiring = board;
    channel = (uint32_t)dma_claim_unused_channel(true);

    dma_channel_config transfer = dma_channel_get_default_config(channel);

    channel_config_set_read_increment(&transfer, false);
    channel_config_set_write_increment(&transfer, true);
    channel_config_set_dreq(&transfer, pio_get_dreq(pio0, machine, false));
    dma_channel_configure(channel, &transfer, samples, &pio0->rxf[machine], MOST_SAMPLES, true);
    sm_config_set_wrap(&config, origin, origin + 2);
    sm_config_set_in_shift(&config, false, true, 32);
    pio_sm_init(pio0, machine, origin, &config);
    pio_sm_set_enabled(pio0, machine, true);
    gpio_set_irq_enabled_with_callback(board->pins[HAL_RP2040_SOURCE_LATCH].gpio,
                                       GPIO_IRQ_EDGE_RISE, true, on_latch);
}

uint32_t listener_code(uint32_t output)
{
    const struct hal_rp2040_bus *bus = &wiring->bus;
    const uint32_t shift = (bus->lanes - 1U - output % bus->lanes) * bus->code_bits;

    if (latched_at < 0) {
        return UINT32_MAX;
    }
    return samples[(uint32_t)latched_at + output / bus->lanes] >> shift &
           ((1U << bus->code_bits) - 1);
}
