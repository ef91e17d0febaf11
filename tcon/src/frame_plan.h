/* Decides what each frame shows, and with which polarity. When it is scanned is not its matter. */
#ifndef TCON_FRAME_PLAN_H
#define TCON_FRAME_PLAN_H

#include "line_queue.h"
#include "row_maker.h"
#include "vcom_trim.h"

struct frame_plan {
    const struct tcon_config *config;
    struct health *health;
    struct row_maker *maker;
    struct line_queue *queue;
    struct frame frame; /* being scanned; in a retrace, `number` is already the next one's */
    bool has_shown_picture;
    bool asked_for_video; /* the source may end its idle frames */
    bool ring_is_lent;    /* to a test pattern, so the video DMA must stay out */
    struct vcom_trim trim;
};

/* After each power-up. */
void frame_plan_restart(struct frame_plan *plan);

/* The next frame follows the input, whose first line this is. */
void frame_plan_start_video(struct frame_plan *plan, const struct hal_video_line *first_row);

/* The next frame runs on the controller's clock. `has_signal`: usable video is about to lock. */
void frame_plan_start_own(struct frame_plan *plan, uint32_t first_row_ns, bool has_signal);

void frame_plan_middle(struct frame_plan *plan);
void frame_plan_end(struct frame_plan *plan);

#endif
