#include "scan.h"

#include "derived.h"

static void set_line_time(struct scan *scan, struct fine_time line)
{
    scan->pace.line = line;
    scan->pace.lead_ns = lines_ns(&scan->pace, lead_lines(scan->config));
    line_queue_set_length(&scan->queue, false);
    scan->pace.tolerance_ns = line_builder_tolerance_ns(&scan->queue.builder);
}

/* The latency is set only here. Following each small correction of the line time would make the
 * frames jitter. */
static void change_pace(struct scan *scan, uint32_t line_ns)
{
    set_line_time(scan, (struct fine_time){line_ns, 0});
    scan->pace.latency_ns = lines_ns(&scan->pace, latency_lines(scan->config));
}

void scan_init(struct scan *scan, const struct tcon_config *config, struct health *health,
               struct mailbox *mailbox, uint8_t *memory)
{
    scan->config = scan->queue.builder.config = config;
    scan->health = scan->queue.health = health;
    row_maker_init(&scan->maker, config, memory);
    settings_init(&scan->settings, config, mailbox, &scan->maker);
    scan->queue.pace = &scan->pace;
    scan->queue.backlight = &scan->backlight;
    scan->queue.flat = &scan->maker.flat;
    scan->lock = (struct video_lock){.hal = health->hal, .config = config, .pace = &scan->pace};
    scan->retrace = (struct retrace){.config = config, .queue = &scan->queue};
    scan->plan = (struct frame_plan){
        .config = config,
        .health = health,
        .maker = &scan->maker,
        .queue = &scan->queue,
        .settings = &scan->settings,
    };
    change_pace(scan, (uint32_t)config->line_ns);
}

void scan_restart(struct scan *scan)
{
    scan->state = SCAN_RETRACE;
    scan->row_cost_ns = 0;
    scan->retrace_lines = scan->settings.retrace_lines;
    scan->pace_is_new = false;
    scan->loss = (struct input_loss){0};
    scan->backlight = (struct backlight){.config = scan->config};
    line_queue_restart(&scan->queue, hal_now_ns(scan->health->hal));
    retrace_restart(&scan->retrace);
    video_lock_restart(&scan->lock);
    frame_plan_restart(&scan->plan);
}

static void let_go_of_input(struct scan *scan)
{
    if (scan->state == SCAN_FOLLOWING) {
        scan->state = SCAN_FREE;
    }
}

static void break_off(struct scan *scan)
{
    if (scan->state == SCAN_FOLLOWING) {
        video_lock_report(&scan->lock, MISMATCH_FEWER_ROWS, scan->row, scan->config->height);
        let_go_of_input(scan);
    }
}

static void start_frame(struct scan *scan, enum scan_state state, uint32_t first_row_ns,
                        bool may_collide)
{
    scan->row = 0;
    scan->due = fine_at(first_row_ns);
    scan->row_cost_ns -= scan->row_cost_ns / 16; /* or one bad reading would keep all rows black */
    retrace_end(&scan->retrace, first_row_ns, may_collide);
    scan->state = scan->queue.has_slipped ? SCAN_FREE : state;
}

static void end_frame(struct scan *scan)
{
    scan->state = SCAN_RETRACE;
    line_queue_set_length(&scan->queue, false);
    retrace_begin(&scan->retrace, scan->retrace_lines);
    frame_plan_end(&scan->plan);
    if (frame_plan_is_closed(&scan->plan)) {
        retrace_finish(&scan->retrace);
        scan->state = SCAN_CLOSED;
    }
}

/* After a slip the black rows are shortened, until the scan is in step again. */
static bool should_hurry(const struct scan *scan)
{
    return is_before(scan->due.ns, scan->queue.next.ns) &&
           (uint32_t)scan->config->guard_ns < scan->pace.line.ns / 2;
}

/* `line` is the row's input, if the frame shows video. */
static void queue_row(struct scan *scan, const struct hal_video_line *line)
{
    struct line_queue *queue = &scan->queue;
    const struct frame *frame = &scan->plan.frame;
    const uint32_t height = (uint32_t)scan->config->height;
    const uint32_t before_ns = hal_now_ns(scan->health->hal);
    const bool is_late = queue->has_slipped || (row_has_pixels(frame, line) &&
                                                is_before(queue->next.ns - queue->builder.setup_ns,
                                                          before_ns + scan->row_cost_ns));
    const struct line_data data = row_make(&scan->maker, frame, scan->row, line, is_late);

    if (queue->has_slipped) {
        line_queue_set_length(queue, should_hurry(scan));
    }
    line_queue_add(queue, &data, is_late ? LINE_SUBSTITUTE : LINE_NEEDED);
    if (queue->has_slipped) {
        let_go_of_input(scan);
    }
    if (!data.flat) {
        scan->row_cost_ns = hal_now_ns(scan->health->hal) - before_ns;
    }
    scan->due = fine_add(scan->due, scan->pace.line, 1);
    if (scan->row == height / 2) {
        frame_plan_middle(&scan->plan);
    }
    if (++scan->row == height) {
        end_frame(scan);
    }
}

static void run_free(struct scan *scan, uint32_t until_ns)
{
    while (scan->state == SCAN_FREE && is_healthy(scan->health) &&
           is_before(scan->queue.next.ns, until_ns)) {
        queue_row(scan, NULL);
    }
}

static void follow_row(struct scan *scan, const struct hal_video_line *line)
{
    const uint32_t height = (uint32_t)scan->config->height;
    const uint32_t start_ns = line->de_ns + scan->pace.latency_ns;

    if (scan->state != SCAN_FOLLOWING) {
        if (scan->lock.last_frame_was_whole) {
            video_lock_report(&scan->lock, MISMATCH_MORE_ROWS, height, 0);
        }
        return;
    }
    if (scan->row + 1 == height) {
        set_line_time(scan, video_lock_end_frame(&scan->lock, line->de_ns));
    }
    if (is_before(start_ns + scan->pace.line.ns, scan->queue.free_ns)) {
        let_go_of_input(scan); /* it has run away from the scan */
        return;
    }
    const bool is_shown =
        scan->plan.frame.content == CONTENT_VIDEO && line->flags & HAL_VIDEO_STORED;

    line_queue_move_to(&scan->queue, fine_at(start_ns));
    queue_row(scan, is_shown ? line : NULL);
}

/* When the first lead line starts, for a frame whose first DE edge is at `de_ns`. */
static uint32_t lead_start_ns(const struct scan *scan, uint32_t de_ns)
{
    return de_ns + scan->pace.latency_ns - scan->pace.lead_ns;
}

/* False: the last frame is still being scanned, or a faster input leaves the new one no time. The
 * pace changes only here, between frames. */
static bool get_ready_for(struct scan *scan, const struct video_event *event)
{
    const uint32_t de_ns = event->first_row->de_ns;

    run_free(scan, lead_start_ns(scan, de_ns));
    if (scan->state != SCAN_RETRACE || video_lock_is_stale(&scan->lock)) {
        return false;
    }
    if (!video_lock_is_on_pace(&scan->lock, event->line_ns)) {
        change_pace(scan, event->line_ns);
        video_lock_forget_frame(&scan->lock);
        scan->pace_is_new = true;
    }
    return !scan->pace_is_new ||
           is_before(hal_now_ns(scan->health->hal) + event->line_ns, lead_start_ns(scan, de_ns));
}

static void follow_frame(struct scan *scan, const struct video_event *event)
{
    const bool is_ready = get_ready_for(scan, event);
    const bool is_in_step = scan->lock.last_frame_was_whole && !scan->queue.has_slipped;
    const uint32_t start_ns = lead_start_ns(scan, event->first_row->de_ns);

    scan->retrace_lines = video_lock_measure_retrace(&scan->lock);
    if (!is_ready || is_before(start_ns, scan->queue.free_ns) ||
        is_before(start_ns + scan->pace.latency_ns, hal_now_ns(scan->health->hal))) {
        return;
    }
    scan->pace_is_new = false;
    input_loss_end(&scan->loss, scan->health->hal);
    frame_plan_start_video(&scan->plan, start_ns, event->first_row);
    start_frame(scan, SCAN_FOLLOWING, start_ns + scan->pace.lead_ns, is_in_step);
    follow_row(scan, event->first_row);
}

static void take_event(struct scan *scan, const struct video_event *event)
{
    switch (event->kind) {
    case VIDEO_HSYNC:
        retrace_take_hsync(&scan->retrace, event->reference_ns, scan->state == SCAN_RETRACE);
        break;
    case VIDEO_WRONG_WIDTH:
        let_go_of_input(scan);
        break;
    case VIDEO_CUT_SHORT:
    case VIDEO_FIRST_ROW:
        break_off(scan);
        break;
    case VIDEO_FRAME:
        break_off(scan);
        follow_frame(scan, event);
        break;
    case VIDEO_ROW:
    case VIDEO_NOTHING:
        break;
    }
    if (event->row) {
        follow_row(scan, event->row);
    }
    if (event->is_usable) {
        input_loss_note_signal(&scan->loss);
    }
}

/* False: lines are still waiting. */
static bool take_input(struct scan *scan)
{
    struct hal_video_line line;

    for (uint32_t taken = 0; taken < MOST_LINES_IN_STEP; taken++) {
        if (scan->config->source != TCON_SOURCE_VIDEO ||
            !hal_video_next(scan->health->hal, &line)) {
            return true;
        }
        const struct video_event event = video_lock_take(&scan->lock, &line);

        take_event(scan, &event);
    }
    return false;
}

/* When row 0 of a frame on the controller's own clock is due. */
static uint32_t own_frame_ns(const struct scan *scan)
{
    const uint32_t wait_ns = scan->config->source == TCON_SOURCE_VIDEO
                                 ? input_loss_patience_ns(&scan->loss, scan->config, &scan->pace)
                                 : lines_ns(&scan->pace, scan->retrace_lines);

    return later(scan->retrace.start_ns + wait_ns, scan->queue.next.ns + scan->pace.lead_ns);
}

/* Fills the retrace as far as no video can claim it. Returns whether a frame was started. */
static bool run_retrace(struct scan *scan, uint32_t now_ns)
{
    const struct tcon_config *config = scan->config;
    const uint32_t first_row_ns = own_frame_ns(scan);
    const uint32_t unclaimed_ns =
        lead_start_ns(scan, video_lock_earliest_frame_ns(&scan->lock, now_ns));
    const bool has_signal = scan->loss.has_signal;

    if (!is_before(first_row_ns - scan->pace.lead_ns, unclaimed_ns)) {
        retrace_fill(&scan->retrace, unclaimed_ns);
        return false;
    }
    if (config->source == TCON_SOURCE_VIDEO) {
        input_loss_count_frame(
            &scan->loss, scan->health->hal,
            lines_ns(&scan->pace, (uint32_t)(config->height + config->retrace_lines)));
        video_lock_forget_frame(&scan->lock);
    }
    frame_plan_start_own(&scan->plan, first_row_ns - scan->pace.lead_ns, has_signal);
    scan->retrace_lines = scan->settings.retrace_lines;
    start_frame(scan, SCAN_FREE, first_row_ns, false);
    return true;
}

uint32_t scan_step(struct scan *scan)
{
    const uint32_t now_ns = hal_now_ns(scan->health->hal);
    const bool has_caught_up = take_input(scan);

    if (video_lock_is_silent(&scan->lock, now_ns)) {
        break_off(scan);
    }
    do {
        run_free(scan, now_ns + scan->pace.latency_ns);
    } while (scan->state == SCAN_RETRACE && is_healthy(scan->health) && run_retrace(scan, now_ns));

    if (!has_caught_up || scan->state == SCAN_CLOSED) {
        return now_ns;
    }
    /* A frame whose first line has come cannot wait a whole batch for its second. */
    return now_ns + (video_lock_is_starting(&scan->lock, now_ns)
                         ? scan->pace.line.ns / 2
                         : lines_ns(&scan->pace, (uint32_t)scan->config->batch_lines));
}
