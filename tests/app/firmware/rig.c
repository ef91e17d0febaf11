#include "rig.h"

#include <stdlib.h>
#include <string.h>

#include <tconsim/board_meter.h>

#define NVIC_SET_ENABLE (*(volatile uint32_t *)0xe000e100U)
#define PADDING_LEVEL 255
#define TICK_AFTER_END_NS 1000000U

void must_not_wait(struct hal *port, uint32_t time_ns) __asm__("__wrap_hal_sleep_until");

struct tcon_config config;
struct tcon *tcon;
volatile uint32_t vblanks, swaps;

void must_not_wait(struct hal *port, uint32_t time_ns)
{
    (void)port;
    (void)time_ns;
    assert(!"tcon_step has waited");
}

void Interrupt0_Handler(void)
{
    uint32_t due_ns;

    board_write(TCON_REG_IRQ_STATUS, TCON_IRQ_TIMER);
    if (!tcon_step(tcon, &due_ns)) {
        due_ns =
            board_read(TCON_REG_TIME_NS) + TICK_AFTER_END_NS; /* for a main() just before WFI */
    }
    board_write(TCON_REG_TIMER_AT_NS, due_ns);
}

static void count_vblank(void *context, uint32_t start_ns)
{
    (void)context;
    assert((int32_t)(start_ns - board_read(TCON_REG_TIME_NS)) > 0);
    vblanks++;
}

static void count_swap(void *context)
{
    (void)context;
    swaps++;
}

void rig_start(void)
{
    static const struct tcon_listener listener = {
        .on_vblank = count_vblank, .on_swap = count_swap, .on_frame = board_expect_frame};
    struct hal *hal = board_open_hal();

    assert(hal &&
           tcon_load_config(hal, (const void *)TCON_CONFIG_BASE, TCON_CONFIG_BYTES, &config));

    const size_t bytes = tcon_memory_bytes(&config);
    const struct tcon_resources resources = {board_memory(bytes), bytes, NULL};

    assert(tcon_start(hal, &config, &resources, &listener, &tcon) == TCON_OK);
    board_write(TCON_REG_TIMER_AT_NS, board_read(TCON_REG_TIME_NS));
    NVIC_SET_ENABLE = 1U << TCON_IRQ_NUMBER;
}

void rig_idle(void)
{
    if (tcon_get_state(tcon) == TCON_ENDED) {
        exit((int)tcon_result(tcon));
    }
    __asm__ volatile("wfi" ::: "memory");
}

void rig_end(void)
{
    tcon_stop(tcon);
    for (;;) {
        rig_idle();
    }
}

void wait_us(uint32_t duration_us)
{
    uint32_t last_ns = board_read(TCON_REG_TIME_NS);

    for (uint64_t waited_ns = 0; waited_ns < 1000 * (uint64_t)duration_us;) {
        rig_idle();

        const uint32_t now_ns = board_read(TCON_REG_TIME_NS);

        waited_ns += now_ns - last_ns;
        last_ns = now_ns;
    }
}

void wait_frames(uint32_t count)
{
    for (const uint32_t first = vblanks; vblanks - first < count;) {
        rig_idle();
    }
}

void wait_for(enum tcon_state state)
{
    while (tcon_get_state(tcon) != state) {
        rig_idle();
    }
}

void wait_until_settled(void)
{
    while (!tcon_is_settled(tcon)) {
        rig_idle();
    }
}

struct picture picture_new(size_t padding_bytes)
{
    const size_t stride_bytes = 3 * (size_t)config.width + padding_bytes;
    const size_t bytes = stride_bytes * (size_t)config.height;

    return (struct picture){memset(board_memory(bytes), PADDING_LEVEL, bytes), stride_bytes};
}

void picture_fill(struct picture picture, uint8_t level)
{
    for (size_t row = 0; row < (size_t)config.height; row++) {
        memset(picture.pixels + row * picture.stride_bytes, level, 3 * (size_t)config.width);
    }
}

void picture_paint_slopes(struct picture picture)
{
    for (int32_t row = 0; row < config.height; row++) {
        uint8_t *rgb = picture.pixels + (size_t)row * picture.stride_bytes;

        for (int32_t column = 0; column < config.width; column++) {
            *rgb++ = (uint8_t)(40 + 160 * column / config.width);
            *rgb++ = (uint8_t)(40 + 160 * row / config.height);
            *rgb++ = 200;
        }
    }
}

void picture_show(struct picture picture)
{
    const uint32_t before = swaps;

    assert(tcon_present(tcon, picture.pixels, picture.stride_bytes) == TCON_ACCEPTED);
    while (tcon_is_presenting(tcon)) {
        rig_idle();
    }
    assert(swaps == before + 1 || tcon_get_state(tcon) == TCON_ENDED);
}
