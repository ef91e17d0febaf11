/* A panel's configuration, and the image that holds it in flash. */
#ifndef TCONSIM_TCON_CONFIG_H
#define TCONSIM_TCON_CONFIG_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <tconsim/hal.h>

#define TCON_CONFIG_VERSION 1U
#define TCON_MAX_WIDTH 8192U
#define TCON_MAX_HEIGHT 4800U
#define TCON_MAX_INVERSION_SPAN 16U
#define TCON_MAX_BATCH_LINES 16U
#define TCON_OVERDRIVE_POINTS 17U

enum tcon_source {
    TCON_SOURCE_VIDEO,
    TCON_SOURCE_RGB888,
    TCON_SOURCE_RGB565
};
enum tcon_sync {
    TCON_SYNC_DE,
    TCON_SYNC_HSYNC
};
enum tcon_storage {
    TCON_STORAGE_COMMON,
    TCON_STORAGE_PREVIOUS_GATE,
    TCON_STORAGE_NEXT_GATE
};
enum tcon_gate {
    TCON_GATE_TWO_LEVEL,
    TCON_GATE_DIP_AFTER,
    TCON_GATE_DIP_BEFORE
};
enum tcon_blank_level {
    TCON_BLANK_BLACK,
    TCON_BLANK_WHITE
};
enum tcon_fallback {
    TCON_FALLBACK_BLACK,
    TCON_FALLBACK_BARS,
    TCON_FALLBACK_RAMP
};

enum tcon_demux_order {
    TCON_ORDER_FIXED,
    TCON_ORDER_INVERTED_FIRST,
    TCON_ORDER_BALANCED,
    TCON_ORDER_ALTERNATING,
};

enum tcon_blanking {
    TCON_BLANKING_HOLD,
    TCON_BLANKING_UNMASKED,
    TCON_BLANKING_MASKED,
    TCON_BLANKING_GUARDED,
};

/* The phase of row r and source line c; polarity is positive when frame + phase is even. */
enum tcon_inversion_kind {
    TCON_INVERT_FRAME,    /* 0 */
    TCON_INVERT_ROW,      /* r */
    TCON_INVERT_COLUMN,   /* c */
    TCON_INVERT_LINES,    /* r / span + c: dot inversion at a span of 1 */
    TCON_INVERT_DIAGONAL, /* (r + c) / span: mHmV */
};

/* X(name, least, most). Each is an int32_t, and its position is its place in the image: add new
 * ones at the end, with 0 meaning what happened before they existed. */
#define TCON_CONFIG_FIELDS(X)                                                                      \
    X(width, 1, TCON_MAX_WIDTH)                                                                    \
    X(height, 1, TCON_MAX_HEIGHT)                                                                  \
    X(source, 0, TCON_SOURCE_RGB565)                                                               \
    X(sync, 0, TCON_SYNC_HSYNC)                                                                    \
    X(line_ns, 250, 10000000)                                                                      \
    X(retrace_lines, 1, 65535)                                                                     \
    X(back_porch_lines, 0, 65535)                                                                  \
    X(batch_lines, 1, TCON_MAX_BATCH_LINES)                                                        \
    X(guard_ns, 0, 5000000)                                                                        \
    X(inversion, 0, TCON_INVERT_DIAGONAL)                                                          \
    X(inversion_span, 1, TCON_MAX_INVERSION_SPAN)                                                  \
    X(switch_inversion, 0, 1)                                                                      \
    X(other_inversion, 0, TCON_INVERT_DIAGONAL)                                                    \
    X(other_inversion_span, 1, TCON_MAX_INVERSION_SPAN)                                            \
    X(phase_swap_frames, 0, 1000000)                                                               \
    X(vcom_mv, -30000, 30000)                                                                      \
    X(common_swing_mv, 0, 15000)                                                                   \
    X(trim_vcom, 0, 1)                                                                             \
    X(gate, 0, TCON_GATE_DIP_BEFORE)                                                               \
    X(storage, 0, TCON_STORAGE_NEXT_GATE)                                                          \
    X(gate_dip_mv, -1, 30000) /* -1: from the next three */                                        \
    X(gate_swing_mv, 0, 120000)                                                                    \
    X(cgs_af, 0, 1000000000)                                                                       \
    X(cst_af, 0, 1000000000)                                                                       \
    X(demux, 1, TCON_MAX_DEMUX)                                                                    \
    X(demux_shift, 0, TCON_MAX_DEMUX - 1)                                                          \
    X(demux_order, 0, TCON_ORDER_ALTERNATING)                                                      \
    X(demux_swap_frames, 1, 2)                                                                     \
    X(precharge, 0, 1)                                                                             \
    X(precharge_permille, 50, 950)                                                                 \
    X(precharge_vm_mv, -15000, 15000)                                                              \
    X(precharge_vm_alternates, 0, 1)                                                               \
    X(blanking, 0, TCON_BLANKING_GUARDED)                                                          \
    X(blank_margin, 0, 65535)                                                                      \
    X(blank_level, 0, TCON_BLANK_WHITE)                                                            \
    X(bits, 6, 8)                                                                                  \
    X(reference_count, 2, HAL_MAX_REFERENCES)                                                      \
    X(oscillating, 0, 1)                                                                           \
    X(oscillator_period_ns, 1, 10000000)                                                           \
    X(correction, 0, 1)                                                                            \
    X(dither, 0, 1)                                                                                \
    X(overdrive, 0, 1)                                                                             \
    X(fallback, 0, TCON_FALLBACK_RAMP)                                                             \
    X(input_timeout_us, 1, 2000000)                                                                \
    X(standby_after_ms, 0, 3600000) /* 0: never */                                                 \
    X(rail_timeout_us, 1, 1000000)                                                                 \
    X(rail_delay_us, 0, 1000000)                                                                   \
    X(data_delay_us, 0, 1000000)                                                                   \
    X(backlight_on_delay_us, 0, 1000000)                                                           \
    X(backlight_off_delay_us, 0, 1000000)                                                          \
    X(discharge_us, 1, 1000000)

struct tcon_config {
#define TCON_CONFIG_MEMBER(name, least, most) int32_t name;
    TCON_CONFIG_FIELDS(TCON_CONFIG_MEMBER)
#undef TCON_CONFIG_MEMBER
    /* Voltage across the liquid crystal at each reference: [0] positive, [1] negative. */
    int16_t reference_mv[2][HAL_MAX_REFERENCES];
    /* Driver code times 256, by colour, polarity and input level. */
    uint16_t gamma[3][2][256];
    /* Level to send for one frame, by the level before and the level wanted. Point n is level
     * 16 n, and the last is 255. */
    uint8_t overdrive_levels[TCON_OVERDRIVE_POINTS][TCON_OVERDRIVE_POINTS];
};

/* Why a configuration cannot be used. Both are NULL if it can. */
struct tcon_refusal {
    const char *field;
    const char *reason;
};

struct tcon_refusal tcon_config_check(const struct tcon_config *config);

/* Decodes and checks an image. Bytes after the image's own length are ignored. */
struct tcon_refusal tcon_config_decode(const void *image, size_t image_bytes,
                                       struct tcon_config *config);

/* Returns the image's length, and writes the image if it fits in `capacity`. */
size_t tcon_config_encode(const struct tcon_config *config, void *image, size_t capacity);

#endif
