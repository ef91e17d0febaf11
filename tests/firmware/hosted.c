/* What a C programmer expects before and after main(). */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include <tconsim/board.h>

#define NVIC_SET_ENABLE (*(volatile uint32_t *)0xe000e100U)
#define NVIC_SET_PENDING (*(volatile uint32_t *)0xe000e200U)
#define ICSR (*(volatile uint32_t *)0xe000ed04U)
#define ICSR_PEND_SYSTICK (1U << 26)

__attribute__((section(".fast_data"))) static volatile int in_section = 42;
__attribute__((section("table"), aligned(64))) static volatile char aligned_in_section = 43;
__attribute__((section(".lookup"))) static const int constant_in_section[] = {44, 45};
static _Thread_local _Alignas(16) volatile int thread_local_data = 46;
static _Thread_local _Alignas(32) volatile int thread_local_zero;
static volatile int zero, handled;

static void before_all(void)
{
    printf("preinit, ");
}

__attribute__((section(".preinit_array"), used)) static void (*const preinit)(void) = before_all;

__attribute__((constructor)) static void construct_last(void)
{
    printf("constructor, ");
}

__attribute__((constructor(200))) static void construct_first(void)
{
    printf("early constructor, ");
}

__attribute__((destructor)) static void destroy(void)
{
    puts("destructor");
}

static void at_exit(void)
{
    printf("atexit, ");
}

void Interrupt31_Handler(void)
{
    handled += 1;
}

void board_systick_interrupt(void)
{
    handled += 10;
}

void SVC_Handler(void)
{
    handled += 100;
}

int main(int argc, char **argv)
{
    const int *volatile constants = constant_in_section;

    errno = ERANGE;
    NVIC_SET_ENABLE = NVIC_SET_PENDING = 1U << 31;
    ICSR = ICSR_PEND_SYSTICK;
    __asm__ volatile("dsb\n isb\n svc 0" ::: "memory");
    printf("main\ndata %d %d %d %d, zeros %d %d, argc %d %s, handled %d\n", in_section,
           aligned_in_section, constants[1], thread_local_data, thread_local_zero, zero, argc,
           argv[argc] == NULL ? "ended" : "open", handled);
    thread_local_zero = -1;
    return atexit(at_exit) + zero + (handled != 111);
}
