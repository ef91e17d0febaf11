/* Tells the bench's meter what a firmware that draws its own picture means to show. */
#ifndef TCONSIM_BOARD_METER_H
#define TCONSIM_BOARD_METER_H

#include <tconsim/board.h>
#include <tconsim/tcon.h>

/* Sets the picture that the meter expects from the next scan on. `expect` is TCON_EXPECT_ bits. The
 * pixels are copied at once, so the buffer may change afterwards. */
static inline void board_expect(uint32_t expect, const void *pixels, size_t stride_bytes)
{
    board_write(TCON_REG_METER_EXPECT_ADDRESS, (uint32_t)(uintptr_t)pixels);
    board_write(TCON_REG_METER_EXPECT_STRIDE, (uint32_t)stride_bytes);
    board_write(TCON_REG_METER_EXPECT, expect);
}

/* Use this as a tcon_listener's on_frame. The meter then expects each frame to show what its buffer
 * held when the frame began, and finds the frames that tear. */
static inline void board_expect_frame(void *context, const struct tcon_frame *frame)
{
    uint32_t expect = frame->content == TCON_SHOWS_BLACK ? TCON_EXPECT_BLACK : TCON_EXPECT_SOURCE;

    (void)context;
    if (frame->content == TCON_SHOWS_FRAME_BUFFER) {
        expect = frame->source == TCON_SOURCE_RGB565 ? TCON_EXPECT_RGB565 : TCON_EXPECT_RGB888;
    }
    if (frame->orientation & TCON_MIRROR) {
        expect |= TCON_EXPECT_MIRRORED;
    }
    if (frame->orientation & TCON_FLIP) {
        expect |= TCON_EXPECT_FLIPPED;
    }
    board_write(TCON_REG_METER_EXPECT_FROM_NS, frame->start_ns);
    board_expect(expect, frame->pixels, frame->stride_bytes);
}

#endif
