#include "results/error_map.h"

#include <math.h>
#include <stdlib.h>

#include "results/lettering.h"
#include "results/png_writer.h"

#define MOST_ERROR 255
#define BACKGROUND 0x20
#define INK 0xf0

/* The legend, in dots; a dot is as many pixels as the width has room for. */
#define LEGEND_WIDTH 200U
#define LEGEND_HEIGHT 35U
#define MARGIN 6
#define BAR_TOP 4
#define BAR_HEIGHT 8
#define NUMBERS_TOP 14
#define CAPTION_TOP 25

#define LEAST_WIDTH (2 * LEGEND_WIDTH)

struct map {
    const uint8_t *input, *seen;
    char caption[40];
    uint32_t width, height;
    uint32_t zoom, picture_width, dot;
    int full_scale;
    uint8_t colours[2 * MOST_ERROR + 1][3];
};

/* Black for no error, through blue for too dark and through orange for too bright. */
static void colour_of(double share, uint8_t *rgb)
{
    double size = fmin(fabs(share), 1);
    rgb[share < 0 ? 2 : 0] = (uint8_t)lround(255 * fmin(1, 1.6 * size));
    rgb[1] = (uint8_t)lround(225 * size * sqrt(size));
    rgb[share < 0 ? 0 : 2] = (uint8_t)lround(140 * size * size * size);
}

static int choose_full_scale(const struct map *map)
{
    static const int scales[] = {4, 10, 20, 50, 100, MOST_ERROR};
    int worst = 0;
    for (size_t index = 0; index < (size_t)3 * map->width * map->height; index++) {
        worst = MAX(worst, abs(map->seen[index] - map->input[index]));
    }
    const int *scale = scales;
    while (*scale < worst) {
        scale++;
    }
    return *scale;
}

static int pixel_error(const struct map *map, size_t pixel)
{
    int worst = 0;
    for (size_t index = 3 * pixel; index < 3 * pixel + 3; index++) {
        int difference = map->seen[index] - map->input[index];
        worst = abs(difference) > abs(worst) ? difference : worst;
    }
    return worst;
}

static void draw_errors(const struct map *map, uint32_t row, uint8_t *rgb)
{
    for (uint32_t column = 0; column < map->width; column++) {
        int error = pixel_error(map, (size_t)row * map->width + column);
        for (uint32_t copy = 0; copy < map->zoom; copy++, rgb += 3) {
            memcpy(rgb, map->colours[MOST_ERROR + error], 3);
        }
    }
}

/* `anchor` runs from 0 for flush left to 2 for flush right. */
static void draw_label(const struct map *map, const char *text, int anchor, int y, uint8_t *rgb)
{
    int dot = (int)map->dot;
    int text_width = ((int)strlen(text) * LETTER_WIDTH - 1) * dot;
    int left =
        MARGIN * dot + ((int)map->picture_width - 2 * MARGIN * dot - text_width) * anchor / 2;
    for (int x = 0; x < text_width; x++) {
        if (lettering_inked(text, x / dot, y)) {
            memset(rgb + 3 * (left + x), INK, 3);
        }
    }
}

static void draw_legend(const struct map *map, int y, uint8_t *rgb)
{
    uint32_t left = MARGIN * map->dot;
    uint32_t bar_width = map->picture_width - 2 * left;
    for (uint32_t x = 0; y >= BAR_TOP && y < BAR_TOP + BAR_HEIGHT && x < bar_width; x++) {
        colour_of(2.0 * x / (bar_width - 1) - 1, rgb + 3 * (left + x));
    }
    for (int anchor = 0; anchor <= 2; anchor++) {
        char number[16];
        g_snprintf(number, sizeof number, anchor == 1 ? "%d" : "%+d",
                   (anchor - 1) * map->full_scale);
        draw_label(map, number, anchor, y - NUMBERS_TOP, rgb);
    }
    draw_label(map, map->caption, 1, y - CAPTION_TOP, rgb);
}

static const uint8_t *draw_row(const void *context, uint32_t y, uint8_t *rgb)
{
    const struct map *map = context;
    uint32_t map_height = map->height * map->zoom;
    memset(rgb, BACKGROUND, (size_t)3 * map->picture_width);
    if (y < map_height) {
        draw_errors(map, y / map->zoom, rgb);
    } else {
        draw_legend(map, (int)((y - map_height) / map->dot), rgb);
    }
    return rgb;
}

bool error_map_stage(struct output *output, const char *name, const char *subject,
                     const uint8_t *input, const uint8_t *seen, uint32_t width, uint32_t height,
                     GError **error)
{
    struct map map = {.input = input, .seen = seen, .width = width, .height = height};
    g_snprintf(map.caption, sizeof map.caption, "%s, 8-BIT LEVELS", subject);
    map.zoom = MAX(1, MIN(LEAST_WIDTH / width, 2 * LEAST_WIDTH / height));
    map.picture_width = MAX(width * map.zoom, LEAST_WIDTH);
    map.dot = MAX(2, map.picture_width / (3 * LEGEND_WIDTH));
    map.full_scale = choose_full_scale(&map);
    for (int level = -MOST_ERROR; level <= MOST_ERROR; level++) {
        colour_of((double)level / map.full_scale, map.colours[MOST_ERROR + level]);
    }
    const struct png_rows rows = {map.picture_width, height * map.zoom + LEGEND_HEIGHT * map.dot,
                                  draw_row, &map};
    return png_stage_rows(output, name, &rows, error);
}
