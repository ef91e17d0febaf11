/* A product's firmware around tcon: static memory, and a factory trim of the common voltage. */
#include <stdio.h>

#include <tconsim/board.h>
#include <tconsim/tcon.h>

/* Make this 300, and the tests fail. */
#define VCOM_TRIM_MV 0

static struct tcon_config config;
static uint64_t memory[16 * 1024];

int main(void)
{
    struct hal *hal = board_open_hal();

    if (hal == NULL ||
        !tcon_load_config(hal, (const void *)TCON_CONFIG_BASE, TCON_CONFIG_BYTES, &config)) {
        return TCON_BAD_CONFIG;
    }
    config.vcom_mv += VCOM_TRIM_MV;
    printf("thermostat: common electrode at %ld mV\n", (long)config.vcom_mv);

    const struct tcon_resources resources = {.memory = memory, .memory_bytes = sizeof memory};
    return (int)tcon_run(hal, &config, &resources);
}
