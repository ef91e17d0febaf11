/* A panel's configuration, and the image that holds it in flash. */
#ifndef TCONSIM_TCON_CONFIG_H
#define TCONSIM_TCON_CONFIG_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <tconsim/hal.h>

#ifdef __cplusplus
extern "C" {
#endif

#define TCON_CONFIG_VERSION 1U
#define TCON_MAX_WIDTH 8192U
#define TCON_MAX_HEIGHT 4800U
#define TCON_MAX_INVERSION_SPAN 16U
#define TCON_MAX_BATCH_LINES 16U
#define TCON_MAX_VCOM_MV 30000
#define TCON_OVERDRIVE_POINTS 17U

enum tcon_source {
    TCON_SOURCE_VIDEO,  /* the video input */
    TCON_SOURCE_RGB888, /* a frame buffer of R, G, B bytes */
    TCON_SOURCE_RGB565  /* one of little-endian 16-bit words, with red on top */
};
enum tcon_sync {
    TCON_SYNC_DE,   /* blank lines are timed by the controller */
    TCON_SYNC_HSYNC /* they follow HSYNC */
};
enum tcon_storage {
    TCON_STORAGE_COMMON,        /* the storage capacitor ends on VCOM */
    TCON_STORAGE_PREVIOUS_GATE, /* on the gate line above */
    TCON_STORAGE_NEXT_GATE      /* on the gate line below */
};
enum tcon_gate {
    TCON_GATE_TWO_LEVEL, /* VGH and VGL alone */
    TCON_GATE_DIP_AFTER, /* a dip below VGL follows the pulse */
    TCON_GATE_DIP_BEFORE /* it comes before the pulse */
};
enum tcon_blank_level {
    TCON_BLANK_BLACK, /* the level that a driven retrace carries */
    TCON_BLANK_WHITE
};
enum tcon_gray {
    TCON_GRAY_LADDER,      /* the driver has a resistor ladder between its references */
    TCON_GRAY_OSCILLATING, /* it switches between two of them */
    TCON_GRAY_INVERTING    /* and makes each duty above a half by inverting the one below */
};
enum tcon_fallback {
    TCON_FALLBACK_BLACK, /* what is shown while the video is lost */
    TCON_FALLBACK_BARS,  /* eight colour bars */
    TCON_FALLBACK_RAMP   /* gray, from black at the left to white */
};

enum tcon_demux_order {
    TCON_ORDER_FIXED,          /* selects 0, 1, 2 and so on */
    TCON_ORDER_INVERTED_FIRST, /* first the lines that flip on this row */
    TCON_ORDER_BALANCED,       /* and the order moves on with each row */
    TCON_ORDER_ALTERNATING,    /* and changes from frame to frame */
};

/* Which rows sweep the demux selects a second time, with the same codes. */
enum tcon_second_sweep {
    TCON_SWEEP_AUTO,      /* those that the select order alone would leave with streaks */
    TCON_SWEEP_FIRST_ROW, /* and row 0 in any case */
    TCON_SWEEP_EVERY_ROW,
};

enum tcon_blanking {
    TCON_BLANKING_HOLD,     /* the source driver keeps its outputs in the retrace */
    TCON_BLANKING_UNMASKED, /* it alternates until video returns */
    TCON_BLANKING_MASKED,   /* it stops blank_margin lines before the expected end */
    TCON_BLANKING_GUARDED,  /* it stops in time, whatever the retrace does */
    TCON_BLANKING_ONE_LINE, /* it drives the first line, and then keeps its outputs */
};

/* Where a source output's sign comes from. POL inverts every one. */
enum tcon_polarity {
    TCON_POLARITY_PER_CODE,  /* a wire beside each code */
    TCON_POLARITY_ALTERNATE, /* odd outputs are opposite to even ones */
    TCON_POLARITY_UNIFORM,   /* all are alike */
};

/* The phase of row r and source line c; polarity is positive when frame + phase is even. */
enum tcon_inversion_kind {
    TCON_INVERT_FRAME,    /* 0 */
    TCON_INVERT_ROW,      /* r */
    TCON_INVERT_COLUMN,   /* c */
    TCON_INVERT_LINES,    /* r / span + c: dot inversion at a span of 1 */
    TCON_INVERT_DIAGONAL, /* (r + c) / span: mHmV */
    TCON_INVERT_ROWS,     /* r / span */
};

/* X(name, least, most). Each is an int32_t, and its position is its place in the image: add new
 * ones at the end, with 0 meaning what happened before they existed. */
/* clang-format off */
#define TCON_CONFIG_FIELDS(X)                                                                      \
    X(width, 1, TCON_MAX_WIDTH)               /* pixels in a row; each has three source lines */   \
    X(height, 1, TCON_MAX_HEIGHT)             /* rows */                                           \
    X(source, 0, TCON_SOURCE_RGB565)          /* enum tcon_source */                               \
    X(sync, 0, TCON_SYNC_HSYNC)               /* enum tcon_sync */                                 \
    X(line_ns, 250, 10000000)                 /* H, the time of one line */                        \
    X(retrace_lines, 1, 65535)                /* the vertical blank, in lines */                   \
    X(back_porch_lines, 0, 65535)             /* from VSYNC to DE; only checked */                 \
    X(batch_lines, 1, TCON_MAX_BATCH_LINES)   /* lines that one step handles */                    \
    X(guard_ns, 0, 5000000)                   /* OE or a select ends so much before its slot */    \
    X(inversion, 0, TCON_INVERT_ROWS)         /* enum tcon_inversion_kind */                       \
    X(inversion_span, 1, TCON_MAX_INVERSION_SPAN) /* its span, in rows */                          \
    X(switch_inversion, 0, 1)                 /* 1: change over when the picture defeats it */     \
    X(other_inversion, 0, TCON_INVERT_ROWS)   /* the kind to change to */                          \
    X(other_inversion_span, 1, TCON_MAX_INVERSION_SPAN) /* its span, in rows */                    \
    X(phase_swap_frames, 0, 1000000)          /* frames between repeats of POL; 0: never */        \
    X(vcom_mv, -TCON_MAX_VCOM_MV, TCON_MAX_VCOM_MV) /* VCOM, the common electrode */               \
    X(common_swing_mv, 0, 15000)              /* VCOM swings so far each way; 0: steady */         \
    X(trim_vcom, 0, 1)                        /* 1: trim VCOM by the light sensor */               \
    X(gate, 0, TCON_GATE_DIP_BEFORE)          /* enum tcon_gate */                                 \
    X(storage, 0, TCON_STORAGE_NEXT_GATE)     /* enum tcon_storage */                              \
    X(gate_dip_mv, -1, 30000)                 /* depth below VGL; -1: from the next three */       \
    X(gate_swing_mv, 0, 120000)               /* VGH minus VGL */                                  \
    X(cgs_af, 0, 1000000000)                  /* pixel to its own gate line, in attofarads */      \
    X(cst_af, 0, 1000000000)                  /* storage capacitor, in attofarads */               \
    X(demux, 1, TCON_MAX_DEMUX)               /* source lines for each driver output */            \
    X(demux_shift, 0, TCON_MAX_DEMUX - 1)     /* select s is line s + this in odd groups */        \
    X(demux_order, 0, TCON_ORDER_ALTERNATING) /* enum tcon_demux_order */                          \
    X(demux_swap_frames, 1, 1000000)          /* frames between the alternating orders */          \
    X(precharge, 0, 1)                        /* 1: start with the last line's mirror */           \
    X(precharge_permille, 50, 950)            /* its share of the line */                          \
    X(precharge_vm_mv, -15000, 15000)         /* Vm, which is added to the mirror */               \
    X(precharge_vm_alternates, 0, 1)          /* 1: Vm changes sign with each line */              \
    X(blanking, 0, TCON_BLANKING_ONE_LINE)    /* enum tcon_blanking */                             \
    X(blank_margin, 0, 65535)                 /* lines that masked leaves undriven */              \
    X(blank_level, 0, TCON_BLANK_WHITE)       /* enum tcon_blank_level */                          \
    X(bits, 6, 8)                             /* in a driver code: 6 or 8 */                       \
    X(reference_count, 2, HAL_MAX_REFERENCES) /* gamma references: 2^x + 1 */                      \
    X(oscillating, 0, TCON_GRAY_INVERTING)    /* enum tcon_gray */                                 \
    X(oscillator_period_ns, 1, 10000000)      /* of the oscillating signals */                     \
    X(correction, 0, 1)                       /* 1: use gamma; 0: a level's top bits */            \
    X(dither, 0, 1)                           /* 1: FRC over 4x4 pixels and 8 frames */            \
    X(overdrive, 0, 1)                        /* 1: use overdrive_levels; stores a frame */        \
    X(fallback, 0, TCON_FALLBACK_RAMP)        /* enum tcon_fallback */                             \
    X(input_timeout_us, 1, 2000000)           /* silence after which the video is lost */          \
    X(standby_after_ms, 0, 3600000)           /* from then to power-down; 0: never */              \
    X(rail_timeout_us, 1, 1000000)            /* longest wait for a power-good */                  \
    X(rail_delay_us, 0, 1000000)              /* from one rail to the next */                      \
    X(data_delay_us, 0, 1000000)              /* from VGH to the first line */                     \
    X(backlight_on_delay_us, 0, 1000000)      /* from a whole frame to the backlight */            \
    X(backlight_off_delay_us, 0, 1000000)     /* from the dark to the end of the data */           \
    X(discharge_us, 1, 1000000)               /* all gates on, before VGH is cut */                \
    X(dimming_permille, 0, HAL_FULL_BRIGHTNESS) /* taken off the backlight; 0: full */             \
    X(is_bgr, 0, 1)                           /* 1: a pixel's first line is blue */                \
    X(shifts_left, 0, 1)                      /* 1: the first codes go to the right */             \
    X(scans_up, 0, 1)                         /* 1: the scan starts at the bottom */               \
    X(more_lanes, 0, TCON_MAX_LANES - 1)      /* codes for each clock, less 1 */                   \
    X(falling_edge, 0, 1)                     /* 1: CLK falls to take them */                      \
    X(lead_clocks, 0, 255)                    /* from STH to the first codes */                    \
    X(polarity, 0, TCON_POLARITY_UNIFORM)     /* enum tcon_polarity */                             \
    X(half_clock_ps, 0, 1000000000)           /* least half period of CLK */                       \
    X(latch_ns, 0, 1000000)                   /* LD's width; 0: up to the guard */                 \
    X(setup_ns, 0, 1000000)                   /* least lead of STV and POL */                      \
    X(lacks_oscillator, 0, 1)                 /* 1: a ladder with any number of taps */            \
    X(lacks_offset, 0, 1)                     /* 1: the driver cannot add Vm */                    \
    X(lacks_dummy_line, 0, 1)                 /* 1: STV reaches row 0 at once */                   \
    X(lacks_enable, 0, 1)                     /* 1: the gate driver has no OE */                   \
    X(lacks_dip, 0, 1)                        /* 1: it has only VGH and VGL */                   \
    X(blank_gray, 0, 255)                     /* above 0: the level, in place of blank_level */    \
    X(second_sweep, 0, TCON_SWEEP_EVERY_ROW)  /* enum tcon_second_sweep */
/* clang-format on */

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
    const char *field;  /* its name, or "image" */
    const char *reason; /* in plain English */
};

struct tcon_refusal tcon_config_check(const struct tcon_config *config);

/* Decodes and checks an image. Bytes after the image's own length are ignored. */
struct tcon_refusal tcon_config_decode(const void *image, size_t image_bytes,
                                       struct tcon_config *config);

/* Returns the image's length, and writes the image if it fits in `capacity`. Fields after
 * discharge_us are left out while they are 0, so that older firmware reads the image too. */
size_t tcon_config_encode(const struct tcon_config *config, void *image, size_t capacity);

#ifdef __cplusplus
}
#endif

#endif
