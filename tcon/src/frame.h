/* What stays fixed while one frame is scanned. */
#ifndef TCON_FRAME_H
#define TCON_FRAME_H

#include <stdbool.h>
#include <stdint.h>

enum content {
    CONTENT_BLACK,
    CONTENT_VIDEO,
    CONTENT_FRAME_BUFFER,
    CONTENT_FALLBACK, /* a test pattern, while the video is lost */
    CONTENT_TRAINING, /* flat gray of one polarity, which flickers most: for the VCOM trim */
    CONTENT_CLEARING, /* no voltage: the last frame before a sleep */
};

struct frame {
    enum content content;
    int32_t number; /* negative before the first picture */
    bool inverted;  /* POL */
    bool swapped;   /* the other of the alternating demux orders */
};

/* An even frame and the odd one after it have opposite polarities. If all else is equal in the
 * two, the pair leaves no DC. */
static inline bool starts_pair(const struct frame *frame)
{
    return (uint32_t)frame->number % 2 == 0;
}

#endif
