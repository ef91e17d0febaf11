/* Firmwares that end badly, each in the function that the macro ENDING names. */
#include <stdio.h>

#include <tconsim/board.h>

#define UNMAPPED_ADDRESS 0x50000000U
#define NVIC_SET_ENABLE_ADDRESS 0xe000e100U
#define NVIC_SET_PENDING_ADDRESS 0xe000e200U
#define AIRCR_ADDRESS 0xe000ed0cU
#define AIRCR_SYSTEM_RESET 0x05fa0004U

__attribute__((noinline)) void crash(void)
{
    *(volatile uint32_t *)UNMAPPED_ADDRESS = 0;
}

/* With faults masked, a fault cannot be taken. */
__attribute__((noinline)) void lock_up(void)
{
    __asm__ volatile("cpsid f\nudf #0");
}

void overflow(void)
{
    for (;;) {
        __asm__ volatile("push {r0-r7}");
    }
}

/* A task whose stack is in SDRAM meets an undefined instruction. */
void task_fault(void)
{
    __asm__ volatile("msr psp, %0\nmsr control, %1\nisb\nudf #0" ::"r"(TCON_SDRAM_BASE + 4096),
                     "r"(2));
}

void interrupt(void)
{
    *(volatile uint32_t *)NVIC_SET_ENABLE_ADDRESS = 1U << 7;
    *(volatile uint32_t *)NVIC_SET_PENDING_ADDRESS = 1U << 7;
    __asm__ volatile("dsb\nisb\nnop" ::: "memory");
}

void call_null(void)
{
    __asm__ volatile("blx %0\nnop" ::"r"(0) : "lr");
}

void reset(void)
{
    *(volatile uint32_t *)AIRCR_ADDRESS = AIRCR_SYSTEM_RESET;
}

void spin(void)
{
    for (;;) {
    }
}

void poll(void)
{
    while (board_read(TCON_REG_ID) == TCON_BOARD_ID) {
    }
}

void doze(void)
{
    for (;;) {
        __asm__ volatile("wfi");
    }
}

int main(void)
{
    fputs("last words", stdout);
    ENDING();
    return 0;
}
