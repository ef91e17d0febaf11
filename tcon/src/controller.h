/* The controller's state, and how its parts call each other.
 *
 * Output is input delayed by a fixed latency. `input` finds frames in the incoming lines; `frames`
 * starts them, or makes its own; `rows` and `retrace` queue their lines. */
#ifndef TCON_CONTROLLER_H
#define TCON_CONTROLLER_H

#include "clock.h"
#include "derived.h"
#include "inversion_guard.h"
#include "line_program.h"
#include "pixel_path.h"
#include "power.h"
#include "vcom_trim.h"

/* A CPU that cannot keep up must still scan, and watch its rails. */
#define MOST_LINES_IN_WAKE 64U

enum content {
    CONTENT_VIDEO,
    CONTENT_BLACK,
    CONTENT_TRAINING, /* flat gray of one polarity, which flickers most */
    CONTENT_FALLBACK,
    CONTENT_FRAME_BUFFER,
};

enum scan_state {
    SCAN_IN_RETRACE,
    SCAN_FOLLOWING, /* each row is timed by its input line */
    SCAN_FREE,      /* rows are timed by the controller */
};

enum backlight_state {
    BACKLIGHT_WAITING, /* for a whole frame on the glass */
    BACKLIGHT_DUE,     /* at backlight_ns */
    BACKLIGHT_LIT,
    BACKLIGHT_UNWANTED, /* it goes off with the next line */
    BACKLIGHT_DARK,     /* since backlight_ns */
};

enum flat_code {
    FLAT_BLACK,
    FLAT_BLANK,
    FLAT_GRAY_POSITIVE,
    FLAT_GRAY_NEGATIVE,
    FLAT_COUNT,
};

struct input {
    bool ready;
    bool ring_is_lent; /* to a test pattern, so the DMA must stay out */
    bool has_de;
    uint32_t last_de_ns;
    uint32_t last_gap_ns; /* between the last two DE edges; 0: not known */
    bool has_first_row;   /* a frame has begun, and its second line will give the line time */
    struct hal_video_line first_row;
    bool seen; /* a usable line has come since the last frame was started */
    bool last_frame_was_whole;
    bool pace_is_new;        /* no frame has run at this line time yet */
    uint32_t last_row_de_ns; /* of that frame */
    uint32_t back_porch_ns;
    uint32_t lines_since_vsync; /* plus 1; 0: no VSYNC yet */
    uint32_t reported;          /* bits: what has been logged once */
};

struct scan {
    enum scan_state state;
    enum content content;
    int32_t frame; /* negative before the first picture */
    bool has_shown_picture;
    bool inverted, swapped;
    uint32_t row;         /* the next */
    bool slipped;         /* a line missed its time, and the rest of the frame is behind */
    struct fine_time due; /* where the next row belongs, had none slipped */
    uint32_t row_cost_ns;
    uint32_t next_buffer;
    bool free_running;
    uint32_t free_run_ms, free_run_us;
    /* Lines. */
    struct fine_time next;     /* where the next would start, with no input to say otherwise */
    uint32_t free_ns;          /* the soonest that it may */
    int32_t lines_since_start; /* since the gate start pulse */
    bool has_driven;
    struct line_data last;
    bool loads_levels;
    enum backlight_state backlight;
    uint32_t backlight_ns;
};

struct retrace {
    uint32_t start_ns;
    uint32_t lines;          /* that have gone by */
    uint32_t lines_to_drive; /* of those on the last frame's grid */
    uint32_t lead_lines_to_drive;
    uint32_t last_length_lines; /* rounded up */
    uint32_t hsyncs;
};

struct controller {
    struct hal *hal;
    const struct tcon_config *config;
    const void *frame_buffer;
    uint8_t *ring;
    struct fine_time line; /* as measured */
    uint32_t latency_ns;
    struct power power;
    struct input input;
    struct scan scan;
    struct retrace retrace;
    struct line_builder builder;
    struct inversion inversions[2];
    struct inversion_guard guard;
    struct pixel_path path;
    struct vcom_trim trim;
    uint8_t flat_codes[FLAT_COUNT];
};

/* input.c */
void input_configure(struct controller *tcon);
/* Forgets the lines that came while nobody was listening, but not where the input stands. */
void input_restart(struct controller *tcon);
/* Notes a line without starting a frame. Returns whether the panel could show it. */
bool input_watch_line(struct controller *tcon, const struct hal_video_line *line);
void input_take_line(struct controller *tcon, const struct hal_video_line *line);
/* No more rows of the frame are coming. */
void input_break_off(struct controller *tcon);
/* The soonest that a frame which has not been started yet could need its first lead line. */
uint32_t input_soonest_lead_ns(struct controller *tcon, uint32_t now_ns);

/* frames.c */
void frames_restart(struct controller *tcon);
void frames_set_line_time(struct controller *tcon, struct fine_time line);
/* `follows_on`: from a whole frame of the same input. False: there is no room or time for it. */
bool frames_start_video(struct controller *tcon, const struct hal_video_line *first_row,
                        bool follows_on);
void frames_run(struct controller *tcon, uint32_t now_ns);
void frames_middle(struct controller *tcon);

/* rows.c */
/* Queues the line that is next. One that must not be lost is moved later if it is late. */
void rows_queue_line(struct controller *tcon, uint32_t start_ns, const struct line_data *data,
                     bool substitute, bool must_run);
void rows_follow(struct controller *tcon, const struct hal_video_line *line);
void rows_run_free(struct controller *tcon, uint32_t until_ns);
/* The input has broken off: the frame's remaining rows will be black. */
void rows_abandon_input(struct controller *tcon);

/* backlight.c */
void backlight_before_frame(struct controller *tcon, uint32_t first_row_ns);
void backlight_before_line(struct controller *tcon, uint32_t start_ns);
void backlight_after_frame(struct controller *tcon);
/* Asks for the dark, and returns whether it has lasted for the configured delay. */
bool backlight_put_out(struct controller *tcon, uint32_t now_ns);

/* retrace.c */
void retrace_begin(struct controller *tcon);
void retrace_take_hsync(struct controller *tcon, uint32_t reference_ns);
/* Queues the lines that end by then. */
void retrace_fill(struct controller *tcon, uint32_t until_ns);
void retrace_end(struct controller *tcon, uint32_t first_row_ns);

static inline uint32_t lines_ns(const struct controller *tcon, uint32_t lines)
{
    return fine_add(fine_at(0), tcon->line, (int32_t)lines).ns;
}

/* A line that has not been reported by now is not coming. */
static inline bool is_overdue(const struct controller *tcon, uint32_t last_de_ns, uint32_t now_ns)
{
    return !is_before(now_ns, last_de_ns + tcon->line.ns / 4 * 9);
}

static inline uint32_t lead_ns(const struct controller *tcon)
{
    return lines_ns(tcon, lead_lines(tcon->config));
}

#endif
