#include "board/video_dma.h"

#include <string.h>

static uint8_t *map_slot(const struct video_dma *dma, uint32_t ring, uint32_t slot,
                         uint32_t slot_bytes, uint32_t bytes)
{
    const struct panel_host *host = dma->monitor->host;
    uint8_t *memory = host->map(host->context, ring + slot * slot_bytes, bytes, true);

    if (!memory) {
        VIOLATE(dma->monitor, BAD_ADDRESS);
    }
    return memory;
}

/* A frame of another size carries what fits of the picture, and black beyond it. */
static void copy_pixels(const struct video_dma *dma, uint32_t frame, uint32_t row, uint8_t *buffer,
                        uint32_t bytes)
{
    struct pictures *pictures = dma->pictures;

    if (row >= pictures->video->timing.vactive) {
        memset(buffer, 0, bytes);
    } else if (bytes >= pictures->row_bytes) {
        pictures_send_row(pictures, frame, row, buffer);
        memset(buffer + pictures->row_bytes, 0, bytes - pictures->row_bytes);
    } else {
        uint8_t whole[3 * PANEL_MAX_WIDTH];

        pictures_send_row(pictures, frame, row, whole);
        memcpy(buffer, whole, bytes);
    }
}

static void store_pixels(struct video_dma *dma, uint32_t frame, struct source_line *line)
{
    const uint32_t line_bytes = 3U * line->record.pixels;
    const uint32_t bytes = line_bytes < dma->buffer_bytes ? line_bytes : dma->buffer_bytes;
    const uint32_t slot = dma->next_buffer % (dma->buffer_count & 0xff);
    uint8_t *buffer = map_slot(dma, dma->buffers_address, slot, dma->buffer_bytes, bytes);

    dma->next_buffer = slot + 1;
    if (buffer) {
        copy_pixels(dma, frame, line->row, buffer, bytes);
        line->record.buffer = (uint8_t)slot;
        line->record.flags |= TCON_RECORD_STORED;
    }
}

void video_dma_take(struct video_dma *dma, int64_t frame, struct source_line *line)
{
    const uint32_t record_bytes = sizeof line->record;

    if (line->record.flags & TCON_RECORD_DE && frame != IDLE_FRAME && dma->buffer_count & 0xff &&
        dma->buffer_bytes) {
        store_pixels(dma, (uint32_t)frame, line);
    }
    if (dma->record_count) {
        uint8_t *record = map_slot(dma, dma->records_address, dma->lines & (dma->record_count - 1),
                                   record_bytes, record_bytes);

        if (record) {
            memcpy(record, &line->record, record_bytes);
        }
    }
    dma->lines++;
}
