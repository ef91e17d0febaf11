/* Decides when a frame starts and what it shows. Settings change here, between frames. */
#include "controller.h"
#include "levels.h"
#include "log.h"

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
    tcon->input = (struct input){.ready = tcon->input.ready, .reported = tcon->input.reported};
}

static void choose_phase(struct controller *tcon)
{
    const struct tcon_config *config = tcon->config;
    struct scan *scan = &tcon->scan;
    const bool swaps = config->phase_swap_frames > 0 && scan->has_shown_picture;

    scan->inverted =
        ((uint32_t)scan->frame + (uint32_t)(swaps ? scan->frame / config->phase_swap_frames : 0)) %
        2;
    scan->swapped = (uint32_t)scan->frame / (uint32_t)config->demux_swap_frames % 2;
    if (config->switch_inversion && inversion_guard_decide(&tcon->guard)) {
        log_numbers(tcon->hal,
                    tcon->guard.chosen ? "the picture defeats the inversion: switched in frame #"
                                       : "back to the usual inversion in frame #",
                    scan->frame, 0);
    }
}

/* Asking in an odd frame makes the first picture's frame even. */
static void update_input(struct controller *tcon)
{
    struct input *input = &tcon->input;
    const bool ready =
        input->ready || (tcon->scan.frame >= -1 && tcon->scan.inverted && !tcon->trim.running);
    const bool ring_is_lent = tcon->scan.content == CONTENT_FALLBACK;

    if (ready != input->ready || ring_is_lent != input->ring_is_lent) {
        input->ready = ready;
        input->ring_is_lent = ring_is_lent;
        input_configure(tcon);
    }
    input->seen = false;
}

static void start_frame(struct controller *tcon, enum scan_state state, enum content content,
                        uint32_t first_row_ns)
{
    struct scan *scan = &tcon->scan;

    if ((content == CONTENT_VIDEO || content == CONTENT_FRAME_BUFFER) && !scan->has_shown_picture) {
        /* After standby the polarity goes on as it was. */
        scan->frame = scan->has_driven && scan->inverted ? 0 : scan->frame;
        scan->has_shown_picture = true;
    }
    scan->state = state;
    scan->content = content;
    scan->row = 0;
    scan->slipped = false;
    choose_phase(tcon);
    update_input(tcon);
    retrace_end(tcon, first_row_ns);
}

static enum content waiting_content(const struct controller *tcon)
{
    return tcon->trim.running && tcon->power.pins & TCON_PIN_BACKLIGHT ? CONTENT_TRAINING
                                                                       : CONTENT_BLACK;
}

bool frames_start_video(struct controller *tcon, const struct hal_video_line *first_row)
{
    struct scan *scan = &tcon->scan;
    const uint32_t first_row_ns = first_row->de_ns + tcon->latency_ns;
    const uint32_t lead_start_ns = first_row_ns - lead_ns(tcon);
    const enum content picture =
        first_row->flags & HAL_VIDEO_STORED ? CONTENT_VIDEO : CONTENT_BLACK;

    rows_run_free(tcon, lead_start_ns);
    if (scan->state != SCAN_IN_RETRACE || is_before(lead_start_ns, scan->free_ns) ||
        is_before(lead_start_ns + tcon->latency_ns, hal_now_ns(tcon->hal))) {
        return false;
    }
    if (scan->free_running) {
        log_numbers(tcon->hal, "locked to the input again", 0, 0);
    }
    scan->free_running = false;
    start_frame(tcon, SCAN_FOLLOWING,
                first_row->flags & HAL_VIDEO_IDLE ? waiting_content(tcon) : picture, first_row_ns);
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
    if (!tcon->input.seen) { /* its times would soon be too old to compare */
        tcon->input.has_de = false;
    }
    scan->free_running = true;
    scan->free_run_us += lines_ns(tcon, (uint32_t)(config->height + config->retrace_lines)) / 1000;
    scan->free_run_ms += scan->free_run_us / 1000;
    scan->free_run_us %= 1000;
    tcon->input.last_frame_was_whole = false;
}

/* When row 0 of a frame of the controller's own is due. */
static uint32_t own_frame_ns(const struct controller *tcon)
{
    const struct tcon_config *config = tcon->config;
    const uint32_t timeout_ns = 1000 * (uint32_t)config->input_timeout_us;
    const uint32_t usual_ns = lines_ns(tcon, (uint32_t)config->retrace_lines);
    const bool expects_video =
        config->source == TCON_SOURCE_VIDEO && (!tcon->scan.free_running || tcon->input.seen);
    const uint32_t wait_ns = expects_video && timeout_ns > usual_ns ? timeout_ns : usual_ns;

    return tcon->retrace.start_ns + (wait_ns < LONGEST_TIMEOUT_NS ? wait_ns : LONGEST_TIMEOUT_NS);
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
    start_frame(tcon, SCAN_FREE, own_content(tcon), first_row_ns);
    return true;
}

void frames_run(struct controller *tcon, uint32_t now_ns)
{
    const uint32_t line_ns = tcon->builder.line_ns;

    if (tcon->scan.state == SCAN_FOLLOWING &&
        !is_before(now_ns, tcon->input.last_de_ns + line_ns / 2 * 5)) {
        rows_abandon_input(tcon);
    }
    if (tcon->scan.state == SCAN_FOLLOWING &&
        is_before(tcon->scan.next.ns + tcon->latency_ns, now_ns)) {
        rows_abandon_input(tcon); /* lines still come, but none that fits */
    }
    do {
        rows_run_free(tcon, now_ns + tcon->latency_ns);
    } while (tcon->scan.state == SCAN_IN_RETRACE && tcon->power.status == TCON_STOPPED &&
             run_retrace(tcon, now_ns));
}

/* Half-way through a frame, the light sensor has certainly seen the whole of an earlier one. */
void frames_middle(struct controller *tcon)
{
    struct vcom_trim *trim = &tcon->trim;
    uint32_t light;

    if (!trim->running || tcon->scan.content != CONTENT_TRAINING) {
        return;
    }
    if (!hal_read_light(tcon->hal, &light)) {
        trim->running = false;
        log_numbers(tcon->hal, "no light sensor: the common voltage stays at # mV", trim->vcom_mv,
                    0);
    } else if (vcom_trim_read(trim, light)) {
        tcon->scan.loads_levels = levels_stage_bias(tcon->hal, tcon->config, trim->vcom_mv);
        if (!trim->running) {
            log_numbers(tcon->hal, "common voltage trimmed from # to # mV", trim->start_mv,
                        trim->vcom_mv);
        }
    }
}
