/* The video source: when each frame and line is sent. */
#ifndef PANEL_VIDEO_SOURCE_H
#define PANEL_VIDEO_SOURCE_H

#include <tconsim/panel_setup.h>
#include <tconsim/registers.h>

#define NEVER_NS UINT64_MAX
#define IDLE_FRAME (-1)
#define SOURCE_REMEMBERED_FRAMES 64

struct source {
    const struct panel_setup *setup;
    const struct panel_timing *timing;
    bool ready;
    int64_t frame; /* being sent, or IDLE_FRAME */
    uint64_t linked_ns, first_frame_end_ns;
    uint64_t frame_start_ns, frame_end_ns;
    double line_ns;
    uint32_t line, line_count; /* the next to send, and all that this frame has */
    uint32_t sent_lines;       /* fewer than line_count while the link is lost */
    uint64_t next_event_ns;
    uint64_t starts_ns[SOURCE_REMEMBERED_FRAMES];
};

struct source_line {
    struct tcon_video_record record; /* without a buffer */
    uint32_t row;
};

void source_init(struct source *source, const struct panel_setup *setup);
void source_link(struct source *source, uint64_t now_ns);

/* Does what is due at next_event_ns. True: that was the end of a line, which is in `line`. */
bool source_step(struct source *source, struct source_line *line);

/* When a recent frame began; NEVER_NS if it has not yet. */
uint64_t source_frame_start_ns(const struct source *source, int64_t frame);

/* The longest that the source is set to take over a frame. */
double source_longest_frame_s(const struct panel_setup *setup);

#endif
