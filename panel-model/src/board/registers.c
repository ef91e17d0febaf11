/* The register bank. */
#include <math.h>
#include <string.h>

#include "board/board.h"

#define LONGEST_CONSOLE_BYTES (16U << 20)

static uint32_t *word_of(uint32_t *words, uint32_t count, uint32_t base, uint32_t offset)
{
    return offset >= base && (offset - base) / 4 < count ? &words[(offset - base) / 4] : NULL;
}

static uint32_t *table_register(struct analog_levels *staged, uint32_t offset)
{
    if (offset >= TCON_REG_OSCILLATOR_TICK) {
        return word_of(staged->ticks, WAVEFORM_MAX_SEGMENTS, TCON_REG_OSCILLATOR_TICK, offset);
    }
    const bool negative = offset >= TCON_REG_REFERENCE_NEGATIVE_MV;

    return word_of(staged->reference_mv[negative], GRAY_MAX_REFERENCES,
                   negative ? TCON_REG_REFERENCE_NEGATIVE_MV : TCON_REG_REFERENCE_POSITIVE_MV,
                   offset);
}

/* The registers that read back what was written. */
static uint32_t *stored_register(struct panel *panel, uint32_t offset)
{
    struct analog_levels *staged = &panel->module.staged;
    const struct {
        uint32_t offset;
        uint32_t *word;
    } stored[] = {
        {TCON_REG_TIMER_AT_NS, &panel->timer_at_ns},
        {TCON_REG_TIMER_REPEAT_NS, &panel->timer_repeat_ns},
        {TCON_REG_IRQ_ENABLE, &panel->irq_enable},
        {TCON_REG_VIDEO_CONTROL, &panel->video.control},
        {TCON_REG_VIDEO_BUFFERS, &panel->video.buffers_address},
        {TCON_REG_VIDEO_BUFFER_BYTES, &panel->video.buffer_bytes},
        {TCON_REG_VIDEO_BUFFER_COUNT, &panel->video.buffer_count},
        {TCON_REG_VIDEO_RECORDS, &panel->video.records_address},
        {TCON_REG_VIDEO_RECORD_COUNT, &panel->video.record_count},
        {TCON_REG_VIDEO_IRQ_AT, &panel->video.irq_at},
        {TCON_REG_SOURCE_BUS, &panel->sequencer.source_bus},
        {TCON_REG_SOURCE_OUTPUT_AT, &panel->output_at},
        {TCON_REG_VCOM_MV, &staged->vcom_mv},
        {TCON_REG_COMMON_SWING_MV, &staged->common_swing_mv},
        {TCON_REG_GATE_DIP_MV, &staged->gate_dip_mv},
        {TCON_REG_OFFSET_MV, &staged->offset_mv},
        {TCON_REG_OSCILLATOR_PERIOD_NS, &staged->oscillator_period_ns},
        {TCON_REG_BRIGHTNESS_PERMILLE, &panel->brightness_permille},
        {TCON_REG_METER_EXPECT_ADDRESS, &panel->expect_address},
        {TCON_REG_METER_EXPECT_STRIDE, &panel->expect_stride},
        {TCON_REG_METER_WINDOW_AT, &panel->window_at},
        {TCON_REG_METER_WINDOW_SIZE, &panel->window_size},
        {TCON_REG_METER_PIXEL_AT, &panel->pixel_at},
    };

    for (size_t index = 0; index < sizeof stored / sizeof *stored; index++) {
        if (stored[index].offset == offset) {
            return stored[index].word;
        }
    }
    return offset % 4 ? NULL : table_register(staged, offset);
}

/* A figure that is not known yet reads 0. */
static uint32_t scaled(double figure, double scale)
{
    return isnan(figure)
               ? 0
               : (uint32_t)(int32_t)lround(fmin(fmax(figure * scale, INT32_MIN), INT32_MAX));
}

static uint32_t saturated(uint64_t count)
{
    return count < UINT32_MAX ? (uint32_t)count : UINT32_MAX;
}

static uint32_t seen_pixel(const struct meter *meter, uint32_t x, uint32_t y)
{
    if (3 * x >= meter->columns || y >= meter->rows) {
        return 0;
    }
    const uint8_t *rgb = meter->seen + (size_t)y * meter->columns + 3 * x;

    return (uint32_t)(rgb[0] << 16 | rgb[1] << 8 | rgb[2]);
}

#define READS(name, expression)                                                                    \
    case TCON_REG_##name:                                                                          \
        *value = (expression);                                                                     \
        return true

static bool read_meter(struct panel *panel, uint32_t offset, uint32_t *value)
{
    const struct panel_results *results = &panel->results;
    const struct panel_figures *figures = &results->figures;
    const struct panel_window window = {panel->window_at & 0xffff, panel->window_at >> 16,
                                        panel->window_size & 0xffff, panel->window_size >> 16};
    struct meter *meter = &panel->meter;

    switch (offset) {
        READS(LIGHT_SENSOR,
              panel->setup.meter.light_sensor ? scaled(meter->sensor_light, 1e6) : UINT32_MAX);
        READS(METER_FRAMES, results->frames);
        READS(METER_SIZE, meter->rows << 16 | meter->columns / 3);
        READS(METER_CRC, results->frame_crc);
        READS(METER_ERROR_RMS_PPM, scaled(figures->luminance_error_rms, 1e6));
        READS(METER_ERROR_MAX_PPM, scaled(figures->luminance_error_max, 1e6));
        READS(METER_WORST_AT, results->worst_row << 16 | results->worst_column);
        READS(METER_WINDOW_ERROR_PPM, scaled(meter_window_error(meter, window), 1e6));
        READS(METER_FLICKER_MDB, scaled(figures->flicker_db, 1e3));
        READS(METER_DC_MAX_UV, scaled(figures->dc_max_mv, 1e3));
        READS(METER_PIXEL, seen_pixel(meter, panel->pixel_at & 0xffff, panel->pixel_at >> 16));
        READS(VIOLATIONS, saturated(results->violations));
        READS(CONTENTIONS, saturated(results->contentions));
        READS(UNDERRUNS, saturated(results->underruns.count));
        READS(FIRST_VIOLATION, results->first_violation);
        READS(FIRST_VIOLATION_NS, (uint32_t)results->incidents[results->first_violation].time_ns);
    default:
        return false;
    }
}

static bool read_board(const struct panel *panel, uint32_t offset, uint32_t *value)
{
    switch (offset) {
        READS(ID, TCON_BOARD_ID);
        READS(VERSION, TCON_REGISTER_MAP_VERSION);
        READS(INPUTS, supplies_power_good(&panel->module.supplies) |
                          (panel->meter.done ? TCON_INPUT_STOP : 0));
        READS(IRQ_STATUS, panel->irq_status);
        READS(TIME_NS, (uint32_t)panel->monitor.now_ns);
        READS(VIDEO_LINES, panel->video.lines);
        READS(QUEUE_RESULT, panel->queue_result);
        READS(QUEUE_LEVEL, panel->sequencer.count);
        READS(PINS, panel->module.pins);
        READS(GPIO_BUS, (uint32_t)panel->module.bus);
        READS(GPIO_LANES, (uint32_t)(panel->module.bus >> 32));
        READS(SOURCE_OUTPUT, panel->output_at < panel->module.source.outputs
                                 ? panel->module.source.latched[panel->output_at]
                                 : 0);
    default:
        return false;
    }
}

bool panel_read(struct panel *panel, uint64_t now_ns, uint32_t offset, uint32_t *value)
{
    panel_advance(panel, now_ns);
    panel->watchdog.accesses++;
    if (offset == TCON_REG_INPUTS) {
        cpu_load_wake(&panel->load, board_moment(panel));
    }
    if (read_board(panel, offset, value) || read_meter(panel, offset, value)) {
        return true;
    }
    const uint32_t *word = stored_register(panel, offset);

    *value = word ? *word : 0;
    return word != NULL;
}

static void write_console(struct panel *panel, char character)
{
    if (panel->console_bytes++ < LONGEST_CONSOLE_BYTES) {
        job_file_write(&panel->console, &character, 1);
    }
    if (panel->host.console) {
        panel->host.console(panel->host.context, character);
    }
}

static void queue_line(struct panel *panel, uint32_t address)
{
    uint64_t start_ns = NEVER_NS;

    panel->queue_result = sequencer_queue(&panel->sequencer, address, &start_ns);
    panel->watchdog.progressed |= panel->queue_result == TCON_QUEUE_OK;
    if (start_ns != NEVER_NS && panel->host.instructions && panel->meter.last_begun != UNNUMBERED &&
        !panel->meter.done) {
        cpu_load_line(&panel->load, board_moment(panel), start_ns);
    }
}

static void copy_picture(struct panel *panel, uint32_t address)
{
    uint8_t *memory = panel->host.map(panel->host.context, address,
                                      panel->meter.columns * panel->meter.rows, true);

    if (memory) {
        panel_copy_picture(panel, memory);
    } else {
        VIOLATE(&panel->monitor, BAD_ADDRESS);
    }
}

static void expect_picture(struct panel *panel, uint32_t expect)
{
    const uint32_t kind = expect & EXPECT_KIND;
    const bool has_pixels = kind == TCON_EXPECT_RGB888 || kind == TCON_EXPECT_RGB565;
    const uint32_t row_bytes = panel->meter.columns / 3 * (kind == TCON_EXPECT_RGB565 ? 2 : 3);
    const uint32_t stride_bytes = panel->expect_stride ? panel->expect_stride : row_bytes;
    const uint64_t bytes = (uint64_t)stride_bytes * (panel->meter.rows - 1) + row_bytes;
    const uint8_t *pixels = NULL;

    if (has_pixels && bytes <= UINT32_MAX) {
        pixels =
            panel->host.map(panel->host.context, panel->expect_address, (uint32_t)bytes, false);
    }
    if (has_pixels && !pixels) {
        VIOLATE(&panel->monitor, BAD_ADDRESS);
    } else {
        intents_pass_time(&panel->pictures.intents, panel->monitor.now_ns);
        pictures_expect(&panel->pictures, expect, pixels, stride_bytes, panel->expect_from_ns);
    }
    panel->expect_from_ns = 0;
}

static void write_gpio(struct panel *panel, uint32_t offset, uint32_t value)
{
    const uint32_t pins = panel->module.pins;
    const uint64_t bus = panel->module.bus;
    const uint64_t wires = (uint64_t)value << (offset >= TCON_REG_GPIO_LANES_SET ? 32 : 0);
    const bool sets = offset == TCON_REG_GPIO_PINS_SET || offset == TCON_REG_GPIO_BUS_SET ||
                      offset == TCON_REG_GPIO_LANES_SET;

    if (offset >= TCON_REG_GPIO_BUS_SET) {
        panel_drive(panel, panel->monitor.now_ns, pins,
                    (sets ? bus | wires : bus & ~wires) & panel->module.bus_wires);
    } else {
        panel_drive(panel, panel->monitor.now_ns, sets ? pins | value : pins & ~value, bus);
    }
}

/* Performs a write's side effect. Returns false if the register has none. */
static bool act_on_write(struct panel *panel, uint32_t offset, uint32_t value)
{
    const uint64_t now_ns = panel->monitor.now_ns;
    const int32_t ahead_ns = (int32_t)(value - (uint32_t)now_ns);

    switch (offset) {
    case TCON_REG_CONSOLE:
        write_console(panel, (char)value);
        return true;
    case TCON_REG_EXIT:
    case TCON_REG_CRASH:
        board_end(panel, offset == TCON_REG_EXIT ? PANEL_EXITED : PANEL_CRASHED, value);
        return true;
    case TCON_REG_IRQ_STATUS:
        panel->watchdog.progressed |= (panel->irq_status & value) != 0;
        panel->irq_status &= ~value;
        return true;
    case TCON_REG_TIMER_AT_NS:
        panel->timer_ns = now_ns + (ahead_ns > 0 ? (uint32_t)ahead_ns : 0);
        return true;
    case TCON_REG_VIDEO_CONTROL:
        panel->source.ready = value & TCON_VIDEO_READY;
        if (value & TCON_VIDEO_LINK) {
            source_link(&panel->source, now_ns);
        }
        return true;
    case TCON_REG_QUEUE_LINE:
        queue_line(panel, value);
        return true;
    case TCON_REG_GPIO_PINS_SET:
    case TCON_REG_GPIO_PINS_CLEAR:
    case TCON_REG_GPIO_BUS_SET:
    case TCON_REG_GPIO_BUS_CLEAR:
    case TCON_REG_GPIO_LANES_SET:
    case TCON_REG_GPIO_LANES_CLEAR:
        write_gpio(panel, offset, value);
        return true;
    case TCON_REG_GPIO_UNDERRUN:
        monitor_underrun(&panel->monitor);
        return true;
    case TCON_REG_METER_COPY_TO:
        copy_picture(panel, value);
        return true;
    case TCON_REG_METER_EXPECT_FROM_NS:
        panel->expect_from_ns = now_ns + (ahead_ns > 0 ? (uint32_t)ahead_ns : 0);
        return true;
    case TCON_REG_METER_EXPECT:
        expect_picture(panel, value);
        return true;
    default:
        return false;
    }
}

bool panel_write(struct panel *panel, uint64_t now_ns, uint32_t offset, uint32_t value)
{
    panel_advance(panel, now_ns);
    panel->watchdog.accesses++;
    if (panel->results.outcome != PANEL_RUNNING) {
        return true;
    }
    uint32_t *word = stored_register(panel, offset);

    if (word) {
        *word = value;
    }
    const bool acted = act_on_write(panel, offset, value);

    panel_advance(panel, now_ns);
    return acted || word;
}
