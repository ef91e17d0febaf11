#include "video/pictures.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <tconsim/panel.h>

#include "job_files.h"
#include "video/pattern_painters.h"

static size_t picture_bytes(const struct pictures *pictures)
{
    return (size_t)pictures->row_bytes * pictures->video->timing.vactive;
}

static void produce_row(struct pictures *pictures, uint32_t frame, uint32_t row, uint8_t *rgb)
{
    const struct panel_video *video = pictures->video;

    if (video->picture_count == 0) {
        panel_pattern_row(&video->pattern, video->timing.hactive, video->timing.vactive, frame, row,
                          rgb);
        return;
    }
    const size_t offset =
        frame % video->picture_count * picture_bytes(pictures) + (size_t)row * pictures->row_bytes;

    if (pread(pictures->file, rgb, pictures->row_bytes, (off_t)offset) != pictures->row_bytes) {
        memset(rgb, 0, pictures->row_bytes);
        pictures->error = EIO;
    }
}

/* What RGB565 can hold, with each channel's top bits repeated below it. */
static void reduce_to_565(uint8_t *rgb, size_t bytes)
{
    for (size_t at = 0; at < bytes; at++) {
        const unsigned bits = at % 3 == 1 ? 6 : 5;
        const unsigned top = rgb[at] & 0xff00U >> bits;

        rgb[at] = (uint8_t)(top | top >> bits);
    }
}

static bool keep_still(struct pictures *pictures)
{
    pictures->still = calloc(picture_bytes(pictures), 1);
    if (!pictures->still) {
        return false;
    }
    for (uint32_t row = 0; row < pictures->video->timing.vactive; row++) {
        produce_row(pictures, 0, row, pictures->still + (size_t)row * pictures->row_bytes);
    }
    if (pictures->video->source == PANEL_SOURCE_RGB565) {
        reduce_to_565(pictures->still, picture_bytes(pictures));
    }
    errno = pictures->error;
    return !pictures->error;
}

bool pictures_open(struct pictures *pictures, const struct panel_video *video, const char *folder)
{
    const bool moves =
        video->picture_count ? video->picture_count > 1 : pattern_moves(&video->pattern);

    *pictures = (struct pictures){video, 3 * video->timing.hactive, .file = -1};
    pictures->row = malloc(pictures->row_bytes);
    if (!pictures->row) {
        return false;
    }
    if (video->picture_count) {
        pictures->file = job_file_open_to_read(folder, PANEL_PICTURES_FILE);
        if (pictures->file < 0) {
            return false;
        }
    }
    return (moves && video->source == PANEL_SOURCE_VIDEO) || keep_still(pictures);
}

void pictures_close(struct pictures *pictures)
{
    if (pictures->video && pictures->file >= 0) {
        close(pictures->file);
    }
    intents_clear(&pictures->intents);
    free(pictures->still);
    free(pictures->row);
}

void pictures_send_row(struct pictures *pictures, uint32_t frame, uint32_t row, uint8_t *rgb)
{
    const struct panel_video *video = pictures->video;
    const uint64_t scrolled = video->source == PANEL_SOURCE_VIDEO ? video->scroll_pixels : 0;
    const size_t shift = 3 * (size_t)(scrolled * frame % video->timing.hactive);
    const uint8_t *unscrolled = pictures->row;

    if (pictures->still) {
        unscrolled = pictures->still + (size_t)row * pictures->row_bytes;
    } else if (shift == 0) {
        produce_row(pictures, frame, row, rgb);
        return;
    } else {
        produce_row(pictures, frame, row, pictures->row);
    }
    memcpy(rgb, unscrolled + shift, pictures->row_bytes - shift);
    memcpy(rgb + pictures->row_bytes - shift, unscrolled, shift);
}

static void mirror(uint8_t *rgb, uint32_t bytes)
{
    uint8_t pixel[3];

    for (uint8_t *right = rgb + bytes - 3; rgb < right; rgb += 3, right -= 3) {
        memcpy(pixel, rgb, 3);
        memcpy(rgb, right, 3);
        memcpy(right, pixel, 3);
    }
}

static void unpack_565(const uint8_t *packed, uint8_t *rgb, size_t bytes)
{
    for (size_t at = 0; at < bytes; at += 3, packed += 2) {
        rgb[at] = packed[1];
        rgb[at + 1] = (uint8_t)(packed[1] << 5 | packed[0] >> 3);
        rgb[at + 2] = (uint8_t)(packed[0] << 3);
    }
    reduce_to_565(rgb, bytes);
}

static size_t packed_row_bytes(const struct pictures *pictures, uint32_t expect)
{
    return pictures->row_bytes / 3 * ((expect & EXPECT_KIND) == TCON_EXPECT_RGB565 ? 2 : 3);
}

/* The picture's row that a row of the glass shows. */
static uint32_t row_shown(const struct pictures *pictures, uint32_t expect, uint32_t row)
{
    return expect & TCON_EXPECT_FLIPPED ? pictures->video->timing.vactive - 1 - row : row;
}

static const uint8_t *copied_row(const struct pictures *pictures, const struct intent *intent,
                                 uint32_t row)
{
    return intent->copy +
           row_shown(pictures, intent->expect, row) * packed_row_bytes(pictures, intent->expect);
}

static const uint8_t *buffer_row(const struct pictures *pictures, const struct intent *intent,
                                 uint32_t row)
{
    return intent->buffer + row_shown(pictures, intent->expect, row) * intent->stride_bytes;
}

static void unpack(const struct pictures *pictures, uint32_t expect, const uint8_t *packed,
                   uint8_t *rgb)
{
    if ((expect & EXPECT_KIND) == TCON_EXPECT_RGB565) {
        unpack_565(packed, rgb, pictures->row_bytes);
    } else {
        memcpy(rgb, packed, pictures->row_bytes);
    }
}

static void orient(const struct pictures *pictures, uint32_t expect, uint8_t *rgb)
{
    if (expect & TCON_EXPECT_MIRRORED) {
        mirror(rgb, pictures->row_bytes);
    }
}

void pictures_read_row(struct pictures *pictures, uint32_t frame, uint32_t row, uint8_t *rgb)
{
    const struct intent *intent = intents_find(&pictures->intents, frame);
    const uint32_t expect = intent ? intent->expect : TCON_EXPECT_SOURCE;

    if (intent && intent->copy) {
        unpack(pictures, expect, copied_row(pictures, intent, row), rgb);
    } else if ((expect & EXPECT_KIND) == TCON_EXPECT_BLACK) {
        memset(rgb, 0, pictures->row_bytes);
    } else {
        pictures_send_row(pictures, frame, row_shown(pictures, expect, row), rgb);
    }
    orient(pictures, expect, rgb);
}

enum tcon_expect pictures_kind(const struct pictures *pictures, uint32_t frame)
{
    const struct intent *intent = intents_find(&pictures->intents, frame);

    return intent ? intent->expect & EXPECT_KIND : TCON_EXPECT_SOURCE;
}

bool pictures_row_is_redrawn(const struct pictures *pictures, uint32_t frame, uint32_t row)
{
    const struct intent *intent = intents_find(&pictures->intents, frame);

    return intent && intent->copy &&
           memcmp(copied_row(pictures, intent, row), buffer_row(pictures, intent, row),
                  packed_row_bytes(pictures, intent->expect)) != 0;
}

void pictures_read_redrawn_row(const struct pictures *pictures, uint32_t frame, uint32_t row,
                               uint8_t *rgb)
{
    const struct intent *intent = intents_find(&pictures->intents, frame);

    unpack(pictures, intent->expect, buffer_row(pictures, intent, row), rgb);
    orient(pictures, intent->expect, rgb);
}

void pictures_expect(struct pictures *pictures, uint32_t expect, const uint8_t *pixels,
                     size_t stride_bytes, uint64_t from_ns)
{
    const size_t rows = pictures->video->timing.vactive;
    const size_t row_bytes = packed_row_bytes(pictures, expect);
    uint8_t *copy = pixels ? malloc(rows * row_bytes) : NULL;

    if (pixels && !copy) {
        pictures->error = ENOMEM;
        return;
    }
    for (size_t row = 0; copy && row < rows; row++) {
        memcpy(copy + row * row_bytes, pixels + row * stride_bytes, row_bytes);
    }
    intents_add(&pictures->intents, (struct intent){.expect = expect,
                                                    .copy = copy,
                                                    .buffer = pixels,
                                                    .stride_bytes = stride_bytes,
                                                    .from_ns = from_ns});
}

uint32_t pictures_frame_buffer_bytes(const struct pictures *pictures)
{
    const bool narrow = pictures->video->source == PANEL_SOURCE_RGB565;

    return (uint32_t)(picture_bytes(pictures) / 3 * (narrow ? 2 : 3));
}

void pictures_fill_frame_buffer(const struct pictures *pictures, uint8_t *buffer)
{
    if (pictures->video->source == PANEL_SOURCE_RGB888) {
        memcpy(buffer, pictures->still, picture_bytes(pictures));
        return;
    }
    for (size_t pixel = 0; pixel < picture_bytes(pictures) / 3; pixel++) {
        const uint8_t *rgb = pictures->still + 3 * pixel;
        const int packed = rgb[0] >> 3 << 11 | rgb[1] >> 2 << 5 | rgb[2] >> 3;

        buffer[2 * pixel] = (uint8_t)packed;
        buffer[2 * pixel + 1] = (uint8_t)(packed >> 8);
    }
}
