#include "row_sources.h"

#include "source_bus.h"

/* A channel's top bits are repeated below it, so that full scale stays full scale. */
static void expand_565(const uint8_t *packed, uint32_t pixels, uint8_t *rgb)
{
    for (; pixels > 0; pixels--, packed += 2) {
        const uint32_t pixel = packed[0] | (uint32_t)packed[1] << 8;

        *rgb++ = (uint8_t)((pixel >> 11) * 33 >> 2);
        *rgb++ = (uint8_t)((pixel >> 5 & 63) * 65 >> 4);
        *rgb++ = (uint8_t)((pixel & 31) * 33 >> 2);
    }
}

size_t frame_buffer_row_bytes(const struct tcon_config *config)
{
    return (size_t)config->width * (config->source == TCON_SOURCE_RGB565 ? 2 : 3);
}

void row_from_frame_buffer(const struct tcon_config *config, const uint8_t *pixels, uint8_t *rgb)
{
    if (config->source == TCON_SOURCE_RGB565) {
        expand_565(pixels, (uint32_t)config->width, rgb);
    } else {
        __builtin_memcpy(rgb, pixels, source_lines(config));
    }
}

void row_mirror(const struct tcon_config *config, uint8_t *rgb)
{
    for (uint8_t *right = rgb + source_lines(config) - 3; rgb < right; rgb += 3, right -= 3) {
#pragma GCC unroll 3
        for (uint32_t colour = 0; colour < 3; colour++) {
            const uint8_t level = rgb[colour];

            rgb[colour] = right[colour];
            right[colour] = level;
        }
    }
}

static void swap_bytes(uint8_t *one, uint8_t *other)
{
    const uint8_t kept = *one;

    *one = *other;
    *other = kept;
}

void row_arrange_for_glass(const struct tcon_config *config, uint8_t *rgb)
{
    const uint32_t block = shift_group(config) * (uint32_t)config->demux;
    uint8_t *const end = rgb + source_lines(config);

    for (uint8_t *pixel = rgb; config->is_bgr && pixel < end; pixel += 3) {
        swap_bytes(pixel, pixel + 2);
    }
    if (!config->shifts_left) {
        return;
    }
    for (uint8_t *right = end - block; rgb < right; rgb += block, right -= block) {
        for (uint32_t at = 0; at < block; at++) {
            swap_bytes(rgb + at, right + at);
        }
    }
}

void row_from_fallback(const struct tcon_config *config, uint8_t *rgb)
{
    static const uint8_t bar_colours[] = {7, 3, 6, 2, 5, 1, 4, 0}; /* bit 0 is red */
    const uint32_t width = (uint32_t)config->width;
    const bool bars = config->fallback == TCON_FALLBACK_BARS;
    const uint32_t bands = bars ? sizeof bar_colours : 256;
    const uint8_t *row = rgb;

    for (uint32_t band = 0; band < bands; band++) {
        const uint8_t red = (uint8_t)(bars ? (bar_colours[band] & 1U) * 255 : band);
        const uint8_t green = (uint8_t)(bars ? (bar_colours[band] >> 1 & 1U) * 255 : band);
        const uint8_t blue = (uint8_t)(bars ? (bar_colours[band] >> 2 & 1U) * 255 : band);

        for (const uint8_t *end = row + 3 * (((band + 1) * width + bands - 1) / bands); rgb < end;
             rgb += 3) {
            rgb[0] = red;
            rgb[1] = green;
            rgb[2] = blue;
        }
    }
}
