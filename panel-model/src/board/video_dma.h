/* The board's video input: it stores lines and their records in the guest's rings. */
#ifndef PANEL_BOARD_VIDEO_DMA_H
#define PANEL_BOARD_VIDEO_DMA_H

#include "drivers/monitor.h"
#include "video/pictures.h"
#include "video/source.h"

struct video_dma {
    struct monitor *monitor;
    struct pictures *pictures;
    /* The registers. */
    uint32_t control, buffers_address, buffer_bytes, buffer_count;
    uint32_t records_address, record_count, lines, irq_at;
    uint32_t next_buffer;
};

void video_dma_take(struct video_dma *dma, int64_t frame, struct source_line *line);

#endif
