#include "frame_plan.h"

#include "derived.h"
#include "levels.h"

static void configure_input(const struct frame_plan *plan)
{
    const struct tcon_config *config = plan->config;
    const struct hal_video video = {plan->asked_for_video,
                                    plan->ring_is_lent ? NULL : plan->maker->ring,
                                    buffer_bytes(config), ring_lines(config)};

    if (config->source == TCON_SOURCE_VIDEO && !hal_video_configure(plan->health->hal, &video)) {
        health_fail_port(plan->health, "this board has no video input");
    }
}

static void lend_ring(struct frame_plan *plan, bool is_lent)
{
    if (is_lent != plan->ring_is_lent) {
        plan->ring_is_lent = is_lent;
        configure_input(plan);
    }
}

/* Enough black frames for the backlight to be on before the source is asked for a picture. */
static int32_t first_frame_number(const struct tcon_config *config)
{
    const uint64_t frame_ns =
        (uint64_t)(config->height + config->retrace_lines) * (uint64_t)config->line_ns;

    if (config->source != TCON_SOURCE_VIDEO) {
        return -2;
    }
    return -1 - (int32_t)(1000 * (uint64_t)config->backlight_on_delay_us / frame_ns);
}

void frame_plan_restart(struct frame_plan *plan)
{
    plan->frame = (struct frame){.number = first_frame_number(plan->config)};
    plan->has_shown_picture = plan->ring_is_lent = false;
    configure_input(plan);
}

/* The phase and the inversion change only between pairs of frames. */
static void choose_phase(struct frame_plan *plan)
{
    const struct tcon_config *config = plan->config;
    struct inversion_guard *guard = &plan->maker->guard;
    struct frame *frame = &plan->frame;
    const uint32_t number = (uint32_t)frame->number;
    const uint32_t swap_pairs = ((uint32_t)config->phase_swap_frames + 1) / 2;
    const bool swaps = swap_pairs > 0 && plan->has_shown_picture;

    frame->inverted = (number + (swaps ? number / 2 / swap_pairs : 0)) % 2;
    frame->swapped = number / (uint32_t)config->demux_swap_frames % 2;
    if (config->switch_inversion && starts_pair(frame) && inversion_guard_decide(guard)) {
        log_numbers(plan->health->hal,
                    guard->chosen ? "the picture defeats the inversion: switched in frame #"
                                  : "back to the usual inversion in frame #",
                    frame->number, 0);
    }
}

static void start_frame(struct frame_plan *plan, enum content content)
{
    struct frame *frame = &plan->frame;

    if ((content == CONTENT_VIDEO || content == CONTENT_FRAME_BUFFER) && !plan->has_shown_picture) {
        frame->number = 0;
        plan->has_shown_picture = true;
    }
    frame->content = content;
    choose_phase(plan);
    /* The source answers with its next frame, so asking in an odd one makes frame 0 even. */
    if (!plan->asked_for_video && frame->number >= -1 && frame->inverted && !plan->trim.running) {
        plan->asked_for_video = true;
        configure_input(plan);
    }
    if (content == CONTENT_FALLBACK) {
        lend_ring(plan, true);
    }
}

static enum content waiting_content(const struct frame_plan *plan)
{
    return plan->trim.running && plan->queue->backlight->is_lit ? CONTENT_TRAINING : CONTENT_BLACK;
}

void frame_plan_start_video(struct frame_plan *plan, const struct hal_video_line *first_row)
{
    const bool is_picture = first_row->flags & HAL_VIDEO_STORED &&
                            !(first_row->flags & HAL_VIDEO_IDLE) && !plan->trim.running;

    start_frame(plan, is_picture ? CONTENT_VIDEO : waiting_content(plan));
}

void frame_plan_start_own(struct frame_plan *plan, uint32_t first_row_ns, bool has_signal)
{
    struct backlight *backlight = plan->queue->backlight;

    if (starts_pair(&plan->frame)) {
        backlight_before_pair(backlight, first_row_ns - plan->queue->pace->lead_ns);
    }
    if (plan->config->source == TCON_SOURCE_VIDEO) {
        const bool is_black = plan->config->fallback == TCON_FALLBACK_BLACK || has_signal;

        start_frame(plan, is_black ? CONTENT_BLACK : CONTENT_FALLBACK);
    } else {
        const bool is_picture = backlight->is_lit && !plan->trim.running;

        start_frame(plan, is_picture ? CONTENT_FRAME_BUFFER : waiting_content(plan));
    }
}

static void trim_by_light(struct frame_plan *plan)
{
    struct hal *hal = plan->health->hal;
    struct vcom_trim *trim = &plan->trim;
    uint32_t light;

    if (!hal_read_light(hal, &light)) {
        trim->running = false;
        log_numbers(hal, "no light sensor: the common voltage stays at # mV", trim->vcom_mv, 0);
    } else if (vcom_trim_read(trim, light, plan->frame.inverted)) {
        if (levels_stage_bias(plan->health, plan->config, trim->vcom_mv)) {
            line_queue_load_levels(plan->queue);
        }
        if (!trim->running) {
            log_numbers(hal, "common voltage trimmed from # to # mV", trim->start_mv,
                        trim->vcom_mv);
        }
    }
}

/* Half-way through a frame, the light sensor has seen the whole of an earlier one, and the last
 * frame's rows have left the ring. */
void frame_plan_middle(struct frame_plan *plan)
{
    lend_ring(plan, plan->frame.content == CONTENT_FALLBACK);
    if (plan->frame.content == CONTENT_TRAINING) {
        trim_by_light(plan);
    } else {
        vcom_trim_interrupt(&plan->trim);
    }
}

void frame_plan_end(struct frame_plan *plan)
{
    backlight_after_frame(plan->queue->backlight, plan->queue->free_ns);
    plan->frame.number = plan->frame.number < INT32_MAX ? plan->frame.number + 1 : 0;
}
