/* Applications, each in the function that the macro SCRIPT names. requests.sh judges what the panel
 * makes of them. */
#include <stdio.h>

#include <tconsim/board.h>

#include "rig.h"

#define DARK 60
#define LIGHT 200
#define PICTURES 40
#define RANDOM_COMMANDS 100
#define ACCEPT(request) assert((request) == TCON_ACCEPTED)

static uint16_t negative_gamma[3][2][256];
static uint32_t seed;

static uint32_t draw(uint32_t below)
{
    seed = seed * 1664525U + 1013904223U;
    return (seed >> 8) % below;
}

static uint32_t frame_us(void)
{
    return (uint32_t)(config.line_ns * (config.height + config.retrace_lines) / 1000);
}

static void show_slopes(void)
{
    if (config.source != TCON_SOURCE_VIDEO) {
        const struct picture picture = picture_new(5);

        picture_paint_slopes(picture);
        picture_show(picture);
    }
    wait_for(TCON_SHOWING);
    wait_frames(3);
}

/* Paints whole pictures of two grays in turn, at any moment of the frame. */
static void alternate(struct picture first, struct picture second)
{
    picture_fill(first, DARK);
    picture_show(first);
    wait_for(TCON_SHOWING);
    for (uint32_t count = 1; count <= PICTURES; count++) {
        wait_us(draw(frame_us()));
        picture_fill(count % 2 ? second : first, count % 2 ? LIGHT : DARK);
        picture_show(count % 2 ? second : first);
    }
}

void presents(void)
{
    alternate(picture_new(0), picture_new(7));
}

void draws_in_view(void)
{
    const struct picture only = picture_new(0);

    alternate(only, only);
}

/* A picture that is presented in the sleep must not keep its caller waiting. */
void sleeps(void)
{
    show_slopes();
    tcon_sleep(tcon);
    wait_for(TCON_ASLEEP);
    assert(board_read(TCON_REG_PINS) == 0);
    wait_us(30000000);
    if (config.source != TCON_SOURCE_VIDEO) {
        const struct picture picture = picture_new(0);

        picture_fill(picture, LIGHT);
        picture_show(picture);
    }
    assert(board_read(TCON_REG_PINS) == 0);
    tcon_wake(tcon);
    wait_for(TCON_SHOWING);
    wait_frames(6);
    puts("awake again");
}

void sleeps_for_good(void)
{
    show_slopes();
    tcon_sleep(tcon);
    for (;;) {
        rig_idle();
    }
}

void changes_refresh(void)
{
    static const uint32_t rates_millihz[] = {30000, 75000, 15000, 47500, 60000};

    show_slopes();
    for (size_t index = 0; index < sizeof rates_millihz / sizeof *rates_millihz; index++) {
        ACCEPT(tcon_set_refresh(tcon, rates_millihz[index]));
        printf("granted %lu\n", (unsigned long)tcon_get_refresh_millihz(tcon));
        wait_frames(5);
    }
}

void dims(void)
{
    show_slopes();
    ACCEPT(tcon_set_brightness(tcon, 250));
    wait_frames(5);
    tcon_sleep(tcon);
    wait_for(TCON_ASLEEP);
    tcon_wake(tcon);
    wait_for(TCON_SHOWING);
    wait_frames(6);
}

static void print_top_left(const char *name)
{
    wait_until_settled();
    wait_frames(4);
    board_write(TCON_REG_METER_PIXEL_AT, 0);

    const uint32_t rgb = board_read(TCON_REG_METER_PIXEL);

    printf("%s %u %u %u\n", name, (uint8_t)(rgb >> 16), (uint8_t)(rgb >> 8), (uint8_t)rgb);
}

void turns(void)
{
    static const char *const names[] = {"plain", "mirror", "flip", "both"};

    show_slopes();
    for (uint32_t orientation = 0; orientation < 4; orientation++) {
        if (tcon_set_orientation(tcon, orientation) == TCON_ACCEPTED) {
            print_top_left(names[orientation]);
        }
    }
}

static void make_negative_gamma(void)
{
    for (uint32_t at = 0; at < 3 * 2 * 256; at++) {
        negative_gamma[at / 512][at / 256 % 2][at % 256] =
            config.gamma[at / 512][at / 256 % 2][255 - at % 256];
    }
}

void retunes(void)
{
    show_slopes();
    tcon_set_gamma(tcon, negative_gamma);
    print_top_left("negative");
    tcon_set_gamma(tcon, NULL);
    print_top_left("own");
    ACCEPT(tcon_set_vcom(tcon, config.vcom_mv + 200));
    wait_frames(6);
}

void refuses(void)
{
    const struct picture picture = picture_new(0);

    assert(tcon_set_brightness(tcon, 1001) == TCON_OUT_OF_RANGE);
    assert(tcon_set_vcom(tcon, -30001) == TCON_OUT_OF_RANGE);
    assert(tcon_set_orientation(tcon, 4) == TCON_OUT_OF_RANGE);
    if (config.source == TCON_SOURCE_VIDEO) {
        assert(tcon_present(tcon, picture.pixels, 0) == TCON_UNSUPPORTED);
        assert(tcon_set_refresh(tcon, 60000) == TCON_UNSUPPORTED);
        assert(tcon_set_orientation(tcon, TCON_FLIP) == TCON_UNSUPPORTED);
    } else {
        assert(tcon_set_refresh(tcon, 0) == TCON_OUT_OF_RANGE);
        assert(tcon_set_refresh(tcon, 14000) == TCON_OUT_OF_RANGE);
        assert(tcon_set_refresh(tcon, 80000) == TCON_OUT_OF_RANGE);
        assert(tcon_set_refresh(tcon, UINT32_MAX) == TCON_OUT_OF_RANGE);
        assert(tcon_present(tcon, NULL, 0) == TCON_OUT_OF_RANGE);
        assert(tcon_present(tcon, picture.pixels, picture.stride_bytes - 1) == TCON_OUT_OF_RANGE);
        wait_frames(1);
        ACCEPT(tcon_present(tcon, picture.pixels, 0));
        assert(tcon_present(tcon, picture.pixels, 0) == TCON_BUSY);
    }
    assert(tcon_is_settled(tcon));
    puts("all refused");
}

/* Both pictures are the same, and VCOM moves by 1 mV: any more DC is the controller's doing. */
static void send_random_command(const struct picture pictures[2])
{
    switch (draw(9)) {
    case 0:
        tcon_sleep(tcon);
        break;
    case 1:
    case 2:
        tcon_wake(tcon);
        break;
    case 3:
        ACCEPT(tcon_set_brightness(tcon, draw(1001)));
        break;
    case 4:
        tcon_set_refresh(tcon, (uint32_t)(1000000000 / frame_us()) * (25 + draw(100)) / 100);
        break;
    case 5:
        tcon_set_orientation(tcon, draw(4));
        break;
    case 6:
        ACCEPT(tcon_set_vcom(tcon, config.vcom_mv - 1 + (int32_t)draw(3)));
        break;
    case 7:
        tcon_set_gamma(tcon, draw(2) ? negative_gamma : NULL);
        break;
    default: {
        const struct picture *picture = &pictures[draw(2)];

        tcon_present(tcon, picture->pixels, picture->stride_bytes);
    }
    }
}

void at_random(void)
{
    const struct picture pictures[] = {picture_new(0), picture_new(9)};

    picture_paint_slopes(pictures[0]);
    picture_paint_slopes(pictures[1]);
    show_slopes();
    for (uint32_t count = 0; count < RANDOM_COMMANDS; count++) {
        send_random_command(pictures);
        wait_us(draw(3 * frame_us()));
    }
    printf("%d commands\n", RANDOM_COMMANDS);
}

int main(void)
{
    rig_start();
    seed = (uint32_t)config.standby_after_ms; /* a setting that the tests can spare */
    make_negative_gamma();
    SCRIPT();
    rig_end();
}
