/* The vector table, and the way from an exception without a handler to the CRASH register. The
 * assembly is ARMv6-M, so that it serves every Cortex-M. */
#include <tconsim/board.h>

#include "layout.h"

#define STACKED_PC 6U
#define STACKED_BYTES 32U
#define PC_UNKNOWN 0xffffffffU

_Noreturn void board_report_fault(const uint32_t *frame);

static bool lies_in(uintptr_t frame, uintptr_t base, size_t bytes)
{
    return frame - base <= bytes - STACKED_BYTES;
}

void board_report_fault(const uint32_t *frame)
{
    uint32_t program_counter = PC_UNKNOWN;

    if (lies_in((uintptr_t)frame, TCON_SRAM_BASE, TCON_SRAM_BYTES) ||
        lies_in((uintptr_t)frame, TCON_SDRAM_BASE, TCON_SDRAM_BYTES)) {
        program_counter = frame[STACKED_PC];
    } else {
        for (const char *text = "fault: the stack overflowed\n"; *text != '\0'; text++) {
            board_write(TCON_REG_CONSOLE, (uint8_t)*text);
        }
    }
    for (;;) {
        board_write(TCON_REG_CRASH, program_counter);
    }
}

/* Bit 2 of LR says which stack holds the exception frame. That stack may be what failed, so the
 * report uses the top of the heap as its stack: that memory is the least likely to be in use. */
__attribute__((naked, used)) static void unhandled(void)
{
    __asm__(".syntax unified\n"
            "mrs r0, msp\n"
            "mov r1, lr\n"
            "lsls r1, r1, #29\n"
            "bpl 1f\n"
            "mrs r0, psp\n"
            "1: ldr r1, =board_heap_end\n"
            "mov sp, r1\n"
            "bl board_report_fault\n"
            ".ltorg");
}

#define UNHANDLED(name) void name(void) __attribute__((weak, alias("unhandled")));
#define UNHANDLED_INTERRUPT(number) UNHANDLED(Interrupt##number##_Handler)

UNHANDLED(NMI_Handler)
UNHANDLED(HardFault_Handler)
UNHANDLED(MemManage_Handler)
UNHANDLED(BusFault_Handler)
UNHANDLED(UsageFault_Handler)
UNHANDLED(SVC_Handler)
UNHANDLED(DebugMon_Handler)
UNHANDLED(PendSV_Handler)
UNHANDLED(board_systick_interrupt)
UNHANDLED(board_panel_interrupt)
BOARD_FREE_INTERRUPTS(UNHANDLED_INTERRUPT)

/* These handlers also go by a second name, which they jump to. A jump, unlike a call, leaves the
 * stack and LR as the CPU set them. */
#define JUMPS_TO(name, target)                                                                     \
    __attribute__((weak, naked)) void name(void)                                                   \
    {                                                                                              \
        __asm__("ldr r0, =" #target "\nbx r0\n.ltorg");                                            \
    }

JUMPS_TO(Reset_Handler, board_reset)
JUMPS_TO(SysTick_Handler, board_systick_interrupt)
JUMPS_TO(Interrupt0_Handler, board_panel_interrupt)

#define INTERRUPT_VECTOR(number) Interrupt##number##_Handler,

_Static_assert(TCON_IRQ_NUMBER == 0, "the panel's interrupt is the first");

__attribute__((section(".vectors"), used)) static const struct {
    uint32_t *stack;
    void (*exceptions[15])(void);
    void (*interrupts[32])(void);
} vectors = {
    board_stack_end,
    {Reset_Handler, NMI_Handler, HardFault_Handler, MemManage_Handler, BusFault_Handler,
     UsageFault_Handler, NULL, NULL, NULL, NULL, SVC_Handler, DebugMon_Handler, NULL,
     PendSV_Handler, SysTick_Handler},
    {Interrupt0_Handler, BOARD_FREE_INTERRUPTS(INTERRUPT_VECTOR)},
};
