/* Finds frames in the incoming lines, and measures their timing. DE alone is enough. */
#include "controller.h"
#include "log.h"

#define LINE_TIME_RANGE 4U /* an input may be this much slower or faster than configured */
#define LONGEST_LINE_NS 10000000U

enum report {
    REPORT_WIDTH = 1 << 0,
    REPORT_HEIGHT = 1 << 1,
    REPORT_LINE_TIME = 1 << 2,
    REPORT_RETRACE = 1 << 3,
    REPORT_BACK_PORCH = 1 << 4,
};

static void report_once(struct controller *tcon, enum report report, const char *format,
                        uint32_t found, int32_t configured)
{
    if (!(tcon->input.reported & report)) {
        tcon->input.reported |= report;
        log_numbers(tcon->hal, format, (int32_t)found, configured);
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
    const uint32_t line_ns = tcon->builder.line_ns;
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

/* One interval is only good to a nanosecond, so it counts only when the input has changed. */
static bool adopt_line_time(struct controller *tcon, uint32_t interval_ns)
{
    const uint32_t configured_ns = (uint32_t)tcon->config->line_ns;
    const uint32_t known_ns = tcon->builder.line_ns;
    const uint32_t difference_ns =
        interval_ns > known_ns ? interval_ns - known_ns : known_ns - interval_ns;

    if (difference_ns <= line_builder_tolerance_ns(&tcon->builder) / 2) {
        return true;
    }
    if (difference_ns > configured_ns / 100) {
        report_once(tcon, REPORT_LINE_TIME,
                    "timing mismatch: a line takes # ns, and # are configured", interval_ns,
                    tcon->config->line_ns);
    }
    if (interval_ns > LINE_TIME_RANGE * configured_ns ||
        interval_ns < configured_ns / LINE_TIME_RANGE || interval_ns > LONGEST_LINE_NS ||
        shortest_slot_ns(tcon->config, interval_ns) < 2 * LEAST_GUARD_NS) {
        return false;
    }
    frames_set_line_time(tcon, (struct fine_time){interval_ns, 0});
    tcon->latency_ns = lines_ns(tcon, latency_lines(tcon->config));
    tcon->input.last_frame_was_whole = false;
    return true;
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
        return;
    }
    if (tcon->scan.row + 1 == (uint32_t)tcon->config->height) {
        measure_whole_frame(tcon, line->de_ns);
    }
    rows_follow(tcon, line);
}

static void start_frame(struct controller *tcon)
{
    struct input *input = &tcon->input;

    measure_retrace(tcon, input->first_row.de_ns);
    input->has_first_row = false;
    input->last_frame_was_whole = false;
    input->lines_since_vsync = 0;
    if (frames_start_video(tcon, &input->first_row)) {
        follow_row(tcon, &input->first_row);
    }
}

static void take_first_row(struct controller *tcon, const struct hal_video_line *line)
{
    if (tcon->scan.state == SCAN_FOLLOWING) {
        report_once(tcon, REPORT_HEIGHT, "the input has # rows, and the panel #", tcon->scan.row,
                    tcon->config->height);
        rows_abandon_input(tcon);
    }
    tcon->input.first_row = *line;
    tcon->input.has_first_row = true;
    if (tcon->config->height == 1) {
        start_frame(tcon);
    }
}

static void take_active_line(struct controller *tcon, const struct hal_video_line *line)
{
    struct input *input = &tcon->input;
    const uint32_t gap_ns = line->de_ns - input->last_de_ns;
    const bool after_retrace = !input->has_de || gap_ns > tcon->builder.line_ns / 2 * 3;

    input->has_de = true;
    input->last_de_ns = line->de_ns;
    input->back_porch_ns = line->de_ns - line->hsync_ns;
    if (line->pixels != tcon->config->width) {
        report_once(tcon, REPORT_WIDTH, "the input is # pixels wide, and the panel #", line->pixels,
                    tcon->config->width);
        input->has_first_row = false;
        input->last_frame_was_whole = false;
        return;
    }
    input->seen = true;
    if (input->has_first_row && adopt_line_time(tcon, gap_ns)) {
        start_frame(tcon);
        follow_row(tcon, line);
    } else if (after_retrace) {
        take_first_row(tcon, line);
    } else {
        input->has_first_row = false;
        follow_row(tcon, line);
    }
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

    if (input->has_first_row && !is_before(now_ns, input->first_row.de_ns + longest_wait_ns)) {
        input->has_first_row = false;
    }
    return (input->has_first_row ? input->first_row.de_ns : now_ns - tcon->builder.line_ns) +
           tcon->latency_ns - lead_ns(tcon);
}
