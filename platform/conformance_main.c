/* The conformance suite on tcon-board, against the port that it is linked with. */
#include <tconsim/board.h>
#include <tconsim/hal_conformance.h>
#include <tconsim/tcon.h>

#define TOLERANCE_NS 10000U /* enough from 100 MIPS up */

static uint32_t read_pins(void *context)
{
    (void)context;
    return board_read(TCON_REG_PINS);
}

/* TIME_NS wraps every 4.3 s, so this adds up its increments in 64 bits. */
static uint32_t read_microseconds(void *context)
{
    uint64_t *time_ns = context;

    *time_ns += board_read(TCON_REG_TIME_NS) - (uint32_t)*time_ns;
    return (uint32_t)(*time_ns / 1000);
}

static uint32_t read_output(void *context, uint32_t output)
{
    (void)context;
    board_write(TCON_REG_SOURCE_OUTPUT_AT, output);
    return board_read(TCON_REG_SOURCE_OUTPUT);
}

int main(void)
{
    static struct tcon_config config;
    struct hal *hal = board_open_hal();
    uint64_t time_ns = 0;

    if (!hal) {
        return TCON_HAL_FAILED;
    }
    if (!tcon_load_config(hal, (const void *)TCON_CONFIG_BASE, TCON_CONFIG_BYTES, &config)) {
        return TCON_BAD_CONFIG;
    }
    const struct hal_conformance_board board = {
        .memory = board_memory(HAL_CONFORMANCE_MEMORY_BYTES),
        .tolerance_ns = TOLERANCE_NS,
        .outputs = (uint16_t)(3 * config.width / config.demux),
        .context = &time_ns,
        .read_pins = read_pins,
        .read_microseconds = read_microseconds,
        .read_output = read_output,
    };

    return hal_conformance_run(hal, &board) > 0 ? TCON_HAL_FAILED : 0;
}
