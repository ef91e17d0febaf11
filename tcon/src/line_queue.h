/* Hands lines to the port, one after another on a grid of line times, and keeps them from
 * overlapping. It knows lines, STV and lateness, but no rows and no frames. */
#ifndef TCON_LINE_QUEUE_H
#define TCON_LINE_QUEUE_H

#include "backlight.h"
#include "health.h"
#include "line_builder.h"
#include "pace.h"

enum line_kind {
    LINE_OPTIONAL,   /* left out if it is late */
    LINE_NEEDED,     /* moved later, and made black, if it is late: a slip */
    LINE_SUBSTITUTE, /* needed, and stands in for a row whose codes were not ready */
};

struct line_queue {
    struct health *health;
    const struct pace *pace;
    struct backlight *backlight;
    const struct flat_codes *flat;
    bool may_wait; /* may sleep while the port's queue is full; only under tcon_run */
    struct line_builder builder;
    struct fine_time next; /* the next line's start */
    uint32_t free_ns;      /* the soonest that it may start */
    int32_t lines_since_stv;
    bool has_slipped; /* since line_queue_start_frame */
    bool hurries;
    bool has_driven;
    bool loads_levels;     /* with the next STV */
    struct line_data last; /* what the source driver holds */
};

/* The first line will start one latency from now. */
void line_queue_restart(struct line_queue *queue, uint32_t now_ns);

/* The next line is the first of a frame's lead lines. */
void line_queue_start_frame(struct line_queue *queue, struct fine_time start);

/* Makes the next line start at `start`, or later if it would overlap the last one. */
void line_queue_move_to(struct line_queue *queue, struct fine_time start);

/* Sets the length of the lines from now on: the pace's, or 7/8 of it to catch up after a slip. */
void line_queue_set_length(struct line_queue *queue, bool hurries);

/* Queues a line at `next`, and moves that on. With `data` NULL the source driver keeps its
 * outputs. */
void line_queue_add(struct line_queue *queue, const struct line_data *data, enum line_kind kind);

/* Moves `next` on without a line. */
void line_queue_skip(struct line_queue *queue);

/* The levels that the port has staged take effect with the next STV. */
void line_queue_load_levels(struct line_queue *queue);

#endif
