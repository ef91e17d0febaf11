/* What the linker script, the start-up code and the C library's glue give each other. */
#ifndef PLATFORM_LAYOUT_H
#define PLATFORM_LAYOUT_H

#include <stdint.h>

extern uint32_t board_stack_start[], board_stack_end[];
extern const uint8_t board_data_image[];
extern uint8_t board_data_start[], board_tls_start[], board_data_end[], board_bss_end[];
extern uint8_t board_heap_start[], board_heap_end[];
extern void (*const board_constructors_start[])(void);
extern void (*const board_constructors_end[])(void);
extern void (*const board_destructors_start[])(void);
extern void (*const board_destructors_end[])(void);

/* Fills the stack at reset, to show later how much of it was used. */
#define STACK_PAINT 0x57ac57acU

_Noreturn void board_reset(void);
void board_start_libc(void);

#endif
