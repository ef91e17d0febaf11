/* The stock firmware: tcon, with the configuration that the board's flash holds. */
#include <stdio.h>

#include <tconsim/board.h>
#include <tconsim/tcon.h>

int main(void)
{
    static struct tcon_config config;
    struct hal *hal = board_open_hal();

    if (hal == NULL) {
        puts("board: the port does not know this board");
        return TCON_HAL_FAILED;
    }
    if (!tcon_load_config(hal, (const void *)TCON_CONFIG_BASE, TCON_CONFIG_BYTES, &config)) {
        return TCON_BAD_CONFIG;
    }
    size_t bytes = tcon_memory_bytes(&config);
    const struct tcon_resources resources = {
        .memory = board_memory(bytes),
        .memory_bytes = bytes,
        .frame_buffer = (const void *)TCON_PICTURE_BASE,
    };
    if (resources.memory == NULL) {
        printf("board: tcon needs %lu bytes, more than there are\n", (unsigned long)bytes);
        return TCON_NO_MEMORY;
    }
    enum tcon_status status = tcon_run(hal, &config, &resources);
    printf("board: used %lu bytes of %s and %lu of stack\n", (unsigned long)bytes,
           (uintptr_t)resources.memory < TCON_SDRAM_BASE ? "SRAM" : "SDRAM",
           (unsigned long)board_stack_used_bytes());
    return (int)status;
}
