#include "row_maker.h"

#include <tconsim/tcon.h>

#include "derived.h"
#include "row_sources.h"

#define MID_GRAY 128

static size_t ring_bytes(const struct tcon_config *config)
{
    return (size_t)ring_lines(config) * buffer_bytes(config);
}

size_t row_maker_memory_bytes(const struct tcon_config *config)
{
    return ring_bytes(config) + pixel_path_memory_bytes(config);
}

static int32_t blank_level(const struct tcon_config *config)
{
    if (config->blank_gray > 0) {
        return config->blank_gray;
    }
    return config->blank_level == TCON_BLANK_WHITE ? 255 : 0;
}

void row_maker_set_gamma(struct row_maker *maker, const uint16_t (*gamma)[2][256])
{
    const uint8_t *codes = maker->every_code;
    uint8_t(*green)[256] = maker->path.codes[0][1];

    pixel_path_set_gamma(&maker->path, gamma);
    maker->flat = (struct flat_codes){
        .black = codes + green[0][0],
        .blank = codes + green[0][blank_level(maker->config)],
        .gray = {codes + green[0][MID_GRAY], codes + green[1][MID_GRAY]},
    };
}

void row_maker_set_buffer(struct row_maker *maker, const void *pixels, size_t stride_bytes)
{
    maker->frame_buffer = pixels;
    maker->stride_bytes = stride_bytes;
}

void row_maker_set_orientation(struct row_maker *maker, uint32_t orientation)
{
    maker->orientation = orientation;
}

void row_maker_init(struct row_maker *maker, const struct tcon_config *config, uint8_t *memory)
{
    maker->config = config;
    maker->ring = __builtin_memset(memory, 0, ring_bytes(config));
    inversion_plan(&maker->inversions[0], config, (enum tcon_inversion_kind)config->inversion,
                   (uint32_t)config->inversion_span);
    if (config->switch_inversion) {
        inversion_plan(&maker->inversions[1], config,
                       (enum tcon_inversion_kind)config->other_inversion,
                       (uint32_t)config->other_inversion_span);
    }
    pixel_path_init(&maker->path, config, memory + ring_bytes(config));
    for (uint32_t code = 0; code < sizeof maker->every_code; code++) {
        maker->every_code[code] = (uint8_t)code;
    }
    row_maker_set_gamma(maker, NULL);
}

static uint8_t *ring_buffer(const struct row_maker *maker, uint32_t index)
{
    return maker->ring + index % ring_lines(maker->config) * buffer_bytes(maker->config);
}

static uint8_t *take_buffer(struct row_maker *maker)
{
    uint8_t *buffer = ring_buffer(maker, maker->next_buffer);

    maker->next_buffer = (maker->next_buffer + 1) % ring_lines(maker->config);
    return buffer;
}

static const uint8_t *frame_buffer_row(const struct row_maker *maker, uint32_t row)
{
    const uint32_t last_row = (uint32_t)maker->config->height - 1;
    const bool is_flipped = !(maker->orientation & TCON_FLIP) != !maker->config->scans_up;

    return maker->frame_buffer + (is_flipped ? last_row - row : row) * maker->stride_bytes;
}

/* Whether anything works on a row's levels before they become codes. */
static bool needs_levels(const struct row_maker *maker)
{
    const struct tcon_config *config = maker->config;

    return maker->orientation & TCON_MIRROR || config->is_bgr || config->shifts_left ||
           config->switch_inversion;
}

/* True: the buffer has the row's codes already. False: it has its levels. */
static bool fetch_pixels(const struct row_maker *maker, const struct frame *frame,
                         const struct row_place *place, uint8_t *buffer)
{
    if (frame->content != CONTENT_FRAME_BUFFER) {
        row_from_fallback(maker->config, buffer);
        return false;
    }
    const uint8_t *pixels = frame_buffer_row(maker, place->row);

    if (!needs_levels(maker) && pixel_path_convert_565(&maker->path, place, pixels, buffer)) {
        return true;
    }
    row_from_frame_buffer(maker->config, pixels, buffer);
    return false;
}

struct line_data row_make(struct row_maker *maker, const struct frame *frame, uint32_t row,
                          const struct hal_video_line *line, bool is_late)
{
    struct line_data data = {.codes = maker->flat.black,
                             .flat = true,
                             .inverted = frame->inverted,
                             .swapped = frame->swapped,
                             .inversion = &maker->inversions[maker->guard.chosen],
                             .row = row,
                             .subtracts_vm = frame->inverted != row % 2,
                             .discharges = frame->content == CONTENT_CLEARING};

    if (row_has_pixels(frame, line) && !is_late) {
        const struct row_place place = {data.inversion, row, (uint32_t)frame->number,
                                        frame->inverted};
        uint8_t *buffer = line ? ring_buffer(maker, line->buffer) : take_buffer(maker);
        const bool has_codes = !line && fetch_pixels(maker, frame, &place, buffer);

        if (maker->orientation & TCON_MIRROR) {
            row_mirror(maker->config, buffer);
        }
        if (maker->config->is_bgr || maker->config->shifts_left) {
            row_arrange_for_glass(maker->config, buffer);
        }
        if (maker->config->switch_inversion) {
            inversion_guard_sample(&maker->guard, maker->inversions, row, buffer,
                                   source_lines(maker->config));
        }
        if (!has_codes) {
            pixel_path_convert(&maker->path, &place, buffer);
        }
        data.codes = buffer;
        data.flat = false;
    } else if (frame->content == CONTENT_TRAINING) {
        data.codes = maker->flat.gray[frame->inverted];
        data.inversion = NULL;
        /* The flicker of opposite outputs would cancel, so only those of one sign are lit. */
        data.darkens_odd = maker->config->polarity == TCON_POLARITY_ALTERNATE;
        data.dark_code = *maker->flat.black;
    } else if (!is_late) {
        pixel_path_note_black(&maker->path, row);
    }
    return data;
}
