/* The pipeline's first stage: it finds frames in the incoming lines and turns each line into an
 * event. DE alone is enough. It moves no pin, and knows nothing of the scan but its pace. */
#ifndef TCON_VIDEO_LOCK_H
#define TCON_VIDEO_LOCK_H

#include <tconsim/tcon_config.h>

#include "pace.h"

/* The most lines to take in one step: a CPU that cannot keep up must still watch its rails. */
#define MOST_LINES_IN_STEP 64U

enum video_event_kind {
    VIDEO_NOTHING,
    VIDEO_HSYNC,       /* a blank line after a whole frame; `reference_ns` stands for its DE */
    VIDEO_CUT_SHORT,   /* an HSYNC without DE, but the last frame was not whole */
    VIDEO_WRONG_WIDTH, /* a line that the panel cannot show */
    VIDEO_FIRST_ROW,   /* a frame begins; its line time is not known yet */
    VIDEO_FRAME,       /* its line time is known: `first_row`, and `row` unless that is NULL */
    VIDEO_ROW,         /* any later `row` */
};

struct video_event {
    enum video_event_kind kind;
    bool is_usable; /* an active line whose width and pace the panel can take */
    uint32_t reference_ns;
    uint32_t line_ns;
    const struct hal_video_line *first_row, *row;
};

/* Ways in which the input differs from the configuration. Each is logged once. */
enum video_mismatch {
    MISMATCH_WIDTH,
    MISMATCH_FEWER_ROWS,
    MISMATCH_MORE_ROWS,
    MISMATCH_LINE_TIME,
    MISMATCH_RETRACE,
    MISMATCH_BACK_PORCH,
};

struct video_lock {
    struct hal *hal;
    const struct tcon_config *config;
    const struct pace *pace;
    uint32_t reported; /* a bit for each video_mismatch */
    bool has_de, awaits_second_row, last_frame_was_whole;
    uint32_t last_de_ns;
    uint32_t last_gap_ns; /* between the last two DE edges; 0: not known */
    struct hal_video_line first_row;
    uint32_t last_row_de_ns;    /* of the last whole frame */
    uint32_t back_porch_ns;     /* from HSYNC to DE */
    uint32_t blank_hsyncs;      /* since that row */
    uint32_t lines_since_vsync; /* plus 1; 0: no VSYNC yet */
};

/* Drops the lines that came while nobody listened, but keeps track of where the input stands. */
void video_lock_restart(struct video_lock *lock);

/* Takes waiting lines without making events. True: the panel could show one of them. */
bool video_lock_finds_signal(struct video_lock *lock);

/* The event points into `line` and into the lock. */
struct video_event video_lock_take(struct video_lock *lock, const struct hal_video_line *line);

/* The panel's last row has come. Returns the mean line time of its frame. */
struct fine_time video_lock_end_frame(struct video_lock *lock, uint32_t last_de_ns);

/* The last frame must not be used to measure the next retrace. */
void video_lock_forget_frame(struct video_lock *lock);

/* After VIDEO_FRAME: the length of the retrace before it, in lines, rounded up. With
 * TCON_SYNC_HSYNC it is the count of its HSYNCs. */
uint32_t video_lock_measure_retrace(struct video_lock *lock);

/* The earliest DE edge that a frame can have for which no VIDEO_FRAME has been given yet. */
uint32_t video_lock_earliest_frame_ns(struct video_lock *lock, uint32_t now_ns);

/* A frame's first row has come, and its second is expected at any moment. */
bool video_lock_is_starting(const struct video_lock *lock, uint32_t now_ns);

/* The next line should have been reported by now. */
bool video_lock_is_silent(const struct video_lock *lock, uint32_t now_ns);

/* The CPU is so far behind that the port may have dropped lines, which spoils measurements. */
bool video_lock_is_stale(const struct video_lock *lock);

/* Whether one interval between DE edges agrees with the pace, as far as rounding lets it. */
bool video_lock_is_on_pace(const struct video_lock *lock, uint32_t interval_ns);

void video_lock_report(struct video_lock *lock, enum video_mismatch mismatch, uint32_t found,
                       int32_t configured);

#endif
