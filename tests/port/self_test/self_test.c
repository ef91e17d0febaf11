/* Runs tcon in configurations that cover every technique, and prints a CRC of all that each one
 * sends. Every CPU and compiler must print the same. */
#include <stdio.h>

#include <tconsim/tcon.h>

#include "recording_hal.h"

#define WIDTH 28
#define HEIGHT 16
#define RETRACE_LINES 9
#define LINE_NS 20000
#define FRAMES 40U
#define FIRST_NS 0xffc00000U /* so that the clock wraps in every run */

struct change {
    size_t offset; /* 0 ends a list: the width never changes */
    int32_t value;
};

#define SET(field, value)                                                                          \
    {                                                                                              \
        offsetof(struct tcon_config, field), (value)                                               \
    }
#define DIAGONAL(span) SET(inversion, TCON_INVERT_DIAGONAL), SET(inversion_span, span)
#define DIP_AFTER SET(gate, TCON_GATE_DIP_AFTER), SET(storage, TCON_STORAGE_PREVIOUS_GATE)

static const struct variant {
    const char *name;
    struct change changes[12];
} variants[] = {
    {"dot", {{0}}},
    {"column", {SET(inversion, TCON_INVERT_COLUMN)}},
    {"2-line", {SET(inversion_span, 2)}},
    {"3h3v", {DIAGONAL(3)}},
    {"frame", {SET(inversion, TCON_INVERT_FRAME)}},
    {"common-swing", {SET(inversion, TCON_INVERT_ROW), SET(common_swing_mv, 2500)}},
    {"dip-after", {DIP_AFTER}},
    {"dip-before", {SET(gate, TCON_GATE_DIP_BEFORE), SET(storage, TCON_STORAGE_NEXT_GATE)}},
    {"demux-fixed", {SET(demux, 3), SET(demux_shift, 1)}},
    {"demux-inverted-first",
     {DIAGONAL(2), SET(demux, 4), SET(demux_order, TCON_ORDER_INVERTED_FIRST)}},
    {"demux-balanced", {DIAGONAL(3), SET(demux, 12), SET(demux_order, TCON_ORDER_BALANCED)}},
    {"demux-alternating",
     {DIAGONAL(2), SET(demux, 6), SET(demux_order, TCON_ORDER_ALTERNATING),
      SET(demux_swap_frames, 2)}},
    {"precharge", {SET(precharge, 1), SET(precharge_vm_mv, -700), SET(precharge_vm_alternates, 1)}},
    {"oscillating", {SET(bits, 6), SET(oscillating, 1)}},
    {"unmasked", {SET(blanking, TCON_BLANKING_UNMASKED)}},
    {"masked", {SET(blanking, TCON_BLANKING_MASKED), SET(blank_level, TCON_BLANK_WHITE)}},
    {"guarded", {SET(blanking, TCON_BLANKING_GUARDED), SET(sync, TCON_SYNC_HSYNC)}},
    {"gamma", {SET(correction, 1)}},
    {"dither", {SET(correction, 1), SET(bits, 6), SET(dither, 1)}},
    {"overdrive", {SET(overdrive, 1)}},
    {"phase-swap", {SET(phase_swap_frames, 3)}},
    {"switch-inversion", {SET(switch_inversion, 1), SET(other_inversion, TCON_INVERT_COLUMN)}},
    {"trim", {SET(trim_vcom, 1)}},
    {"fallback-bars", {SET(fallback, TCON_FALLBACK_BARS)}},
    {"fallback-ramp", {SET(fallback, TCON_FALLBACK_RAMP)}},
    {"rgb888", {SET(source, TCON_SOURCE_RGB888)}},
    {"rgb565", {SET(source, TCON_SOURCE_RGB565)}},
    {"all-five",
     {DIAGONAL(2), DIP_AFTER, SET(demux, 4), SET(demux_order, TCON_ORDER_ALTERNATING),
      SET(precharge, 1), SET(oscillating, 1), SET(blanking, TCON_BLANKING_GUARDED),
      SET(correction, 1)}},
};

static const struct tcon_config plain = {
    .width = WIDTH,
    .height = HEIGHT,
    .line_ns = LINE_NS,
    .retrace_lines = RETRACE_LINES,
    .back_porch_lines = 3,
    .batch_lines = 4,
    .guard_ns = 300,
    .inversion = TCON_INVERT_LINES,
    .inversion_span = 1,
    .other_inversion_span = 1,
    .vcom_mv = 4400,
    .gate_dip_mv = -1,
    .gate_swing_mv = 22000,
    .cgs_af = 20000000, /* large, so that the dip needs 64 bits */
    .cst_af = 300000000,
    .demux = 1,
    .demux_swap_frames = 1,
    .precharge_permille = 400,
    .blank_margin = 2,
    .bits = 8,
    .reference_count = 5,
    .oscillator_period_ns = 1000,
    .input_timeout_us = 1000,
    .rail_timeout_us = 1000,
    .discharge_us = 100,
    .reference_mv = {{4500, 3000, 2200, 1600, 500}, {4400, 2950, 2150, 1500, 450}},
};

static void fill_tables(struct tcon_config *config)
{
    const uint32_t top_code = (1U << config->bits) - 1;

    for (uint32_t at = 0; at < 3 * 2 * 256; at++) {
        const uint32_t level = at % 256;

        config->gamma[at / 512][at / 256 % 2][level] =
            (uint16_t)(level * (level + at / 256) * top_code / 260);
    }
    for (int before = 0; before < (int)TCON_OVERDRIVE_POINTS; before++) {
        for (int wanted = 0; wanted < (int)TCON_OVERDRIVE_POINTS; wanted++) {
            const int level = 16 * wanted + 5 * (wanted - before);

            config->overdrive_levels[before][wanted] =
                (uint8_t)(level < 0 ? 0 : (level > 255 ? 255 : level));
        }
    }
}

/* By way of the image, so that its encoding is compared too. */
static bool configure(struct hal *hal, const struct variant *variant, struct tcon_config *config)
{
    static uint8_t image[8192];

    *config = plain;
    for (const struct change *change = variant->changes; change->offset; change++) {
        *(int32_t *)((char *)config + change->offset) = change->value;
    }
    fill_tables(config);

    const size_t bytes = tcon_config_encode(config, image, sizeof image);

    return bytes <= sizeof image && tcon_load_config(hal, image, bytes, config);
}

static bool run(const struct variant *variant)
{
    static struct tcon_config config;
    static uint64_t memory[16384];
    static uint8_t picture[3 * WIDTH * HEIGHT];
    const struct tcon_resources resources = {memory, sizeof memory, picture};
    struct hal hal = {.config = &config, .now_ns = FIRST_NS};
    const bool is_configured = configure(&hal, variant, &config);

    for (uint32_t at = 0; at < sizeof picture; at++) {
        picture[at] = recording_hal_level(0, at / (3 * WIDTH), at % (3 * WIDTH));
    }
    hal.loses_video = config.fallback != TCON_FALLBACK_BLACK;
    hal.stop_ns =
        FIRST_NS + (config.trim_vcom ? 4 : 1) * FRAMES * (HEIGHT + RETRACE_LINES) * LINE_NS;

    const enum tcon_status status =
        is_configured ? tcon_run(&hal, &config, &resources) : TCON_BAD_CONFIG;

    printf("crc %08lx %s: status %d, %lu lines, %lu with a picture\n", (unsigned long)hal.crc,
           variant->name, (int)status, (unsigned long)hal.lines, (unsigned long)hal.pictured_lines);
    return status == TCON_STOPPED && hal.pictured_lines >= FRAMES / 2 * HEIGHT;
}

int main(void)
{
    int failures = 0;

    for (size_t index = 0; index < sizeof variants / sizeof *variants; index++) {
        failures += !run(&variants[index]);
    }
    return failures;
}
