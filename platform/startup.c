/* From reset to main(), and on to exit(), as in hosted C. */
#include <stdlib.h>
#include <string.h>

#include <tconsim/board.h>

#include "layout.h"

#define CPACR_ADDRESS 0xe000ed88U
#define CPACR_FPU_ACCESS (0xfU << 20)

int main(int argc, char **argv);

/* C++ registers the destructors of static objects under this handle. */
__attribute__((weak)) void *program_handle __asm__("__dso_handle");

__attribute__((weak)) void SystemInit(void)
{
}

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
    memcpy(board_data_start, board_data_image,
           (uintptr_t)board_data_end - (uintptr_t)board_data_start);
    memset(board_data_end, 0, (uintptr_t)board_bss_end - (uintptr_t)board_data_end);
}

static void run_destructors(void)
{
    for (void (*const *call)(void) = board_destructors_end; call > board_destructors_start;) {
        (*--call)();
    }
}

/* atexit runs its handlers in reverse order. Registering the destructors first makes them run after
 * every handler that the firmware registers. */
static void run_constructors(void)
{
    (void)atexit(run_destructors);
    for (void (*const *call)(void) = board_constructors_start; call < board_constructors_end;
         call++) {
        (*call)();
    }
}

void board_reset(void)
{
    char name[] = "firmware";
    char *arguments[] = {name, NULL};

    /* A soft-float start-up may be linked with code that uses the FPU, so it is always enabled. */
    *(volatile uint32_t *)CPACR_ADDRESS |= CPACR_FPU_ACCESS;
    __asm__ volatile("dsb\nisb" ::: "memory");
    paint_stack();
    initialise_data();
    SystemInit();
    board_start_libc();
    run_constructors();
    exit(main(1, arguments));
}
