/* picolibc's glue for QEMU's stock RISC-V board, `virt`: the console is its 16550 UART, and the
 * exit status goes to its test device. */
#include <stdint.h>
#include <stdio.h>
#include <unistd.h>

#define UART ((volatile uint8_t *)0x10000000U)
#define UART_STATUS 5
#define UART_READY 0x20U
#define TEST_DEVICE (*(volatile uint32_t *)0x00100000U)
#define TEST_EXIT_WITH_CODE 0x3333U

static int put(char character, FILE *stream)
{
    (void)stream;
    while (!(UART[UART_STATUS] & UART_READY)) {
    }
    UART[0] = (uint8_t)character;
    return (uint8_t)character;
}

static FILE console = FDEV_SETUP_STREAM(put, NULL, NULL, _FDEV_SETUP_WRITE);
FILE *const stdout = &console;

void _exit(int status)
{
    for (;;) {
        TEST_DEVICE = (uint32_t)status << 16 | TEST_EXIT_WITH_CODE;
    }
}
