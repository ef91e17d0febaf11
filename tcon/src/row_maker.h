/* Makes each row's driver codes from what its frame shows. It owns the ring of line buffers. */
#ifndef TCON_ROW_MAKER_H
#define TCON_ROW_MAKER_H

#include "frame.h"
#include "inversion_guard.h"
#include "line_builder.h"
#include "pixel_path.h"

struct row_maker {
    const struct tcon_config *config;
    const uint8_t *frame_buffer; /* NULL: none yet */
    size_t stride_bytes;
    uint32_t orientation;
    uint8_t *ring;
    uint32_t next_buffer;
    struct inversion inversions[2]; /* the usual one, and the other */
    struct inversion_guard guard;
    struct pixel_path path;
    struct flat_codes flat;
    /* Code n at place n, for `flat` to point into. A new gamma table then changes no byte that a
     * queued line still needs. */
    uint8_t every_code[256];
};

size_t row_maker_memory_bytes(const struct tcon_config *config);

/* `maker` is all zeros, and `memory` is aligned to 4. */
void row_maker_init(struct row_maker *maker, const struct tcon_config *config, uint8_t *memory);

/* Between frames. `gamma` is as for tcon_set_gamma. */
void row_maker_set_buffer(struct row_maker *maker, const void *pixels, size_t stride_bytes);
void row_maker_set_orientation(struct row_maker *maker, uint32_t orientation);
void row_maker_set_gamma(struct row_maker *maker, const uint16_t (*gamma)[2][256]);

/* Whether the row has pixels to convert, which takes time. `line` is its video, or NULL. */
static inline bool row_has_pixels(const struct frame *frame, const struct hal_video_line *line)
{
    return line || frame->content == CONTENT_FALLBACK || frame->content == CONTENT_FRAME_BUFFER;
}

/* A row that `is_late` is black in place of its pixels. */
struct line_data row_make(struct row_maker *maker, const struct frame *frame, uint32_t row,
                          const struct hal_video_line *line, bool is_late);

#endif
