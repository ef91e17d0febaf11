/* The lines between two frames: retrace_drive.c explains them. */
#ifndef TCON_RETRACE_DRIVE_H
#define TCON_RETRACE_DRIVE_H

#include "line_queue.h"

struct retrace {
    const struct tcon_config *config;
    struct line_queue *queue;
    uint32_t start_ns;
    uint32_t lines;          /* that have gone by */
    uint32_t driven;         /* of those, and of the lead lines */
    uint32_t lines_to_drive; /* at most */
    uint32_t half_lines;     /* half of those that are expected to be driven */
    uint32_t hsyncs;
};

/* Before the first frame, where nothing is driven. */
void retrace_restart(struct retrace *retrace);

/* After a frame's last row. `expected_lines` is M, the length of the retrace before. */
void retrace_begin(struct retrace *retrace, uint32_t expected_lines);

/* Counts a blank input line. If `steers`, the grid follows its reference. */
void retrace_take_hsync(struct retrace *retrace, uint32_t reference_ns, bool steers);

/* Queues the lines that end by then. */
void retrace_fill(struct retrace *retrace, uint32_t until_ns);

/* After the last frame: queues the lines that take the tokens off the panel. */
void retrace_finish(struct retrace *retrace);

/* Queues the rest, and the lead lines of a frame whose row 0 starts at `first_row_ns`.
 * `may_collide`: video in step sets that time, and a drive without the guard runs into it. */
void retrace_end(struct retrace *retrace, uint32_t first_row_ns, bool may_collide);

#endif
