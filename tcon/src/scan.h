/* The state machine that owns the scan. Output is input delayed by a fixed latency, and everything
 * flows one way:
 *
 *     video_lock --events--> scan --> frame_plan, row_maker --> line_queue --> line_builder -->
 * port
 *                              '----> retrace_drive ---------------^
 *
 *     State      On                                        Goes to
 *     RETRACE    VIDEO_FRAME, with room and time for it    FOLLOWING
 *                the wait for video ends, or there is a    FREE
 *                frame buffer and the retrace is over
 *     FOLLOWING  VIDEO_ROW                                 queues that row
 *                silence, a new frame, a wrong width, an   FREE, with the other rows black
 *                input that runs away, or a slip
 *     FREE       a row is due within the latency           queues that row
 *     both       the last row has been queued              RETRACE
 *                the same, in the last frame before sleep  CLOSED
 *
 * Only scan.c writes struct scan, and each part inside it is written by its own file. */
#ifndef TCON_SCAN_H
#define TCON_SCAN_H

#include "frame_plan.h"
#include "input_loss.h"
#include "retrace_drive.h"
#include "video_lock.h"

enum scan_state {
    SCAN_RETRACE,
    SCAN_FOLLOWING, /* each row is timed by its input line */
    SCAN_FREE,      /* rows are timed by the controller */
    SCAN_CLOSED,    /* until the next power-up */
};

struct scan {
    const struct tcon_config *config;
    struct health *health;
    enum scan_state state;
    uint32_t row;           /* the next */
    struct fine_time due;   /* where that row belongs, had no line slipped */
    uint32_t row_cost_ns;   /* CPU time that the last row with pixels took */
    uint32_t retrace_lines; /* expected after this frame */
    bool pace_is_new;       /* no frame has run at this line time yet */
    struct pace pace;
    struct video_lock lock;
    struct input_loss loss;
    struct settings settings;
    struct frame_plan plan;
    struct backlight backlight;
    struct retrace retrace;
    struct line_queue queue;
    struct row_maker maker;
};

/* `scan` is all zeros, and `memory` holds row_maker_memory_bytes. */
void scan_init(struct scan *scan, const struct tcon_config *config, struct health *health,
               struct mailbox *mailbox, uint8_t *memory);

/* After each power-up. */
void scan_restart(struct scan *scan);

/* Takes the input that has come, and queues the lines that are due. Returns when to call again. */
uint32_t scan_step(struct scan *scan);

#endif
