/* What the planner asks of each strip of columns. All that is alike for every column is worked out
 * once, here. Units are pF, us and Mohm, and voltages count from the common electrode.
 * docs/panel-model.md describes the solver. */
#ifndef PANEL_ARRAY_OPS_H
#define PANEL_ARRAY_OPS_H

#include <stdbool.h>
#include <stdint.h>

#define NO_ROW (-1)
#define LEVEL_NEGATIVE 0x100U /* a level is a code, plus this for its sign */
#define LEVEL_COUNT 512U

/* Leakage since the epoch: a held voltage has shrunk to `left`. */
struct decay {
    float left;
    float integral_us, square_integral_us;
};

struct op_drive {
    const uint16_t *levels; /* one for each driver output */
    const float *volts;     /* by level */
    uint32_t selects;
    /* What the driver means the line to get, for a probe. */
    const float *mean_volts;
    float base_v;
};

struct op_step {
    float duration_us;
    uint32_t selects;
    uint32_t sweeps;
    bool at_rest; /* nothing is driven, and the selected row has settled */
    bool counts_charge;
    bool settles;        /* the driven lines and the selected row get all the way */
    float target_gain;   /* 0 while the lines are tied to the common electrode */
    float target_base_v; /* added to each target */
    float line_kick_v;   /* what the gates gave the lines since the last step */
    /* A driven line over this step. */
    float constants;      /* duration over its time constant */
    float left;           /* share of the way that it has still to go */
    float shape_gain;     /* constants / (1 - left) */
    float neighbour_gain; /* what stays of a push by its neighbours */
    float mean_share, share_variance;
    /* The selected row. */
    float gate_age_us; /* at the step's end */
    float lag_share;   /* mean of a pixel's lag over its first value */
    float mid_v;
    float coupling_gain;
    /* The held rows. */
    float leak_share;
    float leak_pf; /* charge through one transistor, for each volt; 0 if too small to matter */
    float decay_mean, decay_left;
};

enum hold_flag {
    HOLD_METERED = 1 << 0,
    HOLD_AVERAGED = 1 << 1,
    HOLD_FIRST_OF_AVERAGE = 1 << 2,
    HOLD_IN_LAST_AVERAGE = 1 << 3,
    HOLD_IN_WINDOW = 1 << 4,
};

struct hold_end {
    float duration_us;
    bool instant; /* too short to integrate */
    float ion_share;
    uint32_t flags;
    float backlight;
    float full_light; /* what white should give: the error allows for a dimmed backlight */
    float dc_weight, dc_scale;
    const uint8_t *input;
    uint8_t *picture;
    float *mean_v, *rms_v; /* NULL unless recorded */
};

struct op_row {
    int32_t row;
    float coupling_gain; /* below 1 near the top and bottom edges */
    struct decay decay;
    float charge_pc;    /* pushed onto the pixel by a gate line */
    float neighbour_pc; /* and by way of the pixels above and below */
    float share;        /* of the other rows' change */
    float on_us;        /* OP_SOAK: how long the transistor conducted */
    float gate_fall_v;  /* OP_RELEASE */
    float mid_v;
    struct hold_end hold;
};

enum op_kind {
    OP_DRIVE,
    OP_STEP,
    OP_SELECT,  /* ends a row's hold and closes its transistors */
    OP_RELEASE, /* opens them and starts the next hold */
    OP_SPREAD,  /* gives a nearby row its share of what the released row gained */
    OP_KICK,
    OP_SHARE_LEAK, /* gives a row its share of what the rows above and below have leaked */
    OP_SOAK,       /* ends a hold, lets the row follow the lines as they stand, starts the next */
    OP_REBASE,     /* restarts one row's integrals */
    OP_EPOCH,      /* restarts the columns' integrals, after every row's */
};

struct op {
    enum op_kind kind;
    bool traced;
    double time_ns; /* when it is complete */
    union {
        struct op_drive drive;
        struct op_step step;
        struct op_row row;
    };
};

#endif
