/* Firmwares that end badly, each in the function that the macro ENDING names. */
#include <stdio.h>

#include <tconsim/board.h>

#define UNMAPPED_ADDRESS 0x50000000U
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
