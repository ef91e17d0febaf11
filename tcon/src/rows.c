/* Queues lines, and a frame's rows among them. A line that cannot be ready in time is black. */
#include "controller.h"
#include "log.h"
#include "row_sources.h"

#define MOST_ATTEMPTS 8U
#define DIP_AFTER_LINES 3 /* from the start of the pulse */
#define FAR_LINES 8       /* after the start pulse: no token is still to be sent */

static uint32_t token_pins(const struct controller *tcon)
{
    const int32_t since = tcon->scan.lines_since_start;
    const int32_t gate = tcon->config->gate;
    const bool dips = since < 0 ? gate == TCON_GATE_DIP_BEFORE
                                : gate == TCON_GATE_DIP_AFTER && since < DIP_AFTER_LINES;

    return (since == 0 ? TCON_PIN_GATE_START : 0) | (dips ? TCON_PIN_GATE_DIP : 0);
}

static void note_queued(struct controller *tcon, const struct line_request *request)
{
    struct scan *scan = &tcon->scan;

    if (request->data) {
        scan->last = *request->data;
        scan->has_driven = true;
    }
    scan->loads_levels = scan->loads_levels && !request->loads_levels;
    scan->lines_since_start += scan->lines_since_start < FAR_LINES;
    scan->free_ns =
        request->start_ns + tcon->builder.line_ns - line_builder_tolerance_ns(&tcon->builder);
}

/* The scan goes on in black a line from now, or later still if that has proved too soon. */
static void slip(struct controller *tcon, struct line_request *request, struct line_data *black,
                 uint32_t *slipped_at_ns)
{
    const uint32_t now_ns = hal_now_ns(tcon->hal);
    const uint32_t attempt_ns = *slipped_at_ns ? now_ns - *slipped_at_ns : 0;

    *slipped_at_ns = now_ns;
    request->start_ns = now_ns + tcon->line.ns + 2 * attempt_ns;
    request->substitute = false; /* the port has counted this line already */
    if (request->data) {
        *black = *request->data;
        black->codes = &tcon->flat_codes[FLAT_BLACK];
        black->flat = true;
        request->data = black;
    }
    tcon->scan.slipped = true;
    tcon->scan.next = fine_at(request->start_ns);
    rows_abandon_input(tcon);
}

void rows_queue_line(struct controller *tcon, uint32_t start_ns, const struct line_data *data,
                     bool substitute, bool must_run)
{
    struct scan *scan = &tcon->scan;
    struct line_data black;
    uint32_t slipped_at_ns = 0;

    backlight_before_line(tcon, start_ns);

    struct line_request request = {
        start_ns,         tcon->power.pins,
        token_pins(tcon), scan->loads_levels && scan->lines_since_start == 0,
        substitute,       data,
        &scan->last};

    for (uint32_t attempt = 0; attempt < MOST_ATTEMPTS && tcon->power.status == TCON_STOPPED;
         attempt++) {
        const struct hal_line line = line_build(&tcon->builder, &request);
        const enum hal_queue_result result = hal_queue_line(tcon->hal, &line);

        if (result == HAL_QUEUED) {
            note_queued(tcon, &request);
            return;
        }
        if (result == HAL_FULL) {
            hal_sleep_until(tcon->hal, hal_now_ns(tcon->hal) + tcon->builder.line_ns);
        } else if (result == HAL_LATE && must_run) {
            slip(tcon, &request, &black, &slipped_at_ns);
        } else if (result == HAL_LATE) {
            return;
        }
    }
    if (tcon->power.status == TCON_STOPPED) {
        log_numbers(tcon->hal, "the port would not take a line", 0, 0);
        tcon->power.status = TCON_HAL_FAILED;
    }
}

static uint8_t *ring_buffer(const struct controller *tcon, uint32_t index)
{
    return tcon->ring + index % ring_lines(tcon->config) * buffer_bytes(tcon->config);
}

static uint8_t *fetch_levels(struct controller *tcon, const struct hal_video_line *line)
{
    struct scan *scan = &tcon->scan;

    if (line) {
        return ring_buffer(tcon, line->buffer);
    }
    uint8_t *buffer = ring_buffer(tcon, scan->next_buffer);

    scan->next_buffer = (scan->next_buffer + 1) % ring_lines(tcon->config);
    if (scan->content == CONTENT_FRAME_BUFFER) {
        row_from_frame_buffer(tcon->config, tcon->frame_buffer, scan->row, buffer);
    } else {
        row_from_fallback(tcon->config, buffer);
    }
    return buffer;
}

static const uint8_t *make_codes(struct controller *tcon, const struct hal_video_line *line,
                                 const struct inversion *inversion)
{
    const struct scan *scan = &tcon->scan;
    const struct row_place place = {inversion, scan->row, (uint32_t)scan->frame, scan->inverted};
    uint8_t *buffer = fetch_levels(tcon, line);

    if (tcon->config->switch_inversion) {
        inversion_guard_sample(&tcon->guard, tcon->inversions, scan->row, buffer,
                               source_lines(tcon->config));
    }
    pixel_path_convert(&tcon->path, &place, buffer);
    return buffer;
}

/* After a slip the black rows are shortened by an eighth, until the scan is in step again. */
static bool should_hurry(const struct controller *tcon)
{
    const struct scan *scan = &tcon->scan;

    return scan->slipped && is_before(scan->due.ns, scan->next.ns) &&
           (uint32_t)tcon->config->guard_ns < tcon->line.ns / 2;
}

static void set_pace(struct controller *tcon, bool hurries)
{
    const uint32_t line_ns = lines_ns(tcon, 1) - (hurries ? tcon->line.ns / 8 : 0);

    if (line_ns != tcon->builder.line_ns) {
        line_builder_set_time(&tcon->builder, line_ns);
    }
}

static void end_row(struct controller *tcon, bool hurries)
{
    struct scan *scan = &tcon->scan;
    const uint32_t height = (uint32_t)tcon->config->height;

    scan->next = hurries ? fine_at(scan->next.ns + tcon->builder.line_ns)
                         : fine_add(scan->next, tcon->line, 1);
    scan->due = fine_add(scan->due, tcon->line, 1);
    if (scan->row == height / 2) {
        frames_middle(tcon);
    }
    if (++scan->row < height) {
        return;
    }
    set_pace(tcon, false);
    backlight_after_frame(tcon);
    scan->state = SCAN_IN_RETRACE;
    scan->frame = scan->frame < INT32_MAX ? scan->frame + 1 : 0;
    retrace_begin(tcon);
}

/* Queues the next row at scan.next. `line` is its input, if the frame shows video. */
static void queue_row(struct controller *tcon, const struct hal_video_line *line)
{
    struct scan *scan = &tcon->scan;
    const uint32_t before_ns = hal_now_ns(tcon->hal);
    const bool has_picture =
        line || scan->content == CONTENT_FALLBACK || scan->content == CONTENT_FRAME_BUFFER;
    const bool late =
        scan->slipped || (has_picture && is_before(scan->next.ns - tcon->builder.setup_ns,
                                                   before_ns + scan->row_cost_ns));
    const bool hurries = should_hurry(tcon);
    struct line_data data = {
        &tcon->flat_codes[FLAT_BLACK],         true,     scan->inverted, scan->swapped,
        &tcon->inversions[tcon->guard.chosen], scan->row};

    if (has_picture && !late) {
        data.codes = make_codes(tcon, line, data.inversion);
        data.flat = false;
    } else if (scan->content == CONTENT_TRAINING) {
        data.codes = &tcon->flat_codes[scan->inverted ? FLAT_GRAY_NEGATIVE : FLAT_GRAY_POSITIVE];
        data.inversion = NULL;
    } else if (!late) {
        pixel_path_note_black(&tcon->path, scan->row);
    }
    if (scan->slipped) {
        set_pace(tcon, hurries);
    }
    rows_queue_line(tcon, scan->next.ns, &data, late, true);
    if (!data.flat) {
        scan->row_cost_ns = hal_now_ns(tcon->hal) - before_ns;
    }
    end_row(tcon, hurries);
}

void rows_follow(struct controller *tcon, const struct hal_video_line *line)
{
    struct scan *scan = &tcon->scan;
    const uint32_t start_ns = line->de_ns + tcon->latency_ns;

    if (is_before(start_ns + tcon->line.ns, scan->free_ns)) {
        rows_abandon_input(tcon); /* it has run away from the scan */
        return;
    }
    scan->next = fine_at(later(start_ns, scan->free_ns));
    queue_row(tcon, scan->content == CONTENT_VIDEO && line->flags & HAL_VIDEO_STORED ? line : NULL);
}

void rows_run_free(struct controller *tcon, uint32_t until_ns)
{
    while (tcon->scan.state == SCAN_FREE && tcon->power.status == TCON_STOPPED &&
           is_before(tcon->scan.next.ns, until_ns)) {
        queue_row(tcon, NULL);
    }
}

void rows_abandon_input(struct controller *tcon)
{
    if (tcon->scan.state == SCAN_FOLLOWING) {
        tcon->scan.state = SCAN_FREE;
    }
}
