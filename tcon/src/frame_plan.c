#include "frame_plan.h"

#include "derived.h"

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
    plan->closing = CLOSING_NOT;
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

static void announce(const struct frame_plan *plan, uint32_t start_ns)
{
    static const uint8_t contents[] = {
        [CONTENT_BLACK] = TCON_SHOWS_BLACK,
        [CONTENT_VIDEO] = TCON_SHOWS_VIDEO,
        [CONTENT_FRAME_BUFFER] = TCON_SHOWS_FRAME_BUFFER,
        [CONTENT_FALLBACK] = TCON_SHOWS_PATTERN,
        [CONTENT_TRAINING] = TCON_SHOWS_PATTERN,
        [CONTENT_CLEARING] = TCON_SHOWS_BLACK,
    };
    const struct tcon_listener *listener = &plan->settings->listener;
    const struct row_maker *maker = plan->maker;

    if (listener->on_frame) {
        const struct tcon_frame frame = {
            .start_ns = start_ns,
            .content = (enum tcon_content)contents[plan->frame.content],
            .source = (enum tcon_source)plan->config->source,
            .pixels = plan->frame.content == CONTENT_FRAME_BUFFER ? maker->frame_buffer : NULL,
            .stride_bytes = maker->stride_bytes,
            .orientation = maker->orientation,
        };

        listener->on_frame(listener->context, &frame);
    }
}

static void start_frame(struct frame_plan *plan, enum content content, uint32_t start_ns)
{
    struct frame *frame = &plan->frame;

    if (plan->closing != CLOSING_NOT) {
        content = plan->closing == CLOSING_BLACK ? CONTENT_BLACK : CONTENT_CLEARING;
    }
    if ((content == CONTENT_VIDEO || content == CONTENT_FRAME_BUFFER) && !plan->has_shown_picture) {
        frame->number = 0;
        plan->has_shown_picture = true;
    }
    frame->content = content;
    choose_phase(plan);
    /* The source answers with its next frame, so asking in an odd one makes frame 0 even. */
    if (!plan->asked_for_video && frame->number >= -1 && frame->inverted &&
        !plan->settings->trim.running) {
        plan->asked_for_video = true;
        configure_input(plan);
    }
    if (content == CONTENT_FALLBACK) {
        lend_ring(plan, true);
    }
    announce(plan, start_ns);
}

static enum content waiting_content(const struct frame_plan *plan)
{
    return plan->settings->trim.running && plan->queue->backlight->is_lit ? CONTENT_TRAINING
                                                                          : CONTENT_BLACK;
}

void frame_plan_start_video(struct frame_plan *plan, uint32_t start_ns,
                            const struct hal_video_line *first_row)
{
    const bool is_picture = first_row->flags & HAL_VIDEO_STORED &&
                            !(first_row->flags & HAL_VIDEO_IDLE) && !plan->settings->trim.running;

    start_frame(plan, is_picture ? CONTENT_VIDEO : waiting_content(plan), start_ns);
}

void frame_plan_start_own(struct frame_plan *plan, uint32_t start_ns, bool has_signal)
{
    struct backlight *backlight = plan->queue->backlight;

    if (starts_pair(&plan->frame) && plan->closing == CLOSING_NOT) {
        backlight_before_pair(backlight, start_ns);
    }
    if (plan->config->source == TCON_SOURCE_VIDEO) {
        const bool is_black = plan->config->fallback == TCON_FALLBACK_BLACK || has_signal;

        start_frame(plan, is_black ? CONTENT_BLACK : CONTENT_FALLBACK, start_ns);
    } else {
        /* A first picture that is presented late waits for an even frame, as the backlight does.
         * After a trim it follows the gray frames at once. */
        const bool has_buffer =
            plan->maker->frame_buffer &&
            (plan->has_shown_picture || starts_pair(&plan->frame) || plan->config->trim_vcom);
        const bool is_picture = has_buffer && backlight->is_lit && !plan->settings->trim.running;

        start_frame(plan, is_picture ? CONTENT_FRAME_BUFFER : waiting_content(plan), start_ns);
    }
}

static void trim_by_light(struct frame_plan *plan)
{
    struct hal *hal = plan->health->hal;
    struct vcom_trim *trim = &plan->settings->trim;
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
        vcom_trim_interrupt(&plan->settings->trim);
    }
}

static enum closing next_closing(const struct frame_plan *plan)
{
    const bool is_between_pairs = starts_pair(&plan->frame);

    if (plan->closing == CLOSING_NOT) {
        return is_between_pairs && mailbox_wants_dark(plan->settings->mailbox) ? CLOSING_BLACK
                                                                               : CLOSING_NOT;
    }
    if (plan->closing == CLOSING_BLACK) {
        const bool is_dark = backlight_put_out(plan->queue->backlight, plan->queue->free_ns);

        return is_between_pairs && is_dark ? CLOSING_CLEARING : CLOSING_BLACK;
    }
    return CLOSING_DONE;
}

void frame_plan_end(struct frame_plan *plan)
{
    const struct tcon_listener *listener = &plan->settings->listener;

    backlight_after_frame(plan->queue->backlight, plan->queue->free_ns);
    plan->frame.number = plan->frame.number < INT32_MAX ? plan->frame.number + 1 : 0;
    if (listener->on_vblank) {
        listener->on_vblank(listener->context, plan->queue->next.ns);
    }
    settings_take_buffer(plan->settings);
    if (starts_pair(&plan->frame)) {
        settings_take_between_pairs(plan->settings, plan->queue);
    }
    plan->closing = next_closing(plan);
}
