/* Finds frames in the incoming lines, and measures their timing. DE alone is enough. */
#include "controller.h"
#include "log.h"

#define LINE_TIME_RANGE 4U /* an input may be this much slower or faster than configured */
#define STALE_LINES 48U
#define LONGEST_LINE_NS 10000000U
#define FORGOTTEN_NS 1000000000U /* an edge this old would soon be too old to compare */

enum report {
    REPORT_WIDTH = 1 << 0,
    REPORT_FEWER_ROWS = 1 << 1,
    REPORT_LINE_TIME = 1 << 2,
    REPORT_RETRACE = 1 << 3,
    REPORT_BACK_PORCH = 1 << 4,
    REPORT_MORE_ROWS = 1 << 5,
};

/* A CPU that is this far behind may have had lines dropped, which spoils what it measures. */
static bool is_stale(const struct controller *tcon)
{
    return is_before(tcon->input.last_de_ns + lines_ns(tcon, STALE_LINES), hal_now_ns(tcon->hal));
}

static void report_once(struct controller *tcon, enum report report, const char *format,
                        uint32_t found, int32_t configured)
{
    if (!(tcon->input.reported & report) && !is_stale(tcon)) {
        tcon->input.reported |= report;
        log_numbers(tcon->hal, format, (int32_t)found, configured);
    }
}

void input_break_off(struct controller *tcon)
{
    if (tcon->scan.state == SCAN_FOLLOWING) {
        report_once(tcon, REPORT_FEWER_ROWS, "the input ended after # rows, and the panel has #",
                    tcon->scan.row, tcon->config->height);
        rows_abandon_input(tcon);
    }
}

void input_configure(struct controller *tcon)
{
    const struct tcon_config *config = tcon->config;
    const struct hal_video video = {tcon->input.ready, tcon->input.ring_is_lent ? NULL : tcon->ring,
                                    buffer_bytes(config), ring_lines(config)};

    if (config->source == TCON_SOURCE_VIDEO && !hal_video_configure(tcon->hal, &video)) {
        log_numbers(tcon->hal, "this board has no video input", 0, 0);
        tcon->power.status = TCON_HAL_FAILED;
    }
}

static void take_blank_line(struct controller *tcon, const struct hal_video_line *line)
{
    struct input *input = &tcon->input;

    if (line->flags & HAL_VIDEO_VSYNC) {
        input->lines_since_vsync = 1;
    } else if (input->lines_since_vsync) {
        input->lines_since_vsync++;
    }
    if (tcon->config->sync == TCON_SYNC_HSYNC && input->last_frame_was_whole) {
        retrace_take_hsync(tcon, line->hsync_ns + input->back_porch_ns);
    }
}

static void measure_retrace(struct controller *tcon, uint32_t first_de_ns)
{
    const struct tcon_config *config = tcon->config;
    const struct input *input = &tcon->input;
    const uint32_t line_ns = lines_ns(tcon, 1);
    const uint32_t gap_ns = first_de_ns - input->last_row_de_ns;
    uint32_t lines = (uint32_t)config->retrace_lines;

    if (input->last_frame_was_whole) {
        const uint32_t nearest = (gap_ns + line_ns / 2) / line_ns;

        lines = nearest - 1 + (gap_ns > lines_ns(tcon, nearest) + line_ns / 64);
        if (nearest - 1 != (uint32_t)config->retrace_lines) {
            report_once(tcon, REPORT_RETRACE,
                        "timing mismatch: the retrace is # lines, and # are configured",
                        nearest - 1, config->retrace_lines);
        }
    }
    if (input->lines_since_vsync &&
        input->lines_since_vsync - 1 != (uint32_t)config->back_porch_lines) {
        report_once(tcon, REPORT_BACK_PORCH,
                    "timing mismatch: the vertical back porch is # lines, and # are configured",
                    input->lines_since_vsync - 1, config->back_porch_lines);
    }
    tcon->retrace.last_length_lines = lines;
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

/* One interval is only good to a nanosecond, so it counts only when the input has changed. */
static bool is_known_line_time(const struct controller *tcon, uint32_t interval_ns)
{
    return distance_ns(interval_ns, lines_ns(tcon, 1)) <=
           line_builder_tolerance_ns(&tcon->builder) / 2;
}

static void adopt_line_time(struct controller *tcon, uint32_t interval_ns)
{
    frames_set_line_time(tcon, (struct fine_time){interval_ns, 0});
    tcon->latency_ns = lines_ns(tcon, latency_lines(tcon->config));
    tcon->input.last_frame_was_whole = false;
    tcon->input.pace_is_new = true;
}

static void measure_whole_frame(struct controller *tcon, uint32_t last_de_ns)
{
    const uint32_t intervals = (uint32_t)tcon->config->height - 1;
    const uint32_t span_ns = last_de_ns - tcon->input.first_row.de_ns;

    tcon->input.last_frame_was_whole = true;
    tcon->input.last_row_de_ns = last_de_ns;
    if (intervals > 0) {
        frames_set_line_time(
            tcon, (struct fine_time){span_ns / intervals, (span_ns % intervals << 8) / intervals});
    }
}

static void follow_row(struct controller *tcon, const struct hal_video_line *line)
{
    if (tcon->scan.state != SCAN_FOLLOWING) {
        if (tcon->input.last_frame_was_whole) {
            report_once(tcon, REPORT_MORE_ROWS, "the input has more rows than the panel's #",
                        (uint32_t)tcon->config->height, 0);
        }
        return;
    }
    if (tcon->scan.row + 1 == (uint32_t)tcon->config->height) {
        measure_whole_frame(tcon, line->de_ns);
    }
    rows_follow(tcon, line);
}

/* A frame is left out while the last is still being scanned, or if a faster input leaves it no
 * time. The line time changes only here, between frames. */
static void start_frame(struct controller *tcon, uint32_t interval_ns)
{
    struct input *input = &tcon->input;
    const uint32_t de_ns = input->first_row.de_ns;

    rows_run_free(tcon, de_ns + tcon->latency_ns - lead_ns(tcon));
    bool starts = tcon->scan.state == SCAN_IN_RETRACE && !is_stale(tcon);

    if (starts && !is_known_line_time(tcon, interval_ns)) {
        adopt_line_time(tcon, interval_ns);
    }
    if (starts && input->pace_is_new) {
        starts = is_before(hal_now_ns(tcon->hal) + interval_ns,
                           de_ns + tcon->latency_ns - lead_ns(tcon));
    }
    const bool follows_on = input->last_frame_was_whole && !tcon->scan.slipped;

    measure_retrace(tcon, de_ns);
    input->last_frame_was_whole = false;
    input->lines_since_vsync = 0;
    if (starts && frames_start_video(tcon, &input->first_row, follows_on)) {
        input->pace_is_new = false;
        follow_row(tcon, &input->first_row);
    }
}

static void take_first_row(struct controller *tcon, const struct hal_video_line *line)
{
    input_break_off(tcon);
    tcon->input.first_row = *line;
    tcon->input.has_first_row = tcon->config->height > 1;
    if (tcon->config->height == 1) {
        start_frame(tcon, lines_ns(tcon, 1));
    }
}

/* Returns whether a retrace came before it. The last gap tells that of an input that has become
 * faster than the scan. */
static bool note_edge(struct controller *tcon, const struct hal_video_line *line)
{
    struct input *input = &tcon->input;
    const uint32_t gap_ns = input->has_de ? line->de_ns - input->last_de_ns : 0;
    const bool was_faster = input->last_gap_ns > 0 && input->last_gap_ns < tcon->line.ns;
    const uint32_t line_ns = was_faster ? input->last_gap_ns : tcon->line.ns;

    input->has_de = true;
    input->last_de_ns = line->de_ns;
    input->last_gap_ns = gap_ns;
    input->back_porch_ns = line->de_ns - line->hsync_ns;
    return gap_ns == 0 || gap_ns > line_ns + line_ns / 2;
}

static bool has_panels_width(struct controller *tcon, const struct hal_video_line *line)
{
    if (line->pixels != tcon->config->width) {
        report_once(tcon, REPORT_WIDTH, "the input is # pixels wide, and the panel #", line->pixels,
                    tcon->config->width);
    }
    return line->pixels == tcon->config->width;
}

static bool has_usable_pace(const struct controller *tcon)
{
    const uint32_t gap_ns = tcon->input.last_gap_ns;

    return tcon->config->height == 1 || is_known_line_time(tcon, gap_ns) ||
           can_scan_at(tcon->config, gap_ns);
}

bool input_watch_line(struct controller *tcon, const struct hal_video_line *line)
{
    if (!(line->flags & HAL_VIDEO_DE)) {
        return false;
    }
    note_edge(tcon, line);
    return line->pixels == tcon->config->width && has_usable_pace(tcon);
}

void input_restart(struct controller *tcon)
{
    struct hal_video_line line;

    tcon->input = (struct input){.ready = tcon->input.ready, .reported = tcon->input.reported};
    if (tcon->config->source != TCON_SOURCE_VIDEO) {
        return;
    }
    for (uint32_t taken = 0; taken < 4 * MOST_LINES_IN_WAKE && hal_video_next(tcon->hal, &line);
         taken++) {
        input_watch_line(tcon, &line);
    }
    input_configure(tcon);
}

/* False: the panel cannot be scanned at this pace. */
static bool take_second_row(struct controller *tcon, const struct hal_video_line *line)
{
    const uint32_t interval_ns = tcon->input.last_gap_ns;
    const uint32_t configured_ns = (uint32_t)tcon->config->line_ns;

    if (distance_ns(interval_ns, configured_ns) > configured_ns / 100) {
        report_once(tcon, REPORT_LINE_TIME,
                    "timing mismatch: a line takes # ns, and # are configured", interval_ns,
                    tcon->config->line_ns);
    }
    if (!has_usable_pace(tcon)) {
        return false;
    }
    start_frame(tcon, interval_ns);
    follow_row(tcon, line);
    return true;
}

static void take_active_line(struct controller *tcon, const struct hal_video_line *line)
{
    struct input *input = &tcon->input;
    const bool after_retrace = note_edge(tcon, line);
    const bool is_second_row = input->has_first_row;

    input->has_first_row = false;
    if (!has_panels_width(tcon, line)) {
        input->last_frame_was_whole = false;
        rows_abandon_input(tcon);
        return;
    }
    if (!is_second_row || !take_second_row(tcon, line)) {
        if (after_retrace) {
            take_first_row(tcon, line);
        } else {
            follow_row(tcon, line);
        }
    }
    input->seen = input->seen || has_usable_pace(tcon);
}

void input_take_line(struct controller *tcon, const struct hal_video_line *line)
{
    if (line->flags & HAL_VIDEO_DE) {
        take_active_line(tcon, line);
    } else {
        take_blank_line(tcon, line);
    }
}

/* A line is reported at most one line time after its DE edge, so any earlier edge is known. */
uint32_t input_soonest_lead_ns(struct controller *tcon, uint32_t now_ns)
{
    struct input *input = &tcon->input;
    const uint32_t longest_wait_ns = 2 * LINE_TIME_RANGE * (uint32_t)tcon->config->line_ns;

    input->has_de = input->has_de && is_before(now_ns, input->last_de_ns + FORGOTTEN_NS);
    input->has_first_row =
        input->has_first_row && is_before(now_ns, input->first_row.de_ns + longest_wait_ns);

    const bool is_starting =
        input->has_first_row && !is_overdue(tcon, input->first_row.de_ns, now_ns);

    return (is_starting ? input->first_row.de_ns : now_ns - lines_ns(tcon, 1)) + tcon->latency_ns -
           lead_ns(tcon);
}
