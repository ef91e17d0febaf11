/* How the port reaches its registers: on a Cortex-M directly, on a host through calls. */
#ifndef HAL_SEQUENCER_BUS_H
#define HAL_SEQUENCER_BUS_H

#include <tconsim/hal_sequencer.h>

#ifdef HAL_HOST_BUS

static inline uint32_t bus_read(const struct hal *hal, uint32_t offset)
{
    const struct hal_host_bus *bus = hal->bus;

    return bus->read(bus->context, offset);
}

static inline void bus_write(const struct hal *hal, uint32_t offset, uint32_t value)
{
    const struct hal_host_bus *bus = hal->bus;

    bus->write(bus->context, offset, value);
}

static inline uint32_t bus_address(const struct hal *hal, const void *memory)
{
    const struct hal_host_bus *bus = hal->bus;

    return bus->address(bus->context, memory);
}

static inline void bus_wait_for_interrupt(const struct hal *hal)
{
    const struct hal_host_bus *bus = hal->bus;

    bus->wait_for_interrupt(bus->context);
}

#else

#define NVIC_SET_ENABLE (*(volatile uint32_t *)0xe000e100U)
#define NVIC_CLEAR_ENABLE (*(volatile uint32_t *)0xe000e180U)
#define NVIC_CLEAR_PENDING (*(volatile uint32_t *)0xe000e280U)

/* The barriers order an access against the memory that DMA reads or writes. */
static inline uint32_t bus_read(const struct hal *hal, uint32_t offset)
{
    const uint32_t value = ((const volatile uint32_t *)hal->bus)[offset / 4];

    __asm__ volatile("dmb" ::: "memory");
    return value;
}

static inline void bus_write(const struct hal *hal, uint32_t offset, uint32_t value)
{
    __asm__ volatile("dmb" ::: "memory");
    ((volatile uint32_t *)hal->bus)[offset / 4] = value;
}

static inline uint32_t bus_address(const struct hal *hal, const void *memory)
{
    (void)hal;
    return (uint32_t)(uintptr_t)memory;
}

/* WFI ends when an interrupt is pending, even a masked one. The panel's interrupt is enabled only
 * during the wait, with interrupts masked, so the port needs no handler. */
static inline void bus_wait_for_interrupt(const struct hal *hal)
{
    uint32_t mask;

    (void)hal;
    __asm__ volatile("mrs %0, primask\n cpsid i" : "=r"(mask)::"memory");
    NVIC_CLEAR_PENDING = 1U << TCON_IRQ_NUMBER;
    NVIC_SET_ENABLE = 1U << TCON_IRQ_NUMBER;
    __asm__ volatile("dsb\n wfi" ::: "memory");
    NVIC_CLEAR_ENABLE = 1U << TCON_IRQ_NUMBER;
    __asm__ volatile("dsb\n isb\n msr primask, %0" ::"r"(mask) : "memory");
}

#endif
#endif
