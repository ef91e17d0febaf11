#include <tconsim/panel_patterns.h>

#include <string.h>

#include "video/pattern_painters.h"

#define LEVEL(name, usual)                                                                         \
    {                                                                                              \
        name, 0, 255, usual                                                                        \
    }
#define FRAME(usual)                                                                               \
    {                                                                                              \
        "frame", 1, 1000000, usual                                                                 \
    }
#define SIZE(usual)                                                                                \
    {                                                                                              \
        "size", 1, 8192, usual                                                                     \
    }

static uint8_t level_of(const struct canvas *canvas, unsigned argument)
{
    return (uint8_t)canvas->arguments[argument];
}

static void fill(const struct canvas *canvas, uint32_t first, uint32_t end, uint8_t level)
{
    memset(canvas->rgb + 3 * (size_t)first, level, 3 * (size_t)(end - first));
}

static uint8_t ramp_level(uint32_t at, uint32_t length)
{
    return (uint8_t)(length >= 256 ? at * 256 / length : at * 255 / (length > 1 ? length - 1 : 1));
}

static void paint_flat(const struct canvas *canvas)
{
    fill(canvas, 0, canvas->width, level_of(canvas, 0));
}

static void paint_color(const struct canvas *canvas)
{
    for (uint32_t column = 0; column < 3 * canvas->width; column++) {
        canvas->rgb[column] = level_of(canvas, column % 3);
    }
}

static void paint_ramp(const struct canvas *canvas)
{
    for (uint32_t x = 0; x < canvas->width; x++) {
        fill(canvas, x, x + 1, ramp_level(x, canvas->width));
    }
}

static void paint_ramp_down(const struct canvas *canvas)
{
    fill(canvas, 0, canvas->width, ramp_level(canvas->row, canvas->height));
}

static void paint_bars(const struct canvas *canvas)
{
    static const uint8_t colours[] = {7, 3, 6, 2, 5, 1, 4, 0}; /* bit 0 is red */

    for (uint32_t column = 0; column < 3 * canvas->width; column++) {
        canvas->rgb[column] = colours[column / 3 * 8 / canvas->width] >> column % 3 & 1 ? 255 : 0;
    }
}

static void paint_window(const struct canvas *canvas)
{
    paint_flat(canvas);
    if (canvas->row >= canvas->height / 3 && canvas->row < canvas->height - canvas->height / 3) {
        fill(canvas, canvas->width / 3, canvas->width - canvas->width / 3, level_of(canvas, 1));
    }
}

static void fill_squares(const struct canvas *canvas, uint32_t size, uint8_t even, uint8_t odd)
{
    for (uint32_t x = 0; x < canvas->width; x += size) {
        fill(canvas, x, x + size < canvas->width ? x + size : canvas->width,
             (x / size + canvas->row / size) % 2 ? odd : even);
    }
}

static void paint_checker(const struct canvas *canvas)
{
    fill_squares(canvas, canvas->arguments[0], level_of(canvas, 1), level_of(canvas, 2));
}

static void fill_subpixels(const struct canvas *canvas, uint32_t phase)
{
    for (uint32_t column = 0; column < 3 * canvas->width; column++) {
        canvas->rgb[column] = level_of(canvas, (column + phase) % 2);
    }
}

static void paint_dots(const struct canvas *canvas)
{
    fill_subpixels(canvas, canvas->row);
}

static void paint_columns(const struct canvas *canvas)
{
    fill_subpixels(canvas, 0);
}

static void paint_rows(const struct canvas *canvas)
{
    fill(canvas, 0, canvas->width, level_of(canvas, canvas->row % 2));
}

static void paint_last_row(const struct canvas *canvas)
{
    fill(canvas, 0, canvas->width, level_of(canvas, canvas->row + 1 == canvas->height));
}

static void paint_step(const struct canvas *canvas)
{
    fill(canvas, 0, canvas->width, level_of(canvas, canvas->frame >= canvas->arguments[2]));
}

/* Seventeen bands, 16 levels apart, then a ramp across them all. */
static void paint_transitions(const struct canvas *canvas)
{
    const uint32_t level = canvas->row * 17 / canvas->height * 16;

    if (canvas->frame < canvas->arguments[0]) {
        fill(canvas, 0, canvas->width, (uint8_t)(level < 255 ? level : 255));
    } else {
        paint_ramp(canvas);
    }
}

static void paint_blink(const struct canvas *canvas)
{
    fill(canvas, 0, canvas->width, level_of(canvas, canvas->frame % 2));
}

static void paint_burn(const struct canvas *canvas)
{
    if (canvas->frame < canvas->arguments[0]) {
        fill_squares(canvas, canvas->height / 4 + 1, 0, 255);
    } else {
        fill(canvas, 0, canvas->width, level_of(canvas, 1));
    }
}

static uint64_t split_mix(uint64_t *state)
{
    uint64_t bits = *state += 0x9e3779b97f4a7c15U;

    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111ebU;
    return bits ^ bits >> 31;
}

/* SplitMix64, eight sub-pixels at a time. */
static void paint_noise(const struct canvas *canvas)
{
    uint64_t state = (((uint64_t)canvas->arguments[0] << 24 | canvas->frame) << 16 | canvas->row) *
                     0xd1342543de82ef95U;
    uint8_t *rgb = canvas->rgb;
    size_t left = 3 * (size_t)canvas->width;
    uint64_t bits = split_mix(&state);

#pragma GCC unroll 4
    for (; left > sizeof bits; left -= sizeof bits, rgb += sizeof bits) {
        memcpy(rgb, &bits, sizeof bits);
        bits = split_mix(&state);
    }
    memcpy(rgb, &bits, left);
}

static const struct pattern {
    struct panel_pattern_info info;
    void (*paint)(const struct canvas *canvas);
    bool moves;
} patterns[] = {
    {{"card", "A landscape, colour bars and a gray ramp", {{0}}}, paint_card, false},
    {{"flat", "One gray: shows streaks, stripes and shading", {LEVEL("level", 128)}},
     paint_flat,
     false},
    {{"color", "One colour", {LEVEL("red", 255), LEVEL("green", 0), LEVEL("blue", 0)}},
     paint_color,
     false},
    {{"ramp", "Black to white, left to right: gray-scale error", {{0}}}, paint_ramp, false},
    {{"ramp-down", "Black to white, top to bottom", {{0}}}, paint_ramp_down, false},
    {{"bars", "Eight colour bars", {{0}}}, paint_bars, false},
    {{"window",
      "A window over the middle third of a field: crosstalk",
      {LEVEL("field", 128), LEVEL("window", 255)}},
     paint_window,
     false},
    {{"checker", "A chessboard", {SIZE(8), LEVEL("even", 0), LEVEL("odd", 255)}},
     paint_checker,
     false},
    {{"dots",
      "Alternate sub-pixels: flicker under dot inversion",
      {LEVEL("even", 128), LEVEL("odd", 0)}},
     paint_dots,
     false},
    {{"columns",
      "Alternate source lines: flicker under column inversion",
      {LEVEL("even", 128), LEVEL("odd", 0)}},
     paint_columns,
     false},
    {{"rows", "Alternate rows: flicker under row inversion", {LEVEL("even", 128), LEVEL("odd", 0)}},
     paint_rows,
     false},
    {{"last-row",
      "A marked last row: shows a picture that wraps",
      {LEVEL("field", 0), LEVEL("mark", 255)}},
     paint_last_row,
     false},
    {{"step",
      "One gray, then another: response time",
      {LEVEL("from", 64), LEVEL("to", 192), FRAME(8)}},
     paint_step,
     true},
    {{"transitions", "Gray bands, then a ramp across them: every gray-to-gray step", {FRAME(8)}},
     paint_transitions,
     true},
    {{"blink",
      "Two grays in turn: DC from content that follows the polarity",
      {LEVEL("even", 255), LEVEL("odd", 0)}},
     paint_blink,
     true},
    {{"burn", "A chessboard, then one gray: image retention", {FRAME(60), LEVEL("level", 128)}},
     paint_burn,
     true},
    {{"noise", "New random sub-pixels in every frame", {{"seed", 0, 16777215, 1}}},
     paint_noise,
     true},
};

#define PATTERN_COUNT (sizeof patterns / sizeof *patterns)

const struct panel_pattern_info *panel_pattern_info(uint32_t kind)
{
    return kind < PATTERN_COUNT ? &patterns[kind].info : NULL;
}

uint32_t panel_pattern_kind(const char *name)
{
    uint32_t kind = 0;

    while (kind < PATTERN_COUNT && strcmp(patterns[kind].info.name, name) != 0) {
        kind++;
    }
    return kind;
}

bool pattern_moves(const struct panel_pattern *pattern)
{
    return patterns[pattern->kind].moves;
}

void panel_pattern_row(const struct panel_pattern *pattern, uint32_t width, uint32_t height,
                       uint32_t frame, uint32_t row, uint8_t *rgb)
{
    patterns[pattern->kind].paint(
        &(struct canvas){pattern->arguments, width, height, frame, row, rgb});
}
