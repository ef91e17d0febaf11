/* Makes each row's driver codes from what its frame shows. It owns the ring of line buffers. */
#ifndef TCON_ROW_MAKER_H
#define TCON_ROW_MAKER_H

#include "frame.h"
#include "inversion_guard.h"
#include "line_builder.h"
#include "pixel_path.h"

/* Codes for lines that carry one code on every output. */
struct flat_codes {
    uint8_t black, blank;
    uint8_t gray[2]; /* by POL */
};

struct row_maker {
    const struct tcon_config *config;
    const void *frame_buffer;
    uint8_t *ring;
    uint32_t next_buffer;
    struct inversion inversions[2]; /* the usual one, and the other */
    struct inversion_guard guard;
    struct pixel_path path;
    struct flat_codes flat;
};

size_t row_maker_memory_bytes(const struct tcon_config *config);

/* `maker` is all zeros, and `memory` is aligned to 4. */
void row_maker_init(struct row_maker *maker, const struct tcon_config *config, uint8_t *memory);

/* Whether the row has pixels to convert, which takes time. `line` is its video, or NULL. */
static inline bool row_has_pixels(const struct frame *frame, const struct hal_video_line *line)
{
    return line || frame->content == CONTENT_FALLBACK || frame->content == CONTENT_FRAME_BUFFER;
}

/* A row that `is_late` is black in place of its pixels. */
struct line_data row_make(struct row_maker *maker, const struct frame *frame, uint32_t row,
                          const struct hal_video_line *line, bool is_late);

#endif
