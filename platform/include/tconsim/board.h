/* What a firmware finds on tcon-board besides the HAL and its C library. main() runs with stdout
 * and stderr on the console, and what it returns ends the run: 0 for success. */
#ifndef TCONSIM_BOARD_H
#define TCONSIM_BOARD_H

#include <stddef.h>
#include <stdint.h>

#include <tconsim/hal.h>
#include <tconsim/registers.h>

#ifdef __cplusplus
extern "C" {
#endif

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

/* Starts the port that the firmware was linked with. Returns NULL if that port does not recognise
 * this board. */
struct hal *board_open_hal(void);

/* Allocates memory that is never freed, aligned to 8 and reachable by DMA: from SRAM if it fits, or
 * else from the lower half of SDRAM. Returns NULL if it fits in neither. */
void *board_memory(size_t bytes);

/* The most stack that has been in use so far. */
size_t board_stack_used_bytes(void);

/* The handlers, under their CMSIS names. Each is weak: define one to use it. An exception that has
 * none is a crash. SystemInit runs once the static data are set up, before any constructor. */
void SystemInit(void);
void Reset_Handler(void);
void NMI_Handler(void);
void HardFault_Handler(void);
void MemManage_Handler(void);
void BusFault_Handler(void);
void UsageFault_Handler(void);
void SVC_Handler(void);
void DebugMon_Handler(void);
void PendSV_Handler(void);
void SysTick_Handler(void);
void Interrupt0_Handler(void); /* the panel's interrupt */

/* Interrupt1_Handler and on. No device raises these; the NVIC's set-pending register does. */
/* clang-format off */
#define BOARD_FREE_INTERRUPTS(X)                                                                   \
    X(1) X(2) X(3) X(4) X(5) X(6) X(7) X(8) X(9) X(10) X(11) X(12) X(13) X(14) X(15) X(16) X(17)   \
    X(18) X(19) X(20) X(21) X(22) X(23) X(24) X(25) X(26) X(27) X(28) X(29) X(30) X(31)
/* clang-format on */
#define BOARD_DECLARE_HANDLER(number) void Interrupt##number##_Handler(void);
BOARD_FREE_INTERRUPTS(BOARD_DECLARE_HANDLER)
#undef BOARD_DECLARE_HANDLER

/* Other names for Interrupt0_Handler and SysTick_Handler, used where those are not defined. */
void board_panel_interrupt(void);
void board_systick_interrupt(void);

#ifdef __cplusplus
}
#endif

#endif
