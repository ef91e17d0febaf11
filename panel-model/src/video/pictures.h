/* The frames that the source sends, and those that the meter expects to see. They are the same
 * unless the firmware says otherwise. */
#ifndef PANEL_VIDEO_PICTURES_H
#define PANEL_VIDEO_PICTURES_H

#include <stddef.h>

#include <tconsim/panel_setup.h>
#include <tconsim/registers.h>

#include "video/intents.h"

struct pictures {
    const struct panel_video *video;
    uint32_t row_bytes;
    int file;       /* a sequence is read as it is needed; otherwise -1 */
    uint8_t *still; /* a picture that never changes, or NULL */
    uint8_t *row;
    struct intents intents;
    int error;
};

/* False, with errno, on failure. Close it either way. */
bool pictures_open(struct pictures *pictures, const struct panel_video *video, const char *folder);
void pictures_close(struct pictures *pictures);

/* A row as the source sends it, and as the meter expects it. */
void pictures_send_row(struct pictures *pictures, uint32_t frame, uint32_t row, uint8_t *rgb);
void pictures_read_row(struct pictures *pictures, uint32_t frame, uint32_t row, uint8_t *rgb);

/* What a recent frame is expected to show, without the bits of its orientation. */
enum tcon_expect pictures_kind(const struct pictures *pictures, uint32_t frame);

/* Whether the firmware has drawn into a row of the frame's buffer since it named that buffer; and
 * if so, what the row holds now. */
bool pictures_row_is_redrawn(const struct pictures *pictures, uint32_t frame, uint32_t row);
void pictures_read_redrawn_row(const struct pictures *pictures, uint32_t frame, uint32_t row,
                               uint8_t *rgb);

/* The firmware means to show this from `from_ns` on. `expect` is TCON_EXPECT_ bits. `pixels` are
 * copied, and are NULL unless the bits give them a format. */
void pictures_expect(struct pictures *pictures, uint32_t expect, const uint8_t *pixels,
                     size_t stride_bytes, uint64_t from_ns);

/* The still picture in a frame buffer's format. */
uint32_t pictures_frame_buffer_bytes(const struct pictures *pictures);
void pictures_fill_frame_buffer(const struct pictures *pictures, uint8_t *buffer);

#endif
