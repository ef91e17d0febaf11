/* An animated gauge in two frame buffers. Left alone, it dims and goes to sleep; then it wakes, as
 * if it had been touched. The file is both C and C++. */
#include <stdio.h>

#include <tconsim/board_meter.h>
#include <tconsim/tcon.h>

#include "dial.h"

#define DIM_AT_PICTURE 16
#define SLEEP_AT_PICTURE 32
#define DIM_PERMILLE 300U
#define SWEEP_PICTURES 40
#define SLEEP_MS 2000U

static struct tcon_config config;
static struct tcon *tcon;
static struct dial dial;
static uint16_t *back, *front;
static int32_t next_row, pictures;

/* The needle goes up and down. */
static int32_t reading(void)
{
    const int32_t phase = pictures % (2 * SWEEP_PICTURES);

    return DIAL_FULL_SCALE * (phase < SWEEP_PICTURES ? phase : 2 * SWEEP_PICTURES - phase) /
           SWEEP_PICTURES;
}

static void finish_picture(void)
{
    uint16_t *finished = back;

    tcon_present(tcon, finished, 0);
    back = front;
    front = finished;
    next_row = 0;
    pictures++;
    dial.value = reading();
    if (pictures == DIM_AT_PICTURE && tcon_set_brightness(tcon, DIM_PERMILLE) == TCON_ACCEPTED) {
        puts("gauge: dimming");
    } else if (pictures == SLEEP_AT_PICTURE) {
        puts("gauge: going to sleep");
        tcon_sleep(tcon);
    }
}

/* One row at a time, so that the next step is not kept waiting. False: there is nothing to draw. */
static bool draw_some(void)
{
    if (tcon_is_presenting(tcon) || (pictures > 0 && tcon_get_state(tcon) != TCON_SHOWING)) {
        return false;
    }
    dial_draw_row(&dial, next_row, back + next_row * dial.width);
    if (++next_row == dial.height) {
        finish_picture();
    }
    return true;
}

/* The port's clock wraps after 4.3 s, so its steps are added up. */
static void wake_in_time(uint32_t now_ns)
{
    static uint32_t last_ns;
    static uint64_t asleep_ns;

    asleep_ns = tcon_get_state(tcon) == TCON_ASLEEP ? asleep_ns + (now_ns - last_ns) : 0;
    last_ns = now_ns;
    if (asleep_ns >= SLEEP_MS * UINT64_C(1000000)) {
        puts("gauge: waking");
        tcon_set_brightness(tcon, HAL_FULL_BRIGHTNESS);
        tcon_wake(tcon);
    }
}

static enum tcon_status start(struct hal *hal)
{
    const size_t picture_bytes = sizeof *back * (size_t)config.width * (size_t)config.height;
    const size_t bytes = tcon_memory_bytes(&config);
    const struct tcon_resources resources = {board_memory(bytes), bytes, NULL};
    /* On the bench, on_frame tells the meter what each frame is meant to show. */
    const struct tcon_listener listener = {NULL, NULL, NULL, board_expect_frame};

    dial.width = config.width;
    dial.height = config.height;
    back = (uint16_t *)board_memory(picture_bytes);
    front = (uint16_t *)board_memory(picture_bytes);
    return back && front ? tcon_start(hal, &config, &resources, &listener, &tcon) : TCON_NO_MEMORY;
}

int main(void)
{
    struct hal *hal = board_open_hal();
    uint32_t due_ns;

    if (hal == NULL ||
        !tcon_load_config(hal, (const void *)TCON_CONFIG_BASE, TCON_CONFIG_BYTES, &config)) {
        return TCON_BAD_CONFIG;
    }
    if (config.source != TCON_SOURCE_RGB565) {
        puts("gauge: it draws in RGB565, so set video.source = rgb565");
        return TCON_BAD_CONFIG;
    }
    const enum tcon_status status = start(hal);

    if (status != TCON_OK) {
        return (int)status;
    }
    while (tcon_step(tcon, &due_ns)) {
        wake_in_time(hal_now_ns(hal));
        if (!draw_some()) {
            hal_sleep_until(hal, due_ns);
        }
    }
    return (int)tcon_result(tcon);
}
