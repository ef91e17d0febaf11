/* A DMA channel that feeds a state machine, and interrupts when it has sent its last item. */
#ifndef HAL_RP2040_FEEDER_H
#define HAL_RP2040_FEEDER_H

#include <hardware/dma.h>
#include <hardware/irq.h>
#include <hardware/pio.h>

/* `line` picks DMA_IRQ_0 or DMA_IRQ_1. The machine's request paces the channel, so the FIFO cannot
 * overflow, whatever its depth. */
static inline uint32_t feeder_claim(PIO pio, uint32_t machine, enum dma_channel_transfer_size size,
                                    uint32_t line, irq_handler_t handler, uint8_t priority)
{
    const uint32_t channel = (uint32_t)dma_claim_unused_channel(true);
    dma_channel_config config = dma_channel_get_default_config(channel);

    channel_config_set_transfer_data_size(&config, size);
    channel_config_set_dreq(&config, pio_get_dreq(pio, machine, true));
    channel_config_set_high_priority(&config, true);
    dma_channel_configure(channel, &config, &pio->txf[machine], NULL, 0, false);
    dma_irqn_set_channel_enabled(line, channel, true);
    irq_set_exclusive_handler(DMA_IRQ_0 + line, handler);
    irq_set_priority(DMA_IRQ_0 + line, priority);
    irq_set_enabled(DMA_IRQ_0 + line, true);
    return channel;
}

/* Raises a channel's interrupt from software, so that its handler starts an idle channel. */
static inline void feeder_call(uint32_t line, uint32_t channel)
{
    hw_set_bits(line ? &dma_hw->intf1 : &dma_hw->intf0, 1U << channel);
}

static inline void feeder_acknowledge(uint32_t line, uint32_t channel)
{
    hw_clear_bits(line ? &dma_hw->intf1 : &dma_hw->intf0, 1U << channel);
    dma_irqn_acknowledge_channel(line, channel);
}

#endif
