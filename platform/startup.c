/* From reset to main(), and from a fault to the CRASH register. */
#include <stdlib.h>

#include <tconsim/board.h>

#include "layout.h"

#define SYSTICK_VECTOR 15U
#define STACKED_PC 6U
#define STACKED_WORDS 8U
#define PC_UNKNOWN 0xffffffffU
#define CPACR_ADDRESS 0xe000ed88U
#define CPACR_FPU_ACCESS (0xfU << 20)

int main(void);
_Noreturn void board_reset(void);
_Noreturn void board_report_fault(const uint32_t *frame);

static void paint_stack(void)
{
    uint32_t *in_use = NULL;

    __asm__ volatile("mov %0, sp" : "=r"(in_use));
    for (volatile uint32_t *word = board_stack_start; word < in_use; word++) {
        *word = STACK_PAINT;
    }
}

static void initialise_data(void)
{
    const uint32_t *image = board_data_image;

    for (uint32_t *word = board_data_start; word < board_bss_end; word++) {
        *word = word < board_data_end ? *image++ : 0;
    }
}

void board_reset(void)
{
#ifdef __ARM_FP
    *(volatile uint32_t *)CPACR_ADDRESS |= CPACR_FPU_ACCESS;
    __asm__ volatile("dsb\nisb" ::: "memory");
#endif
    paint_stack();
    initialise_data();
    board_start_libc();
    for (void (*const *call)(void) = board_constructors_start; call < board_constructors_end;
         call++) {
        (*call)();
    }
    exit(main());
}

void board_report_fault(const uint32_t *frame)
{
    uintptr_t offset = (uintptr_t)frame - TCON_SRAM_BASE;
    uint32_t program_counter = PC_UNKNOWN;

    if (offset <= TCON_SRAM_BYTES - STACKED_WORDS * sizeof *frame) {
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

/* The stack may be what failed, so the report runs on the heap, which nobody needs any more. */
__attribute__((naked, used)) static void fault(void)
{
    __asm__("tst lr, #4\n"
            "ite eq\n"
            "mrseq r0, msp\n"
            "mrsne r0, psp\n"
            "ldr r1, =board_heap_end\n"
            "mov sp, r1\n"
            "b board_report_fault\n"
            ".ltorg");
}

void board_panel_interrupt(void) __attribute__((weak, alias("fault")));
void board_systick_interrupt(void) __attribute__((weak, alias("fault")));

__attribute__((section(".vectors"), used)) static const struct {
    uint32_t *stack;
    void (*reset)(void);
    void (*faults[SYSTICK_VECTOR - 2])(void);
    void (*systick)(void);
    void (*interrupts[TCON_IRQ_NUMBER + 1])(void);
} vectors = {
    .stack = board_stack_end,
    .reset = board_reset,
    .faults = {fault, fault, fault, fault, fault, fault, fault, fault, fault, fault, fault, fault,
               fault},
    .systick = board_systick_interrupt,
    .interrupts = {[TCON_IRQ_NUMBER] = board_panel_interrupt},
};
