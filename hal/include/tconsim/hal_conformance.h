/* Checks a port against the contracts in hal.h, on the target, and prints TAP through hal_log.
 *
 * It takes about five seconds. It raises the rails in order and moves every other pin but the
 * backlight, with arbitrary codes and all analog levels at zero: take a real panel off first. */
#ifndef TCONSIM_HAL_CONFORMANCE_H
#define TCONSIM_HAL_CONFORMANCE_H

#include <tconsim/hal.h>

#ifdef __cplusplus
extern "C" {
#endif

#define HAL_CONFORMANCE_MEMORY_BYTES 4096U

/* What the suite needs to know of a board. */
struct hal_conformance_board {
    /* HAL_CONFORMANCE_MEMORY_BYTES, aligned to 4 and reachable by the port's DMA. */
    uint8_t *memory;
    /* How late a pin or a wake may be, and how long a call may take: 1 us to 1 ms. */
    uint32_t tolerance_ns;
    uint16_t outputs;       /* of the source driver */
    uint32_t unwired_pins;  /* TCON_PIN_ bits that the board lacks */
    uint32_t unwired_codes; /* the same for TCON_BUS_CODE and TCON_BUS_NEGATIVE */

    /* Ways to see what the port does, which must not go through the port. Each gets `context`.
     * The rules that need one which is NULL are skipped. */
    void *context;
    /* The pin word, read back from the pads. */
    uint32_t (*read_pins)(void *context);
    /* Microseconds from another timer than the port's, wrapping at 2^32. */
    uint32_t (*read_microseconds)(void *context);
    /* What a source driver, or a stand-in for one, holds for an output since the last latch: the
     * code, and TCON_BUS_NEGATIVE. */
    uint32_t (*read_output)(void *context, uint32_t output);
};

/* Returns the number of rules that the port broke. */
uint32_t hal_conformance_run(struct hal *hal, const struct hal_conformance_board *board);

#ifdef __cplusplus
}
#endif

#endif
