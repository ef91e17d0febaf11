/* Shows a picture. The tests put it into flash, with the configuration. */
#include <hardware/sync.h>
#include <hardware/timer.h>
#include <stdlib.h>
#include <string.h>
#include <tconsim/tcon.h>

#include "boards.h"

#define CONFIG_IMAGE ((const void *)0x10101000)
#define CONFIG_IMAGE_BYTES 0x4000U
#define PICTURE ((const void *)0x10110000)

#define STALL_US 2000U
#define NAP_US 3600000U /* the clock wraps so far that the last line seems still to come */

/* The RAM that the program leaves, by the SDK's linker script. */
extern uint8_t free_ram[] __asm__("__end__");
extern uint8_t free_ram_end[] __asm__("__HeapLimit");

static struct tcon_config config;

/* Holds every interrupt off for some lines, once, just after the light comes on. */
static void stall_once(const struct tcon *tcon)
{
    static uint32_t steps;

    if (tcon_get_state(tcon) == TCON_SHOWING && ++steps == 2) {
        const uint32_t mask = save_and_disable_interrupts();

        busy_wait_us_32(STALL_US);
        restore_interrupts(mask);
    }
}

/* Sleeps at the first light, wakes, and stops at the second. */
static void nap_and_stop(struct tcon *tcon)
{
    static uint32_t asleep_since_us;
    const enum tcon_state state = tcon_get_state(tcon);

    if (state == TCON_SHOWING) {
        (asleep_since_us ? tcon_stop : tcon_sleep)(tcon);
    } else if (state == TCON_ASLEEP && !asleep_since_us) {
        asleep_since_us = time_us_32();
    } else if (state == TCON_ASLEEP && time_us_32() - asleep_since_us > NAP_US) {
        tcon_wake(tcon);
    }
}

static enum tcon_status show(struct hal *hal, const struct tcon_resources *resources)
{
    const bool stalls = is_ordered("stall");
    const bool naps = is_ordered("nap");
    struct tcon *tcon;
    uint32_t due_ns;
    const enum tcon_status status = tcon_start(hal, &config, resources, NULL, &tcon);

    if (status != TCON_OK) {
        return status;
    }
    while (tcon_step(tcon, &due_ns)) {
        if (stalls) {
            stall_once(tcon);
        }
        if (naps) {
            nap_and_stop(tcon);
        }
        hal_sleep_until(hal, due_ns);
    }
    return tcon_result(tcon);
}

int main(void)
{
    if (tcon_config_decode(CONFIG_IMAGE, CONFIG_IMAGE_BYTES, &config).field) {
        return TCON_BAD_CONFIG;
    }
    const size_t picture_bytes = 2 * (size_t)config.width * (size_t)config.height;
    const size_t bytes = tcon_memory_bytes(&config);
    uint8_t *memory = free_ram + -(uintptr_t)free_ram % 8;
    const intptr_t spare_bytes =
        (intptr_t)free_ram_end - (intptr_t)(memory + bytes + picture_bytes);
    struct hal *hal = board_open((uint32_t)(3 * config.width / config.demux), 0);
    char text[40];

    if (!hal) {
        return TCON_HAL_FAILED;
    }
    hal_log(hal, "spare bytes of RAM: ");
    hal_log(hal, itoa(spare_bytes, text, 10));
    hal_log(hal, "\n");
    if (spare_bytes < 0) {
        return TCON_NO_MEMORY;
    }
    memcpy(memory + bytes, PICTURE, picture_bytes);
    return (int)show(hal, &(struct tcon_resources){memory, bytes, memory + bytes});
}
