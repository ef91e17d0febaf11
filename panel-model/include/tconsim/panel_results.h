/* What a run leaves in its job folder. The files hold these structures as they are in memory:
 * they pass between two processes of one build, and are not for keeping. */
#ifndef TCONSIM_PANEL_RESULTS_H
#define TCONSIM_PANEL_RESULTS_H

#include <tconsim/panel_setup.h>
#include <tconsim/panel_solver.h>
#include <tconsim/panel_violations.h>

#define PANEL_RESULTS_FILE "results"             /* struct panel_results; written last */
#define PANEL_FRAMES_FILE "frames"               /* struct panel_frame for each frame */
#define PANEL_INPUT_FILE "input"                 /* the last frame as fed in: R, G, B bytes */
#define PANEL_PICTURE_FILE "picture"             /* the same frame as seen */
#define PANEL_LAST_PICTURES_FILE "last-pictures" /* recording.last_pictures such frames */
#define PANEL_PIXELS_FILE "pixels"   /* for each frame, a float plane of means, then one of RMS */
#define PANEL_PLANES_FILE "planes"   /* a float plane of light, 0 to 1, then one of DC in volts */
#define PANEL_TRACE_FILE "trace"     /* struct panel_edge, in order of time */
#define PANEL_BURSTS_FILE "bursts"   /* the same for the data bus while the sequencer drives it */
#define PANEL_PROBE_FILE "probe%u"   /* struct panel_sample, in order of time */
#define PANEL_LEDGER_FILE "ledger"   /* struct panel_account, by frame, row and column */
#define PANEL_LIGHT_FILE "light"     /* struct panel_light, in order of time */
#define PANEL_TILES_FILE "tiles"     /* a byte for each tile, row by row: 1 if it is in passing */
#define PANEL_CONSOLE_FILE "console" /* the firmware's text */

/* How often one kind of fault happened, and where it happened first. */
struct panel_incident {
    uint64_t count;
    uint64_t time_ns; /* panel time of the first */
    int32_t frame;    /* its frame; -1 before frame 0 */
    int32_t row;      /* the gate line that had the token then; -2 if none had */
};

/* The pins just after a change. tconsim/pins.h lays both words out. */
struct panel_edge {
    uint64_t time_ns; /* panel time */
    uint32_t pins;    /* the pin word */
    uint64_t bus;     /* the source driver's data bus */
};

/* One point of a probe's trace. */
struct panel_sample {
    double time_ns;
    double volts;
};

/* What the meter saw of one frame. Light is linear, with 1 for white. */
struct panel_frame {
    double duration_s;
    double light;                /* luminance: the mean over the meter's window */
    double expected;             /* the same for the input, dimmed as the backlight is */
    double error_rms, error_max; /* of a sub-pixel's light, over the whole panel */
    uint32_t crc;                /* CRC-32 of the picture as seen */
    uint32_t blank_lines_driven; /* lines driven in the vertical blank after the frame */
    double backlight;            /* its mean level, from 0 to 1 */
};

/* What white should give under a backlight's mean level. Dimming is no error, but darkness is. */
static inline double panel_full_light(double backlight)
{
    return backlight > 0 ? backlight : 1;
}

/* One sample of the luminance that the meter's spot sees. */
struct panel_light {
    double time_s; /* since the spot was written in frame 0 */
    double light, expected;
};

/* The meter follows the input in tiles of so many pixels. A tile is "in passing" if its input has
 * changed lately, and not in a cycle that the averages cover. */
#define PANEL_TILE_WIDTH 16U
#define PANEL_TILE_HEIGHT 8U

/* One edge shifts a sub-pixel by up to 2 V for a frame. Over a longer cycle than this, that is less
 * than the 100 mV of DC that count as harmful. */
#define PANEL_LONGEST_BLINK_FRAMES 20U

/* The tile of a sub-pixel, on a panel that is `width` pixels wide. */
static inline uint32_t panel_tile_of(uint32_t width, uint32_t row, uint32_t column)
{
    return row / PANEL_TILE_HEIGHT * ((width + PANEL_TILE_WIDTH - 1) / PANEL_TILE_WIDTH) +
           column / (3 * PANEL_TILE_WIDTH);
}

/* Why a probed sub-pixel's mean voltage in the last frame is not the one that its driver sent. */
struct panel_explanation {
    double driven_v;      /* what the source driver sent, measured from VCOM */
    double charging_v;    /* what the pixel had not reached when its gate began to fall */
    double feedthrough_v; /* the kickback from gate lines */
    double coupling_v;    /* the pull of source lines, and of the pixels above and below */
    double leakage_v;     /* what flowed through the transistor while it was off */
    double capacitance_v; /* the change as the crystal turned at constant charge */
    double mean_v;        /* the sum of the six above */
    double line_v;        /* the part of charging_v by which the source line itself was off */
    double sag_v;         /* the part of line_v that VCOM's sag caused */
    double tail_v; /* the part of feedthrough_v that came through the transistor as its gate fell */
};

/* The causes of one sub-pixel's voltage during one hold. The ledger keeps these for a grid of
 * sub-pixels, over the frames that are averaged. */
struct panel_account {
    uint32_t row, column, frame; /* a column is a source line */
    uint32_t level;              /* gray level of the input, 0 to 255 */
    double duration_s;           /* of the hold; 0 if the ledger did not follow it */
    double driver_v;             /* the part of why.line_v that the output amplifier caused */
    double floating_v;           /* the part that came after the demux select had turned off */
    double next_v;               /* step in the driver's output while the gate was still falling */
    double late_v;               /* the part of why.tail_v that came after that step */
    struct panel_explanation why;
};

#define PANEL_LEDGER_FRAMES 32U /* at most */

/* Returns n, the number of frames that the ledger's file has room for. Frame f is in place f mod
 * n. */
uint32_t panel_ledger_frames(const struct panel_setup *setup);

#define PANEL_LIGHT_SAMPLES 4096U /* at most, of the meter's spot in one frame */

enum panel_outcome {
    PANEL_RUNNING,
    PANEL_EXITED,      /* detail: the firmware's code */
    PANEL_CRASHED,     /* detail: the program counter */
    PANEL_SPINNING,    /* instructions ran, and nothing reached the panel */
    PANEL_NOT_STARTED, /* time passed, and frame 0 never began */
    PANEL_NOT_STOPPED, /* the firmware did not answer the stop request */
    PANEL_INTERRUPTED, /* ended from outside */
};

/* The kinds of fault that struct panel_faults can ask for. */
enum panel_fault {
    PANEL_FAULT_VIDEO_LOST = 1 << 0,
    PANEL_FAULT_VIDEO_CHANGED = 1 << 1,
    PANEL_FAULT_RAIL = 1 << 2,
    PANEL_FAULT_INTERRUPT_LOST = 1 << 3,
};

#define PANEL_CONTEXT_EDGES 96U

/* docs/meter.md defines each figure. One that the run cannot give is NaN. Crosstalk takes two runs,
 * so the panel leaves it to its caller, who can compare their panel_results.sides. */
struct panel_figures {
    double luminance_error_rms, luminance_error_max;
    double gray_error_max_steps;
    double flicker_db, flicker_contrast_percent, flicker_subpixel_percent;
    double dc_max_mv, dc_mean_mv, dc_spread_mv, retention_max_mv;
    double crosstalk_vertical_percent, crosstalk_horizontal_percent;
    double row_stripes_percent, column_stripes_percent;
    double uniformity_percent;
    double response_time_ms, overshoot_percent;
    double source_power_mw, gate_power_mw;
    double vcom_mv;
    double flash_luminance, residual_max_mv;
    double instructions_per_subpixel, worst_slack_us, min_cpu_mips;
    double flicker_ripple_percent, backlight_percent;
    double frame_stripes_percent, ghost_percent, tint_percent, tint_green_percent;
    double flicker_area_db, shadow_percent;
};

enum panel_drift {
    PANEL_DRIFT_UNKNOWN, /* input or drive differ at the averages' two ends, so nothing tells */
    PANEL_SETTLED,
    PANEL_SETTLING,
    PANEL_WANDERING, /* it keeps changing, and more frames have not helped */
};

/* Whether the glass had forgotten its start when the last averages began. */
struct panel_settling {
    uint32_t drift;         /* enum panel_drift */
    uint32_t enough_frames; /* a run so long would have settled, by estimate */
    double left_levels;     /* the most that a sub-pixel had still to go, in gray levels */
};

/* What the expected picture did towards the end of the run. */
struct panel_motion {
    uint32_t is_firmwares;       /* the firmware named pixels of its own */
    uint32_t blink_frames;       /* the cycle of all that changes in step with the polarity, or 0 */
    double passing_share;        /* of the tiles; figures of single sub-pixels leave those out */
    struct panel_incident tears; /* frames that mixed two pictures */
    uint32_t outran_scan;        /* an averaged frame showed pixels drawn after it had begun */
};

#define PANEL_SIDES 4U /* of the panel's middle third: above, below, left and right */

/* The points at which crosstalk is measured. */
struct panel_sides {
    double light[PANEL_SIDES];
    uint32_t beside_window; /* a bit for each that lies in a still, flat field around a window */
    uint8_t field[3];       /* that field's R, G and B */
};

struct panel_results {
    uint32_t outcome;        /* enum panel_outcome */
    uint32_t detail;         /* see enum panel_outcome */
    uint64_t first_frame_ns; /* when row 0 got its token in frame 0 */
    uint64_t end_ns;         /* when the run ended */
    uint32_t frames;         /* measured; fewer than asked for if the firmware ended early */
    uint32_t frame_crc;      /* CRC-32 of the last frame as seen */
    uint32_t worst_row, worst_column; /* the sub-pixel with the largest luminance error */
    uint32_t final_pins;              /* the pin word at the end; 0 when the panel is off */
    uint32_t still_frames;            /* how many of the last frames had one and the same input */
    uint32_t injected_faults;         /* enum panel_fault bits, of those that did happen */
    struct panel_figures figures;
    uint64_t violations, contentions; /* counts; every contention is also a violation */
    struct panel_incident underruns;  /* lines that came too late */
    uint32_t first_violation;         /* enum panel_violation */
    struct panel_incident incidents[PANEL_VIOLATION_END]; /* by enum panel_violation */
    /* The pins around the first violation, or else at the start of frame 0. */
    uint32_t context_count;
    struct panel_edge context[PANEL_CONTEXT_EDGES];
    struct panel_explanation explanations[PANEL_MAX_PROBES]; /* by probe */
    uint32_t planned_frames, average_frames; /* run.frames and measure_frames, as they ended up */
    uint32_t lit_frame; /* the backlight has given light in every frame from this one on */
    uint32_t is_asleep; /* the firmware had lit the panel, and then put it to sleep */
    double slept_s;     /* for which the run then waited, before it ended */
    /* Holds whose voltage was not a number, or one that no circuit has. With any, the solver was
     * past what it can do, and every figure is NaN. */
    struct panel_incident unphysical;
    struct panel_settling settling;
    struct panel_motion motion;
    struct panel_sides sides;
    struct panel_solver_work solver;
};

#endif
