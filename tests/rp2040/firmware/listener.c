#include "listener.h"

#include <hardware/dma.h>
#include <hardware/pio.h>

#define MOST_SAMPLES 8192U

static const struct hal_rp2040_board *wiring;
static uint32_t samples[MOST_SAMPLES];
static uint32_t channel;
static volatile uint32_t samples_at_latch;

static void on_latch(uint gpio, uint32_t events)
{
    (void)gpio;
    (void)events;
    samples_at_latch = MOST_SAMPLES - dma_channel_hw_addr(channel)->transfer_count;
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

/* The next load may have begun by the time of the interrupt, so it looks for the last whole one. */
uint32_t listener_code(uint32_t output)
{
    const struct hal_rp2040_bus *bus = &wiring->bus;
    const uint32_t start_mask = 1U << wiring->pins[HAL_RP2040_BUS_START].gpio;
    const uint32_t shift = (bus->lanes - 1U - output % bus->lanes) * bus->code_bits;

    for (int32_t at = (int32_t)(samples_at_latch - bus->outputs / bus->lanes); at >= 0; at--) {
        if (samples[at] & start_mask) {
            return samples[(uint32_t)at + output / bus->lanes] >> shift &
                   ((1U << bus->code_bits) - 1);
        }
    }
    return UINT32_MAX;
}
