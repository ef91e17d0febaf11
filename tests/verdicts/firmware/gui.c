/* A small GUI, whose controller steps from the panel's interrupt. SCRIPT names what it does in each
 * frame. LOOP names how it waits. */
#include <tconsim/board_meter.h>

#define PAPER 0xef7dU
#define INK 0x249eU
#define NVIC_ENABLE (*(volatile uint32_t *)0xe000e100)

enum loop {
    SLEEPS,
    SPINS, /* like the idle task of an RTOS */
    POLLS, /* it steps the controller itself, far more often than is due */
};

static const enum loop loop = LOOP;
static struct tcon_config config;
static struct tcon *tcon;
static struct hal *hal;
static uint16_t *front, *back;
static volatile uint32_t frames;
static volatile bool has_ended;

void Interrupt0_Handler(void)
{
    uint32_t due_ns;

    board_write(TCON_REG_IRQ_STATUS, TCON_IRQ_TIMER);
    has_ended = !tcon_step(tcon, &due_ns);
    board_write(TCON_REG_TIMER_AT_NS, has_ended ? hal_now_ns(hal) + 1000000 : due_ns);
}

static void count_frame(void *context, uint32_t time_ns)
{
    (void)context;
    (void)time_ns;
    frames++;
}

static void fill(uint16_t *pixels, int32_t x, int32_t y, int32_t width, int32_t height,
                 uint16_t colour)
{
    for (int32_t row = y; row < y + height; row++) {
        for (int32_t column = x; column < x + width; column++) {
            pixels[row * config.width + column] = colour;
        }
    }
}

static void idle(void)
{
    uint32_t due_ns;

    if (loop == SLEEPS) {
        __asm__ volatile("wfi" ::: "memory");
    } else if (loop == POLLS) {
        fill(back, 0, 0, config.width, 8, PAPER);
        has_ended = !tcon_step(tcon, &due_ns);
    }
}

static void wait_lines(int32_t lines)
{
    const uint32_t start_ns = hal_now_ns(hal);

    while (hal_now_ns(hal) - start_ns < (uint32_t)(lines * config.line_ns)) {
    }
}

static void present(void)
{
    uint16_t *drawn = back;

    tcon_present(tcon, drawn, 0);
    back = front;
    front = drawn;
}

static void draw_box(int32_t frame)
{
    fill(back, 0, 10, config.width, 20, PAPER);
    fill(back, 2 * frame % (config.width - 20), 10, 20, 20, INK);
}

void stands(int32_t frame)
{
    (void)frame;
}

void moves(int32_t frame)
{
    draw_box(frame);
    present();
}

/* Fine random strokes over the whole screen, a pixel further in each frame. */
void scrolls_text(int32_t frame)
{
    for (int32_t row = 0; row < config.height; row++) {
        for (int32_t column = 0; column < config.width; column++) {
            const uint32_t mixed = (uint32_t)(column + frame + row / 3 * 4099) * 2654435761U;

            back[row * config.width + column] = (mixed ^ mixed >> 13) * 40503U >> 30 ? PAPER : 0;
        }
    }
    present();
}

/* A small cursor, beside a box that moves. */
void blinks(int32_t frame)
{
    fill(back, 50, 50, 3, 10, frame % 2 ? PAPER : 0);
    moves(frame);
}

void blinks_slowly(int32_t frame)
{
    fill(back, 50, 50, 30, 30, frame % 4 ? PAPER : 0);
    present();
}

void tears(int32_t frame)
{
    if (frame >= 10 && frame < 20) {
        wait_lines(config.height / 2);
        fill(front, 0, 0, config.width, config.height, frame % 2 ? PAPER : INK);
    }
}

/* It starts ahead of the scan, and is overtaken. */
void tears_slowly(int32_t frame)
{
    for (int32_t row = 0; frame == 10 && row < config.height / 2; row++) {
        fill(front, 0, config.height / 4 + row, config.width, 1, INK);
        wait_lines(4);
    }
}

/* It draws into the buffer on show, and stays ahead of the scan all the way. */
void races_scan(int32_t frame)
{
    for (int32_t row = 0; row < config.height; row++) {
        fill(front, 0, row, config.width, 1, frame / 6 % 2 ? PAPER : INK);
        wait_lines(row % 2);
    }
}

void dims(int32_t frame)
{
    if (frame == 26) {
        tcon_set_brightness(tcon, 400);
    }
}

void sleeps(int32_t frame)
{
    if (frame == 10) {
        tcon_sleep(tcon);
    }
}

/* It waits for a button, and no longer steps the controller. */
void sleeps_deeply(int32_t frame)
{
    if (frame != 10) {
        return;
    }
    tcon_sleep(tcon);
    while (!has_ended) {
        idle();
        if (tcon_get_state(tcon) == TCON_ASLEEP) {
            board_write(TCON_REG_IRQ_ENABLE, 0);
        }
    }
}

static enum tcon_status start(void)
{
    const size_t picture_bytes = sizeof *front * (size_t)config.width * (size_t)config.height;
    const size_t bytes = tcon_memory_bytes(&config);
    const struct tcon_listener listener = {NULL, count_frame, NULL, board_expect_frame};

    front = board_memory(picture_bytes);
    back = board_memory(picture_bytes);
    fill(front, 0, 0, config.width, config.height, PAPER);
    fill(back, 0, 0, config.width, config.height, PAPER);
    return tcon_start(hal, &config, &(struct tcon_resources){board_memory(bytes), bytes, front},
                      &listener, &tcon);
}

int main(void)
{
    hal = board_open_hal();
    if (!tcon_load_config(hal, (const void *)TCON_CONFIG_BASE, TCON_CONFIG_BYTES, &config) ||
        start() != TCON_OK) {
        return 1;
    }
    board_write(TCON_REG_TIMER_AT_NS, hal_now_ns(hal));
    NVIC_ENABLE = loop != POLLS;
    for (uint32_t seen = 0; !has_ended; idle()) {
        if (seen != frames && !tcon_is_presenting(tcon)) {
            seen = frames;
            SCRIPT((int32_t)seen);
        }
    }
    return (int)tcon_result(tcon);
}
