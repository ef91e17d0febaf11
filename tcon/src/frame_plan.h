/* Decides what each frame shows, and with which polarity. When it is scanned is not its matter. */
#ifndef TCON_FRAME_PLAN_H
#define TCON_FRAME_PLAN_H

#include "settings.h"

/* The way to a sleep or a stop. Cutting the power after a frame would end the bottom row's hold
 * almost a frame sooner than the top row's, which leaves DC. A last scan at no voltage gives every
 * row its whole hold. */
enum closing {
    CLOSING_NOT,
    CLOSING_BLACK,    /* pairs of black frames, until the backlight has been off for its delay */
    CLOSING_CLEARING, /* that last scan */
    CLOSING_DONE,
};

struct frame_plan {
    const struct tcon_config *config;
    struct health *health;
    struct row_maker *maker;
    struct line_queue *queue;
    struct settings *settings;
    struct frame frame; /* being scanned; in a retrace, `number` is already the next one's */
    bool has_shown_picture;
    bool asked_for_video; /* the source may end its idle frames */
    bool ring_is_lent;    /* to a test pattern, so the video DMA must stay out */
    enum closing closing;
};

/* After each power-up. */
void frame_plan_restart(struct frame_plan *plan);

/* The next frame follows the input, whose first line this is. Here and below, `start_ns` is that of
 * the frame's first lead line. */
void frame_plan_start_video(struct frame_plan *plan, uint32_t start_ns,
                            const struct hal_video_line *first_row);

/* The next frame runs on the controller's clock. `has_signal`: usable video is about to lock. */
void frame_plan_start_own(struct frame_plan *plan, uint32_t start_ns, bool has_signal);

void frame_plan_middle(struct frame_plan *plan);
void frame_plan_end(struct frame_plan *plan);

/* No further frame may start. */
static inline bool frame_plan_is_closed(const struct frame_plan *plan)
{
    return plan->closing == CLOSING_DONE;
}

#endif
