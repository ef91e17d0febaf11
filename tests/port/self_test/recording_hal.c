#include "recording_hal.h"

#include <tconsim/hal_checks.h>

#define CALL_NS 20U
#define BEST_VCOM_MV 4200
#define FIRST_LOST_FRAME 8U
#define LOST_FRAMES 5U

static void record(struct hal *hal, uint32_t word)
{
    hal->crc ^= word;
    for (int bit = 0; bit < 32; bit++) {
        hal->crc = hal->crc >> 1 ^ (hal->crc & 1 ? 0xedb88320U : 0);
    }
}

uint32_t hal_now_ns(struct hal *hal)
{
    return hal->now_ns += CALL_NS;
}

void hal_sleep_until(struct hal *hal, uint32_t time_ns)
{
    record(hal, time_ns);
    hal->now_ns = (int32_t)(time_ns - hal->now_ns) > 0 ? time_ns : hal->now_ns;
}

uint32_t hal_read_inputs(struct hal *hal)
{
    return (hal->pins & TCON_PIN_RAILS) / TCON_PIN_RAIL_VDD |
           ((int32_t)(hal->now_ns - hal->stop_ns) >= 0 ? TCON_INPUT_STOP : 0);
}

void hal_log(struct hal *hal, const char *text)
{
    while (*text) {
        record(hal, (uint8_t)*text++);
    }
}

static void record_load(struct hal *hal, const struct hal_load *load, uint32_t outputs)
{
    for (uint32_t output = 0; output < outputs; output++) {
        record(hal, load->codes[(output % 2 ? load->odd : load->even) + output / 2 * load->stride] |
                        (load->negative >> output % load->sign_period & 1) << 8);
    }
}

enum hal_queue_result hal_queue_line(struct hal *hal, const struct hal_line *line)
{
    if (!hal_line_is_valid(line)) {
        return HAL_INVALID;
    }
    if ((int32_t)(line->start_ns - hal->now_ns) < 0) {
        return HAL_LATE;
    }
    record(hal, line->start_ns);
    record(hal, (uint32_t)(line->start_clocks << 1 | line->substitute));
    for (uint32_t step = 0; step < line->step_count; step++) {
        record(hal, line->steps[step].offset_ns);
        record(hal, hal->pins = line->steps[step].pins);
    }
    for (uint32_t load = 0; load < line->load_count; load++) {
        record_load(hal, &line->loads[load], line->outputs);
    }
    hal->lines++;
    hal->pictured_lines += line->load_count > 0 && line->loads[line->load_count - 1].stride > 0;
    return HAL_QUEUED;
}

bool hal_set_gray(struct hal *hal, const struct hal_gray *gray)
{
    for (uint32_t index = 0; index < gray->reference_count; index++) {
        record(hal, (uint32_t)gray->positive_mv[index]);
        record(hal, (uint32_t)gray->negative_mv[index]);
    }
    for (uint32_t tick = 0; tick < gray->tick_count; tick++) {
        record(hal, gray->ticks[tick]);
    }
    record(hal, gray->period_ns);
    return true;
}

bool hal_set_bias(struct hal *hal, const struct hal_bias *bias)
{
    record(hal, (uint32_t)(hal->vcom_mv = bias->vcom_mv));
    record(hal, (uint32_t)bias->common_swing_mv);
    record(hal, (uint32_t)bias->gate_dip_mv);
    record(hal, (uint32_t)bias->offset_mv);
    return true;
}

/* Flickers in proportion to the error of the common voltage. */
bool hal_read_light(struct hal *hal, uint32_t *light)
{
    const int32_t error_mv = hal->vcom_mv - BEST_VCOM_MV;

    *light = (uint32_t)(500000 + 50 * (hal->frame % 2 ? error_mv : -error_mv));
    return true;
}

bool hal_video_configure(struct hal *hal, const struct hal_video *video)
{
    if (!hal->linked) {
        hal->linked = hal->idle = true;
        hal->line_start_ns = hal->now_ns;
    }
    hal->video = *video;
    record(hal, video->ready);
    return true;
}

/* Every second run of six frames has the pattern that defeats dot inversion. */
uint8_t recording_hal_level(uint32_t frame, uint32_t row, uint32_t column)
{
    if (frame / 6 % 2) {
        return (uint8_t)((row + column) % 2 * 128);
    }
    return (uint8_t)((column * 29 + row * 53 + frame * 101) ^ column * row);
}

static void store_pixels(struct hal *hal, struct hal_video_line *line)
{
    const struct hal_video *video = &hal->video;

    if (video->buffers) {
        line->buffer = (uint8_t)(hal->next_buffer++ % video->buffer_count);
        line->flags |= HAL_VIDEO_STORED;
        for (uint32_t column = 0; column < 3U * line->pixels; column++) {
            video->buffers[line->buffer * video->buffer_bytes + column] =
                recording_hal_level(hal->frame, hal->row, column);
        }
    }
}

/* Odd frames end with a third of a line more. */
static void end_line(struct hal *hal)
{
    const struct tcon_config *config = hal->config;

    hal->line_start_ns += (uint32_t)config->line_ns;
    if (++hal->row == (uint32_t)(config->height + config->retrace_lines)) {
        hal->row = 0;
        hal->line_start_ns += hal->frame++ % 2 ? (uint32_t)config->line_ns / 3 : 0;
        hal->idle = !hal->video.ready;
    }
}

static struct hal_video_line make_line(struct hal *hal)
{
    const struct tcon_config *config = hal->config;
    const uint32_t vsync_row =
        (uint32_t)(config->height + config->retrace_lines - config->back_porch_lines - 1);
    struct hal_video_line line = {.hsync_ns = hal->line_start_ns,
                                  .flags =
                                      (uint8_t)(HAL_VIDEO_HSYNC | (hal->idle ? HAL_VIDEO_IDLE : 0) |
                                                (hal->row == vsync_row ? HAL_VIDEO_VSYNC : 0))};

    if (hal->row < (uint32_t)config->height) {
        line.de_ns = line.hsync_ns + (uint32_t)config->line_ns / 8;
        line.pixels = (uint16_t)config->width;
        line.flags |= HAL_VIDEO_DE;
        store_pixels(hal, &line);
    }
    return line;
}

bool hal_video_next(struct hal *hal, struct hal_video_line *line)
{
    while ((int32_t)(hal->now_ns - hal->line_start_ns) >= hal->config->line_ns) {
        if (!hal->loses_video || hal->frame - FIRST_LOST_FRAME >= LOST_FRAMES) {
            *line = make_line(hal);
            end_line(hal);
            return true;
        }
        end_line(hal);
    }
    return false;
}
