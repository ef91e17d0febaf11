/* Decides when a frame starts and what it shows. Settings change here, between frames. */
#include "controller.h"
#include "log.h"

#define LATE_FRAME_LINES 4U            /* by which a frame may always be late */
#define LONGEST_TIMEOUT_NS 1700000000U /* leaves room for the latency within half the clock */

void frames_set_line_time(struct controller *tcon, struct fine_time line)
{
    tcon->line = line;
    line_builder_set_time(&tcon->builder, lines_ns(tcon, 1));
}

/* Enough black frames for the backlight to be on before the first picture is judged by anyone. */
static int32_t first_frame_number(const struct tcon_config *config)
{
    const uint64_t frame_ns =
        (uint64_t)(config->height + config->retrace_lines) * (uint64_t)config->line_ns;

    if (config->source != TCON_SOURCE_VIDEO) {
        return -2;
    }
    return -1 - (int32_t)(1000 * (uint64_t)config->backlight_on_delay_us / frame_ns);
}

void frames_restart(struct controller *tcon)
{
    const uint32_t start_ns = hal_now_ns(tcon->hal) + tcon->latency_ns;

    tcon->scan = (struct scan){
        .frame = first_frame_number(tcon->config),
        .next = fine_at(start_ns),
        .free_ns = start_ns - tcon->latency_ns,
        .last = {.codes = &tcon->flat_codes[FLAT_BLACK], .flat = true},
    };
    tcon->retrace = (struct retrace){.start_ns = start_ns};
}

/* The phase and the inversion change only after whole pairs of frames, which carry no DC. */
static void choose_phase(struct controller *tcon)
{
    const struct tcon_config *config = tcon->config;
    struct scan *scan = &tcon->scan;
    const uint32_t frame = (uint32_t)scan->frame;
    const uint32_t swap_pairs = ((uint32_t)config->phase_swap_frames + 1) / 2;
    const bool swaps = swap_pairs > 0 && scan->has_shown_picture;

    scan->inverted = (frame + (swaps ? frame / 2 / swap_pairs : 0)) % 2;
    scan->swapped = frame / (uint32_t)config->demux_swap_frames % 2;
    if (config->switch_inversion && frame % 2 == 0 && inversion_guard_decide(&tcon->guard)) {
        log_numbers(tcon->hal,
                    tcon->guard.chosen ? "the picture defeats the inversion: switched in frame #"
                                       : "back to the usual inversion in frame #",
                    scan->frame, 0);
    }
}

static void lend_ring(struct controller *tcon, bool lent)
{
    if (lent != tcon->input.ring_is_lent) {
        tcon->input.ring_is_lent = lent;
        input_configure(tcon);
    }
}

/* Asking in an odd frame makes the first picture's frame even. */
static void update_input(struct controller *tcon)
{
    struct input *input = &tcon->input;

    if (!input->ready && tcon->scan.frame >= -1 && tcon->scan.inverted && !tcon->trim.running) {
        input->ready = true;
        input_configure(tcon);
    }
    if (tcon->scan.content == CONTENT_FALLBACK) {
        lend_ring(tcon, true);
    }
    input->seen = false;
}

static void start_frame(struct controller *tcon, enum scan_state state, enum content content,
                        uint32_t first_row_ns)
{
    struct scan *scan = &tcon->scan;

    if ((content == CONTENT_VIDEO || content == CONTENT_FRAME_BUFFER) && !scan->has_shown_picture) {
        scan->frame = 0;
        scan->has_shown_picture = true;
    }
    scan->state = state;
    scan->content = content;
    scan->row = 0;
    scan->slipped = false;
    scan->due = fine_at(first_row_ns);
    scan->row_cost_ns -= scan->row_cost_ns / 16; /* or one bad reading would keep all rows black */
    choose_phase(tcon);
    update_input(tcon);
    retrace_end(tcon, first_row_ns);
}

static enum content waiting_content(const struct controller *tcon)
{
    return tcon->trim.running && tcon->power.pins & TCON_PIN_BACKLIGHT ? CONTENT_TRAINING
                                                                       : CONTENT_BLACK;
}

bool frames_start_video(struct controller *tcon, const struct hal_video_line *first_row,
                        bool follows_on)
{
    struct scan *scan = &tcon->scan;
    const uint32_t first_row_ns = first_row->de_ns + tcon->latency_ns;
    const uint32_t lead_start_ns = first_row_ns - lead_ns(tcon);
    const bool is_picture = first_row->flags & HAL_VIDEO_STORED &&
                            !(first_row->flags & HAL_VIDEO_IDLE) && !tcon->trim.running;

    if (is_before(lead_start_ns, scan->free_ns) ||
        is_before(lead_start_ns + tcon->latency_ns, hal_now_ns(tcon->hal))) {
        return false;
    }
    if (scan->free_running) {
        log_numbers(tcon->hal, "locked to the input again", 0, 0);
    }
    if (!follows_on) { /* the retrace's lines are not on this input's grid, so none may overlap */
        retrace_fill(tcon, lead_start_ns);
        tcon->retrace.lines_to_drive = 0;
    }
    scan->free_running = false;
    start_frame(tcon, SCAN_FOLLOWING, is_picture ? CONTENT_VIDEO : waiting_content(tcon),
                first_row_ns);
    return true;
}

static enum content own_content(const struct controller *tcon)
{
    if (tcon->config->source == TCON_SOURCE_VIDEO) {
        return tcon->config->fallback == TCON_FALLBACK_BLACK || tcon->input.seen ? CONTENT_BLACK
                                                                                 : CONTENT_FALLBACK;
    }
    return tcon->power.pins & TCON_PIN_BACKLIGHT && !tcon->trim.running ? CONTENT_FRAME_BUFFER
                                                                        : waiting_content(tcon);
}

static void count_free_run(struct controller *tcon)
{
    const struct tcon_config *config = tcon->config;
    struct scan *scan = &tcon->scan;

    if (!scan->free_running) {
        log_numbers(tcon->hal, "no usable input: running free", 0, 0);
    }
    if (!scan->free_running || tcon->input.seen) {
        scan->free_run_ms = 0;
    }
    scan->free_running = true;
    scan->free_run_us += lines_ns(tcon, (uint32_t)(config->height + config->retrace_lines)) / 1000;
    scan->free_run_ms += scan->free_run_us / 1000;
    scan->free_run_us %= 1000;
    tcon->input.last_frame_was_whole = false;
}

/* An input that is in step gets its time-out. One that has just come back gets a whole frame. */
static uint32_t patience_ns(const struct controller *tcon)
{
    const struct tcon_config *config = tcon->config;
    const bool is_lost = tcon->scan.free_running;
    const uint32_t retrace_lines = (uint32_t)config->retrace_lines;

    if (config->source != TCON_SOURCE_VIDEO || (is_lost && !tcon->input.seen)) {
        return lines_ns(tcon, retrace_lines);
    }
    const uint32_t timeout_ns = 1000 * (uint32_t)config->input_timeout_us;
    const uint32_t least_ns =
        lines_ns(tcon, retrace_lines + LATE_FRAME_LINES + (is_lost ? (uint32_t)config->height : 0));
    const uint32_t wait_ns = timeout_ns > least_ns ? timeout_ns : least_ns;

    return wait_ns < LONGEST_TIMEOUT_NS ? wait_ns : LONGEST_TIMEOUT_NS;
}

/* When row 0 of a frame of the controller's own is due. */
static uint32_t own_frame_ns(const struct controller *tcon)
{
    return later(tcon->retrace.start_ns + patience_ns(tcon), tcon->scan.next.ns + lead_ns(tcon));
}

/* Returns whether a frame was started. */
static bool run_retrace(struct controller *tcon, uint32_t now_ns)
{
    const uint32_t first_row_ns = own_frame_ns(tcon);
    const uint32_t soonest_ns = input_soonest_lead_ns(tcon, now_ns);

    if (!is_before(first_row_ns - lead_ns(tcon), soonest_ns)) {
        retrace_fill(tcon, soonest_ns);
        return false;
    }
    if (tcon->config->source == TCON_SOURCE_VIDEO) {
        count_free_run(tcon);
    }
    tcon->retrace.last_length_lines = (uint32_t)tcon->config->retrace_lines;
    backlight_before_frame(tcon, first_row_ns);
    start_frame(tcon, SCAN_FREE, own_content(tcon), first_row_ns);
    return true;
}

void frames_run(struct controller *tcon, uint32_t now_ns)
{
    if (is_overdue(tcon, tcon->input.last_de_ns, now_ns)) {
        input_break_off(tcon);
    }
    do {
        rows_run_free(tcon, now_ns + tcon->latency_ns);
    } while (tcon->scan.state == SCAN_IN_RETRACE && tcon->power.status == TCON_STOPPED &&
             run_retrace(tcon, now_ns));
}

static void trim_by_light(struct controller *tcon)
{
    struct vcom_trim *trim = &tcon->trim;
    uint32_t light;

    if (!hal_read_light(tcon->hal, &light)) {
        trim->running = false;
        log_numbers(tcon->hal, "no light sensor: the common voltage stays at # mV", trim->vcom_mv,
                    0);
    } else if (vcom_trim_read(trim, light, tcon->scan.inverted)) {
        tcon->scan.loads_levels = power_stage_bias(&tcon->power, trim->vcom_mv);
        if (!trim->running) {
            log_numbers(tcon->hal, "common voltage trimmed from # to # mV", trim->start_mv,
                        trim->vcom_mv);
        }
    }
}

/* Half-way through a frame, the light sensor has seen the whole of an earlier one, and the last
 * frame's rows have left the ring. */
void frames_middle(struct controller *tcon)
{
    lend_ring(tcon, tcon->scan.content == CONTENT_FALLBACK);
    if (tcon->scan.content == CONTENT_TRAINING) {
        trim_by_light(tcon);
    } else {
        vcom_trim_interrupt(&tcon->trim);
    }
}
