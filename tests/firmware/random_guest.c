/* The random accesses from the guest. The configuration's bytes are the seed. */
#include <tconsim/board.h>

#include "../board/random_accesses.h"

#define ACCESSES 40000U

static struct hal *hal;

uint32_t machine_read(uint32_t offset)
{
    return board_read(offset);
}

void machine_write(uint32_t offset, uint32_t value)
{
    board_write(offset, value);
}

void machine_sleep(uint32_t duration_ns)
{
    /* The accesses have changed what the port set up. */
    board_write(TCON_REG_IRQ_ENABLE, TCON_IRQ_TIMER);
    hal_sleep_until(hal, hal_now_ns(hal) + duration_ns);
}

int main(void)
{
    const uint32_t *config = (const uint32_t *)TCON_CONFIG_BASE;
    uint32_t seed = 0;

    for (uint32_t i = 0; i < TCON_CONFIG_BYTES / sizeof *config; i++) {
        seed = 31 * seed + config[i];
    }
    hal = board_open_hal();
    make_random_accesses((uint8_t *)ARENA_BASE, seed, ACCESSES);
    return 0;
}
