/* The hardware boundary. A port defines `struct hal` and these functions; tcon calls nothing else.
 * All are required but the last two.
 *
 * For every function:
 *  - Context: one thread of execution at a time, with interrupts enabled. It is a handler only if
 *    the product calls tcon_step from one, and tcon_step never calls hal_sleep_until.
 *  - Blocking: none, unless its comment says so. A port's own interrupt may delay any call.
 *  - Failure: only as its comment says. No function waits for ever.
 *  - Times are nanoseconds on a clock that wraps at 2^32. Two times that are compared lie less
 *    than 2^31 ns apart.
 *  - Arguments are copied before the call returns, except codes and video buffers.
 *
 * hal_conformance.h checks a port against these contracts. */
#ifndef TCONSIM_HAL_H
#define TCONSIM_HAL_H

#include <stdbool.h>
#include <stdint.h>

#include <tconsim/pins.h>

#ifdef __cplusplus
extern "C" {
#endif

struct hal;

/* The clock. Never runs backwards and cannot fail. It may tick in steps: pins are then timed no
 * more finely. */
uint32_t hal_now_ns(struct hal *hal);

/* Blocks until the clock has reached `time_ns`; returns at once if it already has. Queued lines
 * run meanwhile, as they do at any other time. Cannot fail. */
void hal_sleep_until(struct hal *hal, uint32_t time_ns);

/* The TCON_INPUT_ bits as they are now. A board without a power-good wire reports the rail's
 * enable pin instead. Cannot fail. */
uint32_t hal_read_inputs(struct hal *hal);

/* Writes text to the console, or drops it if there is none. May block while the text is sent. */
void hal_log(struct hal *hal, const char *text);

#define HAL_MAX_STEPS 64U
#define HAL_MAX_LOADS 24U
#define HAL_MIN_QUEUE_LINES 32U

struct hal_step {
    uint32_t offset_ns; /* from the line's start; never less than the step before */
    uint32_t pins;      /* the whole pin word from then on */
};

/* The data for one latch. Output 2k takes codes[even + k * stride], and output 2k + 1 takes
 * codes[odd + k * stride]. Output n's sign is bit (n mod sign_period) of `negative`. */
struct hal_load {
    const uint8_t *codes; /* stays unchanged from the call until its latch has passed */
    uint8_t even;         /* place of output 0's code, in bytes */
    uint8_t odd;          /* the same for output 1 */
    uint8_t stride;       /* bytes from one pair of outputs to the next; 0 repeats them */
    uint8_t sign_period;  /* 1 to 32 outputs */
    uint32_t negative;    /* a bit for each output of that period */
};

struct hal_line {
    uint32_t start_ns;            /* the time from which the steps count */
    uint16_t outputs;             /* codes in each load */
    uint8_t start_clocks;         /* width of the source start pulse; drivers want 1 */
    bool substitute;              /* stands in for a line that came too late; a port may count it */
    uint32_t step_count;          /* 1 to HAL_MAX_STEPS */
    uint32_t load_count;          /* up to HAL_MAX_LOADS */
    const struct hal_step *steps; /* step_count of them */
    const struct hal_load *loads; /* one for each rising edge of SOURCE_LATCH, which is LD */
};

enum hal_queue_result {
    HAL_QUEUED,
    HAL_LATE,    /* its start has passed, or its codes cannot be shifted in time */
    HAL_FULL,    /* never with fewer than HAL_MIN_QUEUE_LINES lines waiting or running */
    HAL_INVALID, /* a count or a sign period is out of range, or the offsets fall */
};

/* Queues a line program. Lines run in the order queued, each from its start time; one that starts
 * early cuts the line before it short. Before each rising edge of SOURCE_LATCH the port shifts the
 * line's next load into the source driver, at any time after the latch before it. Pins keep the
 * last step's levels afterwards. Unless the result is HAL_QUEUED, no pin moves.
 *
 * A step may come a little late, never early. A port that cannot move a step's pins at once lowers
 * GATE_ENABLE and the selects first and raises them last, and raises a clock or a latch after the
 * pins that it reads. */
enum hal_queue_result hal_queue_line(struct hal *hal, const struct hal_line *line);

#define HAL_MAX_REFERENCES 257U
#define HAL_MAX_TICKS 256U

struct hal_gray {
    uint32_t reference_count;   /* 2 to HAL_MAX_REFERENCES */
    const int16_t *positive_mv; /* above the source driver's middle voltage */
    const int16_t *negative_mv; /* below it */
    uint32_t period_ns;         /* of the oscillating signals */
    uint32_t tick_count;        /* up to HAL_MAX_TICKS; 0 for a driver with a resistor ladder */
    const uint8_t *ticks;       /* for each tick, the signals that are high: bit b for code bit b */
};

struct hal_bias {
    int32_t vcom_mv;         /* VCOM, the common electrode */
    int32_t common_swing_mv; /* to either side of vcom */
    int32_t gate_dip_mv;     /* below the gate-off level */
    int32_t offset_mv;       /* what SOURCE_OFFSET adds */
};

/* These stage analog levels, which take effect at the next rising edge of LEVELS_LOAD. They may
 * block for a bus transfer. False: a count is out of range or the transfer failed. A board whose
 * levels are fixed by resistors returns true for every count in range. */
bool hal_set_gray(struct hal *hal, const struct hal_gray *gray);
bool hal_set_bias(struct hal *hal, const struct hal_bias *bias);

struct hal_video {
    bool ready;            /* false asks the source for idle frames, to measure them */
    uint8_t *buffers;      /* the ring that lines are stored in, as R, G, B bytes; NULL for none */
    uint32_t buffer_bytes; /* a multiple of 4; longer lines are cut */
    uint32_t buffer_count; /* up to 255; the oldest buffer is overwritten without asking */
};

enum hal_video_flag {
    HAL_VIDEO_DE = 1 << 0,     /* an active line: de_ns and pixels are valid */
    HAL_VIDEO_HSYNC = 1 << 1,  /* hsync_ns is valid */
    HAL_VIDEO_VSYNC = 1 << 2,  /* VSYNC was active during the line */
    HAL_VIDEO_IDLE = 1 << 3,   /* part of an idle frame, which is not for showing */
    HAL_VIDEO_STORED = 1 << 4, /* its pixels are in `buffer`; an idle line's need not be */
};

struct hal_video_line {
    uint32_t hsync_ns; /* time of HSYNC's leading edge */
    uint32_t de_ns;    /* time of DE's */
    uint16_t pixels;   /* clocks for which DE was active */
    uint8_t buffer;    /* place in the ring */
    uint8_t flags;     /* hal_video_flag bits */
};

/* Turns the video input on, or changes its settings from the next line on. False: the board has
 * no video input. */
bool hal_video_configure(struct hal *hal, const struct hal_video *video);

/* Takes the oldest input line that has ended, at most one line time after its DE edge. False: there
 * is none. A port keeps at least 64, and drops the oldest when the caller falls further behind. */
bool hal_video_next(struct hal *hal, struct hal_video_line *line);

/* The light sensor's latest reading, a mean over about a frame, in any unit that is proportional to
 * luminance. False: there is none. */
bool hal_read_light(struct hal *hal, uint32_t *light);

#define HAL_FULL_BRIGHTNESS 1000U

/* Optional. Stages the light that the backlight gives while its pin is high, in thousandths of the
 * most, for the next rising edge of LEVELS_LOAD. A board that cannot stage it changes it at once.
 * False: the value is out of range, the transfer failed, or the board cannot dim.
 *
 * tcon refers to it weakly. In an archive, define it in the same file as a required function. */
bool hal_set_brightness(struct hal *hal, uint32_t permille);

/* How the source driver wants its loads. The generic driver has one lane and signs, and the rest 0.
 */
struct hal_source_bus {
    uint32_t
        half_clock_ns;    /* least time between two edges, and from the data to an edge and back */
    uint8_t lanes;        /* codes for each clock, 1 to TCON_MAX_LANES */
    uint8_t lead_clocks;  /* from the first edge that sees STH to the one that takes codes */
    bool has_signs;       /* false: every load's `negative` is 0, as POL gives the polarity */
    bool falling_edge;    /* takes the codes; false: the rising edge does */
    bool waits_for_latch; /* a load may begin only once SOURCE_LATCH has fallen again */
};

/* Optional, like hal_set_brightness. Sets how later loads are shifted; a port without it
 * drives the generic driver alone. Called while no line is queued. It moves no pin that is
 * inactive, and may block for some milliseconds. False: the board cannot do that. */
bool hal_set_source_bus(struct hal *hal, const struct hal_source_bus *bus);

#ifdef __cplusplus
}
#endif

#endif
