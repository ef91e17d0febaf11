/* A kernel of two tasks, as small as one can be. The gauge's main() is one task. Where it would
 * sleep it blocks, and the other task runs until the timer's interrupt preempts it. */
#include <stdio.h>
#include <stdlib.h>

#include <tconsim/board.h>

#define ICSR (*(volatile uint32_t *)0xe000ed04U)
#define ICSR_PEND_SV (1U << 28)
#define PEND_SV_PRIORITY (*(volatile uint8_t *)0xe000ed22U)
#define NVIC_SET_ENABLE (*(volatile uint32_t *)0xe000e100U)
#define XPSR_THUMB (1U << 24)
#define CONTROL_USES_PSP 2U
#define STACK_WORDS 1024U
#define SAVED_WORDS 16U /* r4 to r11 by PendSV_Handler, under the eight that the CPU saves */

enum task {
    DISPLAY,
    BACKGROUND
};

int start_kernel(void) __asm__("__wrap_main");
int gauge_main(void) __asm__("__real_main");
void block_until(struct hal *hal, uint32_t time_ns) __asm__("__wrap_hal_sleep_until");
uint32_t *switch_task(uint32_t *stack);

static _Alignas(8) uint32_t stacks[2][STACK_WORDS];
static uint32_t *saved[2];
static enum task running;
static volatile bool display_is_blocked;
static volatile uint32_t switches, background_turns;

uint32_t *switch_task(uint32_t *stack)
{
    saved[running] = stack;
    running = display_is_blocked ? BACKGROUND : DISPLAY;
    switches++;
    return saved[running];
}

__attribute__((naked)) void PendSV_Handler(void)
{
    __asm__("mrs r0, psp\n stmdb r0!, {r4-r11}\n"
            "mov r4, lr\n bl switch_task\n mov lr, r4\n"
            "ldmia r0!, {r4-r11}\n msr psp, r0\n bx lr");
}

/* Leaves the start-up stack for good. */
__attribute__((naked)) void SVC_Handler(void)
{
    __asm__("ldr r0, [sp]\n ldmia r0!, {r4-r11}\n msr psp, r0\n mvn lr, #2\n bx lr");
}

void Interrupt0_Handler(void)
{
    board_write(TCON_REG_IRQ_STATUS, TCON_IRQ_TIMER);
    display_is_blocked = false;
    ICSR = ICSR_PEND_SV;
}

void block_until(struct hal *hal, uint32_t time_ns)
{
    (void)hal;
    display_is_blocked = true;
    board_write(TCON_REG_TIMER_AT_NS, time_ns);
    ICSR = ICSR_PEND_SV;
    __asm__ volatile("dsb\n isb" ::: "memory");
}

static void run_display(void)
{
    const int status = gauge_main();
    uint32_t control = 0;

    __asm__ volatile("mrs %0, control" : "=r"(control));
    printf("kernel: on the %s stack, %lu switches, %lu background turns\n",
           control & CONTROL_USES_PSP ? "task's" : "main", (unsigned long)switches,
           (unsigned long)background_turns);
    exit(status);
}

static void run_background(void)
{
    for (;;) {
        background_turns++;
        __asm__ volatile("wfi");
    }
}

static void create(enum task task, void (*entry)(void))
{
    uint32_t *stack = stacks[task] + STACK_WORDS - SAVED_WORDS;

    stack[SAVED_WORDS - 2] = (uint32_t)(uintptr_t)entry & ~1U;
    stack[SAVED_WORDS - 1] = XPSR_THUMB;
    saved[task] = stack;
}

int start_kernel(void)
{
    create(DISPLAY, run_display);
    create(BACKGROUND, run_background);
    PEND_SV_PRIORITY = 0xff;
    NVIC_SET_ENABLE = 1U << TCON_IRQ_NUMBER;
    __asm__ volatile("mov r0, %0\n svc 0" ::"r"(saved[DISPLAY]) : "r0", "memory");
    return EXIT_FAILURE;
}
