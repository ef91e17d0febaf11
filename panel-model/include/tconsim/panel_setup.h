/* What stands on the bench: the glass, its driver ICs, the video source and the meter. Nothing here
 * says how the panel is driven.
 *
 * This is plain data, so that it can be stored as it is. A name's last part is its unit: _f is
 * farads, _v volts, _a amperes and _s seconds. A uint32_t that states a yes or no is 1 or 0.
 * docs/panel-model.md draws the circuit, and docs/glossary.md explains the terms. */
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
    uint32_t hactive, hfront, hsync, hback; /* picture, front porch, sync, back porch: in clocks */
    uint32_t vactive, vfront, vsync, vback; /* the same in lines */
};

enum panel_model {
    PANEL_MODEL_LINEAR, /* resistors, capacitors and ideal switches */
    PANEL_MODEL_FULL    /* with the transistor's law and a crystal that turns */
};

/* Where the storage capacitor's other end is: on VCOM, or on the gate line above or below. */
enum panel_storage {
    PANEL_STORAGE_COMMON,
    PANEL_STORAGE_PREVIOUS_GATE,
    PANEL_STORAGE_NEXT_GATE
};

struct panel_circuit {
    uint32_t model;             /* enum panel_model */
    uint32_t storage;           /* enum panel_storage */
    double clc_f;               /* Clc: the liquid crystal at rest */
    double cst_f;               /* Cst: the storage capacitor */
    double cgs_f;               /* Cgs: from a pixel to its gate line; causes the kickback */
    double c_own_f;             /* from a pixel to its own source line */
    double c_next_f;            /* from a pixel to the next source line */
    double c_vertical_f;        /* from a pixel to the one above, and to the one below */
    double r_on_ohm, r_off_ohm; /* the transistor when on, and when off */
    double line_r_ohm;          /* from the source driver to its line */
    double line_c_f;            /* from a source line to VCOM */
    double line_coupling_f;     /* from a source line to each neighbour */
    uint32_t demux;             /* source lines for each driver output; 1 without a demux */
    uint32_t demux_shift;       /* in odd groups, select s reaches line (s + this) mod demux */
    uint32_t is_bgr;            /* a pixel's first source line is its blue one */
    double v_mid_v;             /* middle of the source driver's range, against ground */
    double v_gate_on_v, v_gate_off_v; /* VGH and VGL, against ground */
    double gate_line_c_f;             /* of a gate line; for the power figure alone */
    /* The rest applies to the full model. */
    double tft_threshold_v;     /* the transistor's threshold */
    double gate_delay_s;        /* time constant of a gate line at its far end */
    double common_r_ohm;        /* from the common electrode to the VCOM supply */
    double r_on_gate_v;         /* the gate voltage at which r_on holds; 0: v_gate_on_v */
    double tft_swing_v;         /* gate voltage for each decade of current below the threshold */
    double tft_reverse_a;       /* leakage at an end that lies 15 V above the gate */
    double tft_reverse_swing_v; /* gate voltage for each decade of that leakage */
    double line_track_r_ohm;    /* along a source line, from its first row to its last */
    double warming_k;           /* temperature above 25 degrees Celsius */
    uint32_t gate_rails_still;  /* VGH and VGL do not follow a swinging VCOM */
};

enum panel_crystal_mode {
    PANEL_CRYSTAL_TN,
    PANEL_CRYSTAL_IPS,
    PANEL_CRYSTAL_VA
};

/* A measured curve, as straight pieces of light against tilt. Pieces that are not used are 0. */
struct panel_light_curve {
    uint32_t piece_count; /* 0: the mode's own curve */
    float threshold_v;    /* below this, the crystal does not tilt */
    float rest_light;     /* at a tilt of 0; 1 is white */
    float from_tilt[PANEL_CURVE_PIECES], to_tilt[PANEL_CURVE_PIECES]; /* each piece's ends */
    float slope[PANEL_CURVE_PIECES]; /* light for each unit of tilt */
};

struct panel_crystal {
    uint32_t mode;   /* enum panel_crystal_mode */
    double contrast; /* white over the darkest black */
    struct panel_light_curve measured;
    /* The rest applies to the full model. */
    double clc_ratio;   /* Clc when fully tilted, over Clc at rest */
    double relax_s;     /* time constant of the tilt with no voltage */
    double retention;   /* share of a lasting DC that ions come to cancel, 0 to 1 */
    double retention_s; /* time constant of the ions */
};

/* The resistor string between the gamma voltages. */
struct panel_ladder {
    uint32_t tap_count;            /* 0: the references lie evenly, up to one past the top code */
    uint32_t taps[PANEL_MAX_TAPS]; /* the code at which each gamma voltage enters, rising */
    uint32_t is_fixed;             /* resistors fix the voltages; the firmware's are ignored */
    double fixed_v[2][PANEL_MAX_TAPS]; /* at each tap: [0] above v_mid, [1] below it */
};

/* A data sheet's limits on a clock or a strobe, and on the pins that it reads. 0 is no limit. */
struct panel_clock_limits {
    double max_hz;
    double min_width_s; /* both high and low */
    double setup_s,
        hold_s; /* the pins that it reads are steady so long before its edge, and after */
};

/* Where a source output's sign comes from. POL inverts every one. */
enum panel_polarity {
    PANEL_POLARITY_PER_CODE,  /* a sign wire beside each code */
    PANEL_POLARITY_ALTERNATE, /* odd outputs are opposite to even ones */
    PANEL_POLARITY_UNIFORM    /* all outputs are alike */
};

/* The source driver's digital side. */
struct panel_source_bus {
    uint32_t lanes;                  /* codes for each clock; 0 counts as 1 */
    uint32_t falling_edge;           /* codes and STH are taken as CLK falls */
    uint32_t start_clocks;           /* the widest STH that it accepts, in clocks; 0 counts as 1 */
    uint32_t first_data_clock;       /* clocks from the first that sees STH to the first codes */
    uint32_t polarity;               /* enum panel_polarity */
    uint32_t repeats_idle_latch;     /* an LD without new data is no violation */
    uint32_t has_invert_pin;         /* REV, which inverts the codes */
    uint32_t shifts_left;            /* the first codes go to the rightmost outputs */
    uint32_t forbids_start_in_latch; /* an STH while LD is high is a violation */
    struct panel_clock_limits clock; /* CLK, which reads the codes and STH */
    struct panel_clock_limits latch; /* LD, which reads POL */
};

struct panel_gate_driver {
    uint32_t lacks_dummy_line; /* STV reaches row 0 at once */
    uint32_t lacks_enable;     /* it has no OE: a row is on from one CPV to the next */
    uint32_t lacks_dip;        /* it has VGH and VGL, but no third voltage */
    uint32_t start_clocks;     /* an STV of up to so many clocks makes one token; 0 counts as 1 */
    uint32_t scans_up;         /* the scan starts at the bottom row */
    struct panel_clock_limits clock;  /* CPV, which reads STV */
    struct panel_clock_limits enable; /* OE */
    double max_swing_v;               /* limit from VGH down to VGL or the dip; 0: none */
};

#define PANEL_GRAY_INVERTING 2U /* a value of `oscillating`, beside 0 and 1 */

struct panel_source_driver {
    uint32_t bits;            /* in a code: 6 or 8 */
    uint32_t reference_count; /* gamma references for each polarity */
    uint32_t oscillating;     /* it alternates between two references, and has no ladder */
    struct panel_ladder ladder;
    struct panel_source_bus bus;
    uint32_t lacks_offset;         /* it has no SOURCE_OFFSET pins */
    double min_avdd_v, max_avdd_v; /* the range of AVDD that it allows; 0: no limit */
    double output_margin_v;        /* least distance of a gray voltage from ground and AVDD */
    /* The rest applies to the full model. 0 is the ideal for each. */
    double avdd_v;           /* outputs stay between ground and this */
    double slew_v_per_us;    /* the fastest that an output can move */
    double deviation_v;      /* the most by which an output is off */
    uint32_t deviation_seed; /* picks each output's deviation */
    double settle_s;         /* time constant of the references and VCOM */
};

/* Luminance that an 8-bit level stands for: a power law, or sRGB when the exponent is 0. */
struct panel_target {
    double gamma;
};

struct panel_pattern {
    uint32_t kind;                               /* index for panel_pattern_info */
    uint32_t arguments[PANEL_PATTERN_ARGUMENTS]; /* as panel_pattern_info lists them */
};

enum panel_source {
    PANEL_SOURCE_VIDEO,  /* the video link */
    PANEL_SOURCE_RGB888, /* a frame buffer of R, G, B bytes */
    PANEL_SOURCE_RGB565  /* a frame buffer of 16-bit words */
};

struct panel_video {
    struct panel_timing timing; /* its active size is the panel's */
    uint32_t source;            /* enum panel_source: the link, or a frame buffer in SDRAM */
    uint32_t de_only;           /* the link carries no HSYNC or VSYNC */
    uint32_t picture_count;     /* pictures supplied with the job, shown in turn; 0: the pattern */
    struct panel_pattern pattern;
    uint32_t scroll_pixels; /* to the left, in each frame */
    uint32_t retrace_count; /* entries in retrace_lines; 0: the timing's own blank */
    double retrace_lines[PANEL_MAX_RETRACES]; /* lengths of the vertical blank, used in turn */
};

/* A run of frames, rows or pixels. */
struct panel_span {
    uint32_t first, count;
};

enum panel_rail_failure {
    PANEL_RAIL_WORKS,
    PANEL_RAIL_NEVER_RISES,
    PANEL_RAIL_DROPS,
    PANEL_RAIL_NEVER_FALLS,
};

/* Faults that the bench injects. All 0 is none. */
struct panel_faults {
    struct panel_span video_lost;    /* frames in which the link sends nothing */
    uint32_t video_lost_row;         /* the loss begins at this row of its first frame */
    struct panel_span video_changed; /* frames that have changed_timing */
    struct panel_timing changed_timing;
    uint32_t rail;                 /* the one that fails: 0 to 3 for VDD, AVDD, VGL, VGH */
    uint32_t rail_failure;         /* enum panel_rail_failure */
    double rail_drop_s;            /* from that rail's enable until it drops */
    uint32_t loses_interrupt;      /* one timer interrupt is lost */
    uint32_t lost_interrupt_frame; /* it is the first one past this frame's middle */
};

struct panel_window {
    uint32_t x, y, width, height; /* pixels; a width of 0 is the whole panel */
};

struct panel_meter {
    struct panel_target target;
    struct panel_window window;
    uint32_t measure_frames;  /* averages cover the run's last so many frames */
    uint32_t light_sensor;    /* the board has one, which sees the window */
    uint32_t follows_picture; /* the averages may grow, to cover whole cycles of what blinks */
    uint32_t cuts_cycle;      /* they cover only a part of the drive's cycle */
};

enum panel_probe_kind {
    PANEL_PROBE_SOURCE_LINE,
    PANEL_PROBE_GATE_LINE,
    PANEL_PROBE_PIXEL
};

struct panel_probe {
    uint32_t kind;        /* enum panel_probe_kind */
    uint32_t row, column; /* a column is a source line, three to a pixel */
};

/* What a run writes besides its figures. The first five are 1 or 0. */
struct panel_recording {
    uint32_t pixels;    /* every hold's mean and RMS voltage */
    uint32_t planes;    /* every sub-pixel's averaged light and DC at the end */
    uint32_t trace;     /* pins and probes over trace_frames */
    uint32_t trace_bus; /* the trace has the data bus too */
    uint32_t trace_all; /* it runs from reset to the end, and so has the power sequences */
    struct panel_span trace_frames;
    uint32_t probe_count;
    struct panel_probe probes[PANEL_MAX_PROBES];
    uint32_t last_pictures;          /* how many of the last frames are kept as seen */
    struct panel_span kept_pictures; /* these are kept too; they reach to the run's end */
};

enum panel_vector_path {
    PANEL_VECTOR_AUTO,
    PANEL_VECTOR_PORTABLE,
    PANEL_VECTOR_AVX2,
    PANEL_VECTOR_AVX512,
};

struct panel_run {
    uint32_t frames;      /* to measure before the firmware is asked to stop */
    uint32_t cpu_mips;    /* million instructions in a second of panel time */
    uint32_t endless;     /* never ask the firmware to stop: for a live view or a debugger */
    uint32_t threads;     /* that solve the array; 0: one for each core */
    uint32_t vector_path; /* enum panel_vector_path */
    uint32_t fine_steps;  /* a tighter tolerance for the full model; the linear one always has it */
    /* Instructions without progress after which the firmware counts as hung. With 0 it never does,
     * which suits a run without firmware. */
    double watchdog_instructions;
    /* The meter adds frames until there are least_frames, and then until the glass has settled,
     * but never goes past most_frames. With 0 it adds none. */
    uint32_t least_frames, most_frames;
    /* The run ends when a frame buffer's panel has slept so long. 0: for as long as waiting is
     * cheap, up to 600 s. */
    double longest_sleep_s;
    uint32_t shortcuts_off; /* a bit for each enum panel_shortcut that the solver must not take */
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

/* A source line's colour: 0 for red, 1 for green and 2 for blue. */
static inline unsigned panel_line_colour(const struct panel_circuit *circuit, uint32_t line)
{
    return circuit->is_bgr ? 2 - line % 3 : line % 3;
}

double panel_line_time_s(const struct panel_timing *timing);
uint32_t panel_retrace_lines(const struct panel_timing *timing);
double panel_frame_time_s(const struct panel_timing *timing);

/* The frames after which two cycles both start again, up to UINT32_MAX. Neither may be 0. */
uint64_t panel_common_cycle(uint64_t a, uint64_t b);

/* The factor by which the temperature raises leakage and the crystal's speed: 1 at 25 degrees
 * Celsius. */
double panel_thermal_speed_up(const struct panel_circuit *circuit);

/* The time constant of the crystal at the panel's temperature; 0 in the linear model. */
double panel_relax_time_s(const struct panel_setup *setup);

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

/* How many neighbouring outputs keep their order when the shift direction is reversed. */
uint32_t panel_shift_group(const struct panel_setup *setup);

/* The fixed error in one source output's voltage. */
double panel_output_deviation_v(const struct panel_source_driver *driver, uint32_t output);

bool panel_vector_path_available(enum panel_vector_path path);

#endif
