/* One program for all tests. They put its orders, a configuration and a picture into flash. */
#include <hardware/clocks.h>
#include <hardware/pio.h>
#include <hardware/sync.h>
#include <hardware/timer.h>
#include <hardware/uart.h>
#include <stdlib.h>
#include <string.h>
#include <tconsim/tcon.h>

#include "boards.h"
#include "conformance.h"

#define ORDERS ((const char *)0x10100000)
#define CONFIG_IMAGE ((const void *)0x10101000)
#define CONFIG_IMAGE_BYTES 0x4000U
#define PICTURE ((const void *)0x10110000)

#define CLOCK_KHZ 200000U
#define CONFORMANCE_OUTPUTS 48U
#define PLAYER_LOOP 30U /* the SDK loads the player's five instructions at the top */
#define STALL_US 300U

static struct hal_rp2040_board board;
static struct tcon_config config;

static bool is_ordered(const char *word)
{
    return strstr(ORDERS, word) != NULL;
}

static struct hal *open_port(uint32_t outputs, uint32_t ignored_pins)
{
    board = board_for(is_ordered("6-bits")  ? WIRING_6_BITS
                      : is_ordered("clash") ? WIRING_CLASH
                                            : WIRING_18_BITS,
                      outputs);
    board.ignored_pins = ignored_pins;

    struct hal *hal = hal_rp2040_open(&board);

    if (is_ordered("slow-loop")) {
        pio0->instr_mem[PLAYER_LOOP] = pio_encode_jmp_x_dec(PLAYER_LOOP) | pio_encode_delay(1);
    }
    if (is_ordered("slow-step")) {
        pio0->instr_mem[PLAYER_LOOP + 1] = pio_encode_mov(pio_pins, pio_osr) | pio_encode_delay(1);
    }
    return hal;
}

/* Holds every interrupt off for some lines, once, in the first lit frame. */
static void stall_once(const struct tcon *tcon)
{
    static uint32_t steps;

    if (tcon_get_state(tcon) == TCON_SHOWING && ++steps == 4) {
        const uint32_t mask = save_and_disable_interrupts();

        busy_wait_us_32(STALL_US);
        restore_interrupts(mask);
    }
}

static void stop_when_lit(struct tcon *tcon)
{
    if (tcon_get_state(tcon) == TCON_SHOWING) {
        tcon_stop(tcon);
    }
}

static enum tcon_status show(struct hal *hal, const struct tcon_resources *resources)
{
    const bool stalls = is_ordered("stall");
    const bool stops = is_ordered("stop");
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
        if (stops) {
            stop_when_lit(tcon);
        }
        hal_sleep_until(hal, due_ns);
    }
    return tcon_result(tcon);
}

static int show_picture(void)
{
    if (tcon_config_decode(CONFIG_IMAGE, CONFIG_IMAGE_BYTES, &config).field) {
        return TCON_BAD_CONFIG;
    }
    const size_t picture_bytes = 2 * (size_t)config.width * (size_t)config.height;
    const size_t bytes = tcon_memory_bytes(&config);
    struct hal *hal = open_port((uint32_t)(3 * config.width / config.demux), 0);

    if (!hal) {
        return TCON_HAL_FAILED;
    }
    /* The SDK's malloc ends the program if the RAM does not hold this. */
    uint8_t *memory = malloc(bytes + picture_bytes);
    const enum tcon_status status = show(
        hal, &(struct tcon_resources){memory, bytes, memcpy(memory + bytes, PICTURE, picture_bytes)});

    free(memory);
    return (int)status;
}

int main(void)
{
    set_sys_clock_khz(CLOCK_KHZ, true);
    uart_init(uart0, 115200);
    if (is_ordered("conformance")) {
        return (int)conformance_run(open_port(CONFORMANCE_OUTPUTS, UINT32_MAX), &board);
    }
    return show_picture();
}
