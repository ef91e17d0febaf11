#include "video_lock.h"

#include "derived.h"
#include "log.h"

#define LINE_TIME_RANGE 4U /* an input may be this much slower or faster than configured */
#define STALE_LINES 48U    /* a port keeps only 64 */
#define LONGEST_LINE_NS 10000000U
#define FORGOTTEN_NS 1000000000U /* an edge this old would soon be too old to compare */

bool video_lock_is_stale(const struct video_lock *lock)
{
    return is_before(lock->last_de_ns + lines_ns(lock->pace, STALE_LINES), hal_now_ns(lock->hal));
}

void video_lock_report(struct video_lock *lock, enum video_mismatch mismatch, uint32_t found,
                       int32_t configured)
{
    static const char *const formats[] = {
        [MISMATCH_WIDTH] = "the input is # pixels wide, and the panel #",
        [MISMATCH_FEWER_ROWS] = "the input ended after # rows, and the panel has #",
        [MISMATCH_MORE_ROWS] = "the input has more rows than the panel's #",
        [MISMATCH_LINE_TIME] = "timing mismatch: a line takes # ns, and # are configured",
        [MISMATCH_RETRACE] = "timing mismatch: the retrace is # lines, and # are configured",
        [MISMATCH_BACK_PORCH] =
            "timing mismatch: the vertical back porch is # lines, and # are configured",
    };

    if (!(lock->reported >> mismatch & 1) && !video_lock_is_stale(lock)) {
        lock->reported |= 1U << mismatch;
        log_numbers(lock->hal, formats[mismatch], (int32_t)found, configured);
    }
}

static bool can_scan_at(const struct tcon_config *config, uint32_t line_ns)
{
    const uint32_t configured_ns = (uint32_t)config->line_ns;

    return line_ns <= LINE_TIME_RANGE * configured_ns &&
           line_ns >= configured_ns / LINE_TIME_RANGE && line_ns <= LONGEST_LINE_NS &&
           shortest_slot_ns(config, line_ns) >= 2 * LEAST_GUARD_NS && guard_fits(config, line_ns) &&
           frame_fits(config, line_ns);
}

static uint32_t distance_ns(uint32_t time_ns, uint32_t other_ns)
{
    return time_ns > other_ns ? time_ns - other_ns : other_ns - time_ns;
}

bool video_lock_is_on_pace(const struct video_lock *lock, uint32_t interval_ns)
{
    return distance_ns(interval_ns, lines_ns(lock->pace, 1)) <= lock->pace->tolerance_ns / 2;
}

static bool has_usable_pace(const struct video_lock *lock)
{
    return lock->config->height == 1 || video_lock_is_on_pace(lock, lock->last_gap_ns) ||
           can_scan_at(lock->config, lock->last_gap_ns);
}

/* Returns whether a retrace came before this line: a gap of more than one and a half lines. If the
 * input has become faster than the scan, its own last gap is the length of a line. */
static bool note_edge(struct video_lock *lock, const struct hal_video_line *line)
{
    const uint32_t gap_ns = lock->has_de ? line->de_ns - lock->last_de_ns : 0;
    const bool is_faster = lock->last_gap_ns > 0 && lock->last_gap_ns < lock->pace->line.ns;
    const uint32_t line_ns = is_faster ? lock->last_gap_ns : lock->pace->line.ns;

    lock->has_de = true;
    lock->last_de_ns = line->de_ns;
    lock->last_gap_ns = gap_ns;
    lock->back_porch_ns = line->de_ns - line->hsync_ns;
    return gap_ns == 0 || gap_ns > line_ns + line_ns / 2;
}

static bool watch_line(struct video_lock *lock, const struct hal_video_line *line)
{
    if (!(line->flags & HAL_VIDEO_DE)) {
        return false;
    }
    note_edge(lock, line);
    return line->pixels == lock->config->width && has_usable_pace(lock);
}

bool video_lock_finds_signal(struct video_lock *lock)
{
    struct hal_video_line line;

    for (uint32_t taken = 0; taken < MOST_LINES_IN_STEP && hal_video_next(lock->hal, &line);
         taken++) {
        if (watch_line(lock, &line)) {
            return true;
        }
    }
    return false;
}

void video_lock_restart(struct video_lock *lock)
{
    struct hal_video_line line;

    *lock = (struct video_lock){
        .hal = lock->hal, .config = lock->config, .pace = lock->pace, .reported = lock->reported};
    if (lock->config->source != TCON_SOURCE_VIDEO) {
        return;
    }
    for (uint32_t taken = 0; taken < 4 * MOST_LINES_IN_STEP && hal_video_next(lock->hal, &line);
         taken++) {
        watch_line(lock, &line);
    }
}

static struct video_event take_blank_line(struct video_lock *lock,
                                          const struct hal_video_line *line)
{
    const bool uses_hsync = lock->config->sync == TCON_SYNC_HSYNC;

    lock->blank_hsyncs += lock->blank_hsyncs < UINT16_MAX;
    if (line->flags & HAL_VIDEO_VSYNC) {
        lock->lines_since_vsync = 1;
    } else if (lock->lines_since_vsync) {
        lock->lines_since_vsync++;
    }
    if (!uses_hsync) {
        return (struct video_event){.kind = VIDEO_NOTHING};
    }
    return (struct video_event){.kind = lock->last_frame_was_whole ? VIDEO_HSYNC : VIDEO_CUT_SHORT,
                                .reference_ns = line->hsync_ns + lock->back_porch_ns};
}

/* A panel of one row has no second row to wait for. */
static void take_first_row(struct video_lock *lock, struct video_event *event)
{
    lock->first_row = *event->row;
    lock->awaits_second_row = lock->config->height > 1;
    event->kind = lock->awaits_second_row ? VIDEO_FIRST_ROW : VIDEO_FRAME;
    event->line_ns = lines_ns(lock->pace, 1);
    event->row = NULL;
}

static void check_line_time(struct video_lock *lock)
{
    const uint32_t configured_ns = (uint32_t)lock->config->line_ns;

    if (distance_ns(lock->last_gap_ns, configured_ns) > configured_ns / 100) {
        video_lock_report(lock, MISMATCH_LINE_TIME, lock->last_gap_ns, lock->config->line_ns);
    }
}

static struct video_event take_active_line(struct video_lock *lock,
                                           const struct hal_video_line *line)
{
    const bool follows_retrace = note_edge(lock, line);
    const bool is_second_row = lock->awaits_second_row;
    struct video_event event = {VIDEO_ROW,         has_usable_pace(lock), 0,
                                lock->last_gap_ns, &lock->first_row,      line};

    lock->awaits_second_row = false;
    if (line->pixels != lock->config->width) {
        video_lock_report(lock, MISMATCH_WIDTH, line->pixels, lock->config->width);
        video_lock_forget_frame(lock);
        return (struct video_event){.kind = VIDEO_WRONG_WIDTH};
    }
    if (is_second_row) {
        check_line_time(lock);
    }
    if (is_second_row && event.is_usable) {
        event.kind = VIDEO_FRAME;
    } else if (follows_retrace) {
        take_first_row(lock, &event);
    }
    return event;
}

struct video_event video_lock_take(struct video_lock *lock, const struct hal_video_line *line)
{
    return line->flags & HAL_VIDEO_DE ? take_active_line(lock, line) : take_blank_line(lock, line);
}

struct fine_time video_lock_end_frame(struct video_lock *lock, uint32_t last_de_ns)
{
    const uint32_t intervals = (uint32_t)lock->config->height - 1;
    const uint32_t span_ns = last_de_ns - lock->first_row.de_ns;

    lock->last_frame_was_whole = true;
    lock->last_row_de_ns = last_de_ns;
    lock->blank_hsyncs = 0;
    if (intervals == 0) {
        return lock->pace->line;
    }
    return (struct fine_time){span_ns / intervals, (span_ns % intervals << 8) / intervals};
}

void video_lock_forget_frame(struct video_lock *lock)
{
    lock->last_frame_was_whole = false;
}

uint32_t video_lock_measure_retrace(struct video_lock *lock)
{
    const struct tcon_config *config = lock->config;
    const uint32_t line_ns = lines_ns(lock->pace, 1);
    const uint32_t gap_ns = lock->first_row.de_ns - lock->last_row_de_ns;
    const uint32_t porch_lines = lock->lines_since_vsync - 1;
    uint32_t lines = (uint32_t)config->retrace_lines;

    if (lock->last_frame_was_whole) {
        const uint32_t nearest = (gap_ns + line_ns / 2) / line_ns;

        lines = nearest - 1 + (gap_ns > lines_ns(lock->pace, nearest) + line_ns / 64);
        /* A back porch that varies moves DE, but adds no HSYNC. A port may have dropped some. */
        if (config->sync == TCON_SYNC_HSYNC && lock->blank_hsyncs + 1 >= lines) {
            lines = lock->blank_hsyncs;
        }
        if (nearest - 1 != (uint32_t)config->retrace_lines) {
            video_lock_report(lock, MISMATCH_RETRACE, nearest - 1, config->retrace_lines);
        }
    }
    if (lock->lines_since_vsync && porch_lines != (uint32_t)config->back_porch_lines) {
        video_lock_report(lock, MISMATCH_BACK_PORCH, porch_lines, config->back_porch_lines);
    }
    lock->lines_since_vsync = 0;
    video_lock_forget_frame(lock);
    return lines;
}

/* The next DE comes after one line and is reported within another. A quarter is the margin. */
static bool is_overdue(const struct video_lock *lock, uint32_t de_ns, uint32_t now_ns)
{
    return !is_before(now_ns, de_ns + lock->pace->line.ns / 4 * 9);
}

bool video_lock_is_silent(const struct video_lock *lock, uint32_t now_ns)
{
    return is_overdue(lock, lock->last_de_ns, now_ns);
}

bool video_lock_is_starting(const struct video_lock *lock, uint32_t now_ns)
{
    return lock->awaits_second_row && !is_overdue(lock, lock->first_row.de_ns, now_ns);
}

/* A line is reported at most one line time after its DE edge, so any earlier edge is known. */
uint32_t video_lock_earliest_frame_ns(struct video_lock *lock, uint32_t now_ns)
{
    const uint32_t longest_wait_ns = 2 * LINE_TIME_RANGE * (uint32_t)lock->config->line_ns;

    lock->has_de = lock->has_de && is_before(now_ns, lock->last_de_ns + FORGOTTEN_NS);
    lock->awaits_second_row =
        lock->awaits_second_row && is_before(now_ns, lock->first_row.de_ns + longest_wait_ns);
    return video_lock_is_starting(lock, now_ns) ? lock->first_row.de_ns
                                                : now_ns - lines_ns(lock->pace, 1);
}
