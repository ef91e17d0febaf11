#include <stddef.h>

#include <tconsim/hal_checks.h>

#include "bus.h"

#define RECORD_MARGIN 16U /* kept free, since the DMA writes on while a record is read */

_Static_assert(sizeof(struct hal_step) == sizeof(struct tcon_step_descriptor) &&
                   offsetof(struct hal_step, pins) == offsetof(struct tcon_step_descriptor, pins),
               "the DMA reads the caller's steps where they are");
_Static_assert((int)HAL_LATE == TCON_QUEUE_LATE && (int)HAL_FULL == TCON_QUEUE_FULL &&
                   (int)HAL_INVALID == TCON_QUEUE_INVALID,
               "results pass through");
_Static_assert((int)HAL_VIDEO_DE == TCON_RECORD_DE && (int)HAL_VIDEO_HSYNC == TCON_RECORD_HSYNC &&
                   (int)HAL_VIDEO_VSYNC == TCON_RECORD_VSYNC &&
                   (int)HAL_VIDEO_IDLE == TCON_RECORD_IDLE &&
                   (int)HAL_VIDEO_STORED == TCON_RECORD_STORED,
               "flags pass through");

bool hal_sequencer_init(struct hal *hal, void *bus)
{
    hal->bus = bus;
    if (bus_read(hal, TCON_REG_ID) != TCON_BOARD_ID ||
        bus_read(hal, TCON_REG_VERSION) < TCON_REGISTER_MAP_VERSION) {
        return false;
    }
    hal->records_taken = bus_read(hal, TCON_REG_VIDEO_LINES);
    bus_write(hal, TCON_REG_VIDEO_RECORDS, bus_address(hal, hal->records));
    bus_write(hal, TCON_REG_VIDEO_RECORD_COUNT, HAL_SEQUENCER_RECORDS);
    bus_write(hal, TCON_REG_IRQ_ENABLE, TCON_IRQ_TIMER);
    return true;
}

uint32_t hal_now_ns(struct hal *hal)
{
    return bus_read(hal, TCON_REG_TIME_NS);
}

/* The timer is set to repeat. If its interrupt is lost, this sleep lasts twice as long, and not for
 * ever. */
void hal_sleep_until(struct hal *hal, uint32_t time_ns)
{
    int32_t left_ns;

    while ((left_ns = (int32_t)(time_ns - hal_now_ns(hal))) > 0) {
        bus_write(hal, TCON_REG_TIMER_REPEAT_NS, (uint32_t)left_ns);
        bus_write(hal, TCON_REG_TIMER_AT_NS, time_ns);
        bus_write(hal, TCON_REG_IRQ_STATUS, TCON_IRQ_TIMER);
        if ((int32_t)(time_ns - hal_now_ns(hal)) > 0) {
            bus_wait_for_interrupt(hal);
        }
    }
}

uint32_t hal_read_inputs(struct hal *hal)
{
    return bus_read(hal, TCON_REG_INPUTS);
}

void hal_log(struct hal *hal, const char *text)
{
    for (; *text; text++) {
        bus_write(hal, TCON_REG_CONSOLE, (uint8_t)*text);
    }
}

enum hal_queue_result hal_queue_line(struct hal *hal, const struct hal_line *line)
{
    if (!hal_line_is_valid(line)) {
        return HAL_INVALID;
    }
    for (uint32_t index = 0; index < line->load_count; index++) {
        const struct hal_load *load = &line->loads[index];

        hal->loads[index] = (struct tcon_load_descriptor){bus_address(hal, load->codes),
                                                          load->even,
                                                          load->odd,
                                                          load->stride,
                                                          load->sign_period,
                                                          load->negative};
    }
    hal->line = (struct tcon_line_descriptor){
        .start_ns = line->start_ns,
        .outputs = line->outputs,
        .start_clocks = line->start_clocks,
        .substitute = line->substitute,
        .step_count = line->step_count,
        .load_count = line->load_count,
        .steps_address = bus_address(hal, line->steps),
        .loads_address = bus_address(hal, hal->loads),
    };
    bus_write(hal, TCON_REG_QUEUE_LINE, bus_address(hal, &hal->line));
    return (enum hal_queue_result)bus_read(hal, TCON_REG_QUEUE_RESULT);
}

bool hal_set_gray(struct hal *hal, const struct hal_gray *gray)
{
    if (!hal_gray_is_valid(gray)) {
        return false;
    }
    for (uint32_t index = 0; index < gray->reference_count; index++) {
        bus_write(hal, TCON_REG_REFERENCE_POSITIVE_MV + 4 * index,
                  (uint32_t)gray->positive_mv[index]);
        bus_write(hal, TCON_REG_REFERENCE_NEGATIVE_MV + 4 * index,
                  (uint32_t)gray->negative_mv[index]);
    }
    for (uint32_t tick = 0; tick < gray->tick_count; tick++) {
        bus_write(hal, TCON_REG_OSCILLATOR_TICK + 4 * tick, gray->ticks[tick]);
    }
    bus_write(hal, TCON_REG_OSCILLATOR_PERIOD_NS, gray->period_ns);
    return true;
}

bool hal_set_bias(struct hal *hal, const struct hal_bias *bias)
{
    bus_write(hal, TCON_REG_VCOM_MV, (uint32_t)bias->vcom_mv);
    bus_write(hal, TCON_REG_COMMON_SWING_MV, (uint32_t)bias->common_swing_mv);
    bus_write(hal, TCON_REG_GATE_DIP_MV, (uint32_t)bias->gate_dip_mv);
    bus_write(hal, TCON_REG_OFFSET_MV, (uint32_t)bias->offset_mv);
    return true;
}

/* A board of an older version has no brightness register. It reads 0 there, so the value is read
 * back. */
bool hal_set_brightness(struct hal *hal, uint32_t permille)
{
    if (permille > HAL_FULL_BRIGHTNESS) {
        return false;
    }
    bus_write(hal, TCON_REG_BRIGHTNESS_PERMILLE, permille);
    return bus_read(hal, TCON_REG_BRIGHTNESS_PERMILLE) == permille;
}

/* The sequencer spreads each load over the time until its LD, so it needs no clock rate. A board of
 * an older version reads 0 from this register, which stands for the generic driver. */
bool hal_set_source_bus(struct hal *hal, const struct hal_source_bus *bus)
{
    const uint32_t format = (bus->lanes - 1U) |
                            (bus->falling_edge ? TCON_SOURCE_BUS_FALLING_EDGE : 0) |
                            (bus->waits_for_latch ? TCON_SOURCE_BUS_WAITS_FOR_LATCH : 0) |
                            (uint32_t)bus->lead_clocks << TCON_SOURCE_BUS_LEAD_SHIFT;

    if (bus->lanes < 1 || bus->lanes > TCON_MAX_LANES) {
        return false;
    }
    bus_write(hal, TCON_REG_SOURCE_BUS, format);
    return bus_read(hal, TCON_REG_SOURCE_BUS) == format;
}

bool hal_video_configure(struct hal *hal, const struct hal_video *video)
{
    bus_write(hal, TCON_REG_VIDEO_BUFFERS, video->buffers ? bus_address(hal, video->buffers) : 0);
    bus_write(hal, TCON_REG_VIDEO_BUFFER_BYTES, video->buffer_bytes);
    bus_write(hal, TCON_REG_VIDEO_BUFFER_COUNT, video->buffers ? video->buffer_count : 0);
    bus_write(hal, TCON_REG_VIDEO_CONTROL, TCON_VIDEO_LINK | (video->ready ? TCON_VIDEO_READY : 0));
    return true;
}

bool hal_video_next(struct hal *hal, struct hal_video_line *line)
{
    const uint32_t kept = HAL_SEQUENCER_RECORDS - RECORD_MARGIN;
    const uint32_t written = bus_read(hal, TCON_REG_VIDEO_LINES);

    if (hal->records_taken == written) {
        return false;
    }
    if (written - hal->records_taken > kept) {
        hal->records_taken = written - kept;
    }
    const struct tcon_video_record *record =
        &hal->records[hal->records_taken++ % HAL_SEQUENCER_RECORDS];

    *line = (struct hal_video_line){record->hsync_ns, record->de_ns, record->pixels, record->buffer,
                                    record->flags};
    return true;
}

bool hal_read_light(struct hal *hal, uint32_t *light)
{
    *light = bus_read(hal, TCON_REG_LIGHT_SENSOR);
    return *light != UINT32_MAX;
}
