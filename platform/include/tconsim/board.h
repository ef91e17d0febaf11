/* What a firmware finds on tcon-board besides the HAL and its C library. main() runs with stdout
 * and stderr on the console, and what it returns ends the run: 0 for success. */
#ifndef TCONSIM_BOARD_H
#define TCONSIM_BOARD_H

#include <stddef.h>
#include <stdint.h>

#include <tconsim/hal.h>
#include <tconsim/registers.h>

/* `offset` is a TCON_REG_ constant. */
static inline uint32_t board_read(uint32_t offset)
{
    return *(volatile const uint32_t *)(uintptr_t)(TCON_REGISTER_BASE + offset);
}

static inline void board_write(uint32_t offset, uint32_t value)
{
    /* The value may be the address of memory that the DMA is about to read or write. */
    __asm__ volatile("" ::: "memory");
    *(volatile uint32_t *)(uintptr_t)(TCON_REGISTER_BASE + offset) = value;
    __asm__ volatile("" ::: "memory");
}

/* Starts the port that the firmware was linked with. NULL: it does not know this board. */
struct hal *board_open_hal(void);

/* Lends memory for good, aligned to 8 and reachable by DMA: from SRAM if it fits, or else from the
 * lower half of SDRAM. NULL: it fits in neither. */
void *board_memory(size_t bytes);

/* The most stack that has been in use so far. */
size_t board_stack_used_bytes(void);

/* A firmware that unmasks these interrupts defines their handlers; otherwise they are a crash. */
void board_panel_interrupt(void);
void board_systick_interrupt(void);

#endif
