/* What stands on the bench: the glass, its driver ICs, the video source and the meter. Nothing
 * here says how the panel is driven. Plain data in SI units, so that it can be stored as it is. */
#ifndef TCONSIM_PANEL_SETUP_H
#define TCONSIM_PANEL_SETUP_H

#include <stdbool.h>
#include <stdint.h>

#define PANEL_MAX_WIDTH 8192U
#define PANEL_MAX_HEIGHT 4800U
#define PANEL_MAX_RETRACES 4096U
#define PANEL_MAX_PROBES 8U
#define PANEL_MAX_MEASURE_FRAMES 1024U
#define PANEL_PATTERN_ARGUMENTS 4U
#define PANEL_MAX_TAPS 65U
#define PANEL_CURVE_PIECES 24U

struct panel_timing {
    double pixel_clock_hz;
    uint32_t hactive, hfront, hsync, hback;
    uint32_t vactive, vfront, vsync, vback;
};

enum panel_model {
    PANEL_MODEL_LINEAR,
    PANEL_MODEL_FULL
};
enum panel_storage {
    PANEL_STORAGE_COMMON,
    PANEL_STORAGE_PREVIOUS_GATE,
    PANEL_STORAGE_NEXT_GATE
};

struct panel_circuit {
    uint32_t model;   /* enum panel_model */
    uint32_t storage; /* enum panel_storage */
    double clc_f, cst_f, cgs_f, c_own_f, c_next_f, c_vertical_f;
    double r_on_ohm, r_off_ohm;
    double line_r_ohm, line_c_f, line_coupling_f;
    uint32_t demux, demux_shift;
    uint32_t is_bgr; /* a pixel's first source line is its blue one */
    double v_mid_v, v_gate_on_v, v_gate_off_v;
    double gate_line_c_f; /* for the power figure alone */
    /* The rest applies to the full model. */
    double tft_threshold_v;
    double gate_delay_s; /* time constant at the far end of a row */
    double common_r_ohm;
    double r_on_gate_v; /* the gate voltage at which r_on holds; 0: v_gate_on_v */
    double tft_swing_v; /* for each decade of current below the threshold */
    double tft_reverse_a, tft_reverse_swing_v;
    double line_track_r_ohm;
    double warming_k;          /* above 25 degrees Celsius */
    uint32_t gate_rails_still; /* they do not follow a swinging VCOM */
};

enum panel_crystal_mode {
    PANEL_CRYSTAL_TN,
    PANEL_CRYSTAL_IPS,
    PANEL_CRYSTAL_VA
};

/* A measured curve, as straight pieces of light against tilt. Pieces that are not used are 0. */
struct panel_light_curve {
    uint32_t piece_count; /* 0: the mode's own curve */
    float threshold_v;
    float rest_light;
    float from_tilt[PANEL_CURVE_PIECES], to_tilt[PANEL_CURVE_PIECES];
    float slope[PANEL_CURVE_PIECES];
};

struct panel_crystal {
    uint32_t mode; /* enum panel_crystal_mode */
    double contrast;
    struct panel_light_curve measured;
    /* The rest applies to the full model. */
    double clc_ratio; /* fully tilted over at rest */
    double relax_s;   /* time constant with no voltage */
    double retention; /* share of a lasting DC that ions come to screen */
    double retention_s;
};

/* The resistor string between the gamma voltages. */
struct panel_ladder {
    uint32_t tap_count;            /* 0: the references lie evenly, up to one past the top code */
    uint32_t taps[PANEL_MAX_TAPS]; /* the code at which each enters, rising */
    uint32_t is_fixed;             /* by resistors, so that staged references have no effect */
    double fixed_v[2][PANEL_MAX_TAPS]; /* at each tap: [0] above v_mid, [1] below it */
};

/* What a clock or a strobe asks of itself, and of the pins that it reads. 0 asks nothing. */
struct panel_clock_limits {
    double max_hz, min_width_s, setup_s, hold_s;
};

enum panel_polarity {
    PANEL_POLARITY_PER_CODE,
    PANEL_POLARITY_ALTERNATE,
    PANEL_POLARITY_UNIFORM
};

/* The source driver's digital side. */
struct panel_source_bus {
    uint32_t lanes; /* codes for each clock; 0 counts as 1 */
    uint32_t falling_edge;
    uint32_t start_clocks;     /* the widest STH that it accepts; 0 counts as 1 */
    uint32_t first_data_clock; /* after the first edge that sees STH */
    uint32_t polarity;         /* enum panel_polarity */
    uint32_t repeats_idle_latch;
    uint32_t has_invert_pin;
    uint32_t shifts_left; /* the first codes go to the rightmost outputs */
    uint32_t forbids_start_in_latch;
    struct panel_clock_limits clock, latch;
};

struct panel_gate_driver {
    uint32_t lacks_dummy_line; /* STV reaches row 0 at once */
    uint32_t lacks_enable;     /* a row is on from one clock to the next */
    uint32_t lacks_dip;
    uint32_t start_clocks; /* an STV of up to so many clocks makes one token; 0 counts as 1 */
    uint32_t scans_up;     /* from the last row */
    struct panel_clock_limits clock, enable;
    double max_swing_v; /* from VGH to the lowest level; 0: any */
};

#define PANEL_GRAY_INVERTING 2U /* a value of `oscillating`, beside 0 and 1 */

struct panel_source_driver {
    uint32_t bits;
    uint32_t reference_count;
    uint32_t oscillating;
    struct panel_ladder ladder;
    struct panel_source_bus bus;
    uint32_t lacks_offset;
    double min_avdd_v, max_avdd_v; /* 0: any */
    double output_margin_v;        /* outputs come no nearer to ground and AVDD */
    /* The rest applies to the full model. 0 is the ideal for each. */
    double avdd_v;
    double slew_v_per_us;
    double deviation_v; /* the most by which an output is off */
    uint32_t deviation_seed;
    double settle_s; /* time constant of the references and VCOM */
};

/* Luminance that an 8-bit level stands for: a power law, or sRGB when the exponent is 0. */
struct panel_target {
    double gamma;
};

struct panel_pattern {
    uint32_t kind; /* index for panel_pattern_info */
    uint32_t arguments[PANEL_PATTERN_ARGUMENTS];
};

enum panel_source {
    PANEL_SOURCE_VIDEO,
    PANEL_SOURCE_RGB888,
    PANEL_SOURCE_RGB565
};

struct panel_video {
    struct panel_timing timing; /* its active size is the panel's */
    uint32_t source;            /* enum panel_source: the link, or a frame buffer in SDRAM */
    uint32_t de_only;           /* the link carries no HSYNC or VSYNC */
    uint32_t picture_count;     /* pictures supplied with the job, shown in turn; 0: the pattern */
    struct panel_pattern pattern;
    uint32_t scroll_pixels; /* to the left, in each frame */
    uint32_t retrace_count; /* 0: the timing's own retrace */
    double retrace_lines[PANEL_MAX_RETRACES];
};

struct panel_span {
    uint32_t first, count;
};

enum panel_rail_failure {
    PANEL_RAIL_WORKS,
    PANEL_RAIL_NEVER_RISES,
    PANEL_RAIL_DROPS,
    PANEL_RAIL_NEVER_FALLS,
};

struct panel_faults {
    struct panel_span video_lost; /* frames */
    uint32_t video_lost_row;      /* the loss begins at this row of its first frame */
    struct panel_span video_changed;
    struct panel_timing changed_timing;
    uint32_t rail;
    uint32_t rail_failure; /* enum panel_rail_failure */
    double rail_drop_s;    /* after the rail was enabled */
    uint32_t loses_interrupt;
    uint32_t lost_interrupt_frame; /* the first timer interrupt past this frame's middle */
};

struct panel_window {
    uint32_t x, y, width, height; /* pixels; a width of 0 is the whole panel */
};

struct panel_meter {
    struct panel_target target;
    struct panel_window window;
    uint32_t measure_frames; /* averages cover the run's last so many frames */
    uint32_t light_sensor;
};

enum panel_probe_kind {
    PANEL_PROBE_SOURCE_LINE,
    PANEL_PROBE_GATE_LINE,
    PANEL_PROBE_PIXEL
};

struct panel_probe {
    uint32_t kind; /* enum panel_probe_kind */
    uint32_t row, column;
};

struct panel_recording {
    uint32_t pixels; /* every hold's mean and RMS voltage */
    uint32_t planes; /* every sub-pixel's averaged light and DC at the end */
    uint32_t trace;  /* pins and probes over trace_frames */
    uint32_t trace_bus;
    uint32_t trace_all; /* from reset to the end, so with the power sequences */
    struct panel_span trace_frames;
    uint32_t probe_count;
    struct panel_probe probes[PANEL_MAX_PROBES];
    uint32_t last_pictures; /* how many of the last frames are kept as seen */
};

enum panel_vector_path {
    PANEL_VECTOR_AUTO,
    PANEL_VECTOR_PORTABLE,
    PANEL_VECTOR_AVX2,
    PANEL_VECTOR_AVX512,
};

struct panel_run {
    uint32_t frames;
    uint32_t cpu_mips;
    uint32_t endless;     /* never ask the firmware to stop: for a live view or a debugger */
    uint32_t threads;     /* 0: one for each core */
    uint32_t vector_path; /* enum panel_vector_path */
    uint32_t fine_steps;  /* small time steps for the full model; the linear one always has them */
    double watchdog_instructions; /* 0: nothing counts as a hang, as when there is no firmware */
};

struct panel_setup {
    struct panel_run run;
    struct panel_video video;
    struct panel_circuit circuit;
    struct panel_crystal crystal;
    struct panel_source_driver driver;
    struct panel_gate_driver gate;
    struct panel_meter meter;
    struct panel_faults faults;
    struct panel_recording recording;
};

/* Red is 0, green 1 and blue 2. */
static inline unsigned panel_line_colour(const struct panel_circuit *circuit, uint32_t line)
{
    return circuit->is_bgr ? 2 - line % 3 : line % 3;
}

double panel_line_time_s(const struct panel_timing *timing);
uint32_t panel_retrace_lines(const struct panel_timing *timing);
double panel_frame_time_s(const struct panel_timing *timing);

/* What the temperature does to leakage, and to the crystal's speed: 1 at 25 degrees Celsius. */
double panel_thermal_speed_up(const struct panel_circuit *circuit);

/* Where a code lies on the ladder: `share` of the way from one reference to the next. */
struct panel_rung {
    uint32_t reference;
    double share;
};

/* The code may have a fraction. */
struct panel_rung panel_ladder_rung(const struct panel_source_driver *driver, double code);

/* Whether an oscillating driver's output is at its upper reference while these signals are high. */
bool panel_takes_upper_reference(const struct panel_source_driver *driver, uint32_t signals,
                                 uint32_t code);

/* The bits of the data bus that the driver has pins for. */
uint64_t panel_bus_wires(const struct panel_source_bus *bus);

/* Outputs that keep their order when the shift direction changes. */
uint32_t panel_shift_group(const struct panel_setup *setup);

/* By how much one source output is off. */
double panel_output_deviation_v(const struct panel_source_driver *driver, uint32_t output);

bool panel_vector_path_available(enum panel_vector_path path);

#endif
