/* What the planner asks of each strip of columns. All that is alike for every column is worked out
 * once, here. Units are pF, us, Mohm and uA, and voltages count from the common electrode.
 * docs/solver.md has the equations. */
#ifndef PANEL_SOLVER_OPS_H
#define PANEL_SOLVER_OPS_H

#include <stdbool.h>
#include <stdint.h>

#include "solver/circuit/leak_kind.h"
#include "solver/circuit/track.h"

#define NO_ROW (-1)
#define LEVEL_NEGATIVE 0x100U /* a level is a code, plus this for its sign */
#define LEVEL_COUNT 512U

/* A row is live while its gate is on or still falling, and held otherwise. Each live row has a
 * seat in the strips. A healthy scan needs one. */
#define SEATS 8
#define NO_SEAT (-1)

/* Leakage through r_off since the epoch: a held voltage has shrunk to `left`. */
struct decay {
    float left;
    float integral_us, square_integral_us;
};

struct op_drive {
    const uint16_t *levels; /* one for each driver output */
    const float *volts;     /* by level */
    const float *outputs_v; /* in place of those two, from amplifiers that are not ideal; or NULL */
    const float *ripple_v;  /* by level: how far the ticks leave a pixel behind its line; or NULL */
    uint32_t selects;
    /* What the driver means the line to get, for the ledger. */
    const float *mean_volts;
    float base_v;
};

/* A live row during one step. */
struct live_step {
    uint8_t seat;
    bool falling;
    bool has_fallen;   /* in an earlier step too */
    bool lagging;      /* the seat holds what is left of earlier gate edges */
    uint8_t pieces;    /* into which a falling row cuts the step */
    float gate_v;      /* at the driver, less the threshold */
    float gate_edge_v; /* by which the driver has moved since the last step */
    float edge_pc;     /* what that, and the storage line, will push onto the pixel */
    float turning_us;  /* since the crystal was last turned, at the step's end */
    float coupling_gain;
    struct track_tap tap;
};

enum step_method {
    STEP_LINES,    /* no transistor conducts */
    STEP_REST,     /* nothing is driven, and a live row has settled */
    STEP_SETTLES,  /* the driven lines and the one live row get all the way, or nearly */
    STEP_SWITCHED, /* the linear model's one live row */
    STEP_CONDUCTS, /* by the transistor's law */
};

/* Why the pixels end a little short of their lines. */
enum settling_lag {
    LAG_NONE,
    LAG_OF_SLOT,  /* a demux slot is over before they have arrived */
    LAG_OF_DRIFT, /* the crystal turns, or the sag still moves the lines */
};

/* What all lines still do as a step ends. */
struct line_drift {
    float v_per_us;
    float fading_per_us;
    float carried_pf; /* the part of a pixel's capacitance whose far end moves with the line */
};

struct op_step {
    enum step_method method;
    enum leak_kind leak;
    float duration_us;
    uint32_t selects, last_selects;
    uint32_t sweeps, load_sweeps; /* for the lines' own change, and for what the pixels draw */
    bool careful;                 /* a channel that is on may be near its threshold */
    bool counts_charge, accounted;
    float target_gain;   /* 0 while the lines are tied to the common electrode */
    float target_base_v; /* added to each target */
    float line_kick_v;   /* what the gates gave the lines since the last step */
    float pull_kick_v;   /* and all pixels, as the common electrode moved against the gate rails */
    float common_v;      /* against ground */
    /* A driven line over this step. */
    float constants;      /* duration over its time constant */
    float left;           /* share of the way that it has still to go */
    float shape_gain;     /* constants / (1 - left) */
    float neighbour_gain; /* what stays of a push by its neighbours */
    float mean_share, share_variance;
    float sag_bend_v; /* by which the common electrode's sag shifts its mean */
    /* The held rows. */
    float leak_share;
    float leak_pf; /* charge through one transistor, for each volt; 0 if too small to matter */
    float decay_mean, decay_left;
    float recent_share; /* of the way that the recent pull goes towards the pull */
    float gate_off_v;   /* less the threshold */
    float tail_knee_v;  /* as in struct tail_range */
    /* The live rows: first those whose gates are on. */
    uint32_t live_count;
    struct live_step live[SEATS];
};

/* The time for which one select, or several together, are on during a settling step. */
struct slot {
    uint32_t selects;
    float start_us, driven_us;
    float base_v;    /* as op_step's target_base_v */
    float sag_gap_v; /* LAG_OF_SLOT: adds to a line's gap, for what the sag adds to that lag */
};

/* How many lines a settling step follows a jump for: one of these two. */
#define USUAL_REACH 2U
#define MOST_REACH 6U

/* What STEP_SETTLES needs besides. One such step can be a whole round of a demux's slots, with the
 * rests before, between and after them. No select is in two of its slots. */
struct op_settling {
    enum settling_lag lag;
    uint32_t reach, sharing_sweeps; /* behind a demux: of a line's jump, and for its pixel's draw */
    bool has_ripple;
    /* A line's change counts as one jump, this late after its slot starts. That gives its mean, and
     * its square less this time. */
    float late_us, between_us;
    struct line_drift drift; /* LAG_OF_DRIFT */
    uint32_t slot_count;
    const struct slot *slots;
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
    float frame_us; /* of the frame that it belongs to, if it is metered */
    float ion_share;
    uint32_t flags;
    uint32_t frame;
    float backlight;
    float full_light; /* what white should give: the error allows for a dimmed backlight */
    float dc_weight, dc_scale;
    const uint8_t *input;
    uint8_t *picture;
    float *mean_v, *rms_v, *tilt; /* NULL unless recorded */
};

/* An edge of a gate line, which reaches each column with that line's delay. */
struct edge {
    float size_v, age_us;
};

#define PUSH_EDGES 2 /* those of a pulse */

/* What moves every pixel of a held row alike: the edges of gate lines, and VCOM's sag. The planner
 * follows it, and the strips add it when a stretch ends. Like a held pixel's other parts, it is in
 * volts at the usual capacitance. */
struct push {
    float end_v;
    float mean_v, square_v2; /* over the stretch, were the edges sharp */
    float edges_v, edges_v2; /* what the edges' delay takes from those two, for each us of it */
    /* The last two edges: their product over the stretch's length, or 0; and the time between. */
    float overlap_v2, apart_us;
    /* Those that were under way as the stretch began, and as it ends: the latest first, then sizes
     * of 0. */
    struct edge inherited[PUSH_EDGES], unfinished[PUSH_EDGES];
};

#define NO_SHELF (-1)

/* A hold is solved in one stretch, or in several if its charge changes much on the way. */
struct stretch {
    float duration_us;
    double held_us; /* the part of it after the gate's tail */
    bool instant;   /* too short to integrate */
    bool is_uneven; /* the pull moves its pixels too much for their RMS to give the torque */
    bool follows;   /* an earlier stretch of the same hold */
    uint8_t log_page;
    int16_t
        shelf; /* where the strips keep the sums of the hold's stretches; NO_SHELF if it has one */
    struct push push;
    float gate_off_v;     /* less the threshold */
    float follower_share; /* of the way that the follower's capacitance goes to this row's */
    /* Change over the stretch, for each volt that the recent pull is off its mean. */
    float trend_gain;
    float decay_trend; /* the same for each volt of the anchor */
    uint32_t steps;    /* of the crystal: each is `growth` times as long as the one before */
    float first_share, growth;
    /* Its place in the light log, in samples since its row was written. The log skips it if the end
     * is not past log_since. The row's gate was on from then until the start. */
    float log_since, log_start, log_end;
};

/* A hold, and its last stretch. */
struct ending {
    struct stretch stretch;
    struct hold_end hold;
};

/* The row that an operation acts on. */
struct op_row {
    int32_t index;
    int8_t seat;         /* NO_SEAT if the row is held */
    int16_t ledger_page; /* negative if the ledger does not follow the row */
    enum leak_kind leak;
    float coupling_gain; /* below 1 near the top and bottom edges */
    struct decay decay;
    float push_v; /* as it stands after the operation */
};

/* Ends a row's hold and gives it a seat. */
struct op_select {
    float rise_pc;      /* its gate's push, if that comes at once */
    float folded_share; /* of what the seat's last row gained, that reaches this row */
    struct ending ending;
};

/* A row's gate starts to fall, and its next hold begins. */
struct op_fall {
    float turning_us; /* since its crystal was last turned */
    float fall_pc;    /* the push of the whole fall */
    float sag_v;      /* of the common electrode, for the ledger */
};

/* A row's transistors have stopped conducting, and it leaves its seat. */
struct op_release {
    bool lagging;  /* as in struct live_step */
    float edge_pc; /* the same */
    float tail_us; /* since the fall */
    /* If the whole tail is still to come: by how much the gate falls, and where it ends. */
    float gate_fall_v, gate_v;
    bool is_behind_line; /* by enough for that tail to close some of it */
};

/* Gives a row its share of what a nearby row gained while that was live. */
struct op_spread {
    int8_t from_seat;
    float share;
    float stretch_share; /* of the time that the gain took, which lies in the present stretch */
    int16_t shelf;       /* takes the integrals for the rest of that time */
};

/* Gives a held row its share of what the crystal did to the row beside it, in the stretch that has
 * just ended there. */
struct op_creep {
    int32_t from_row;
    float from_push_v; /* as in that row's struct op_row */
    float share;
    float duration_us; /* of that stretch */
    int16_t shelf; /* takes the integrals if the row's own stretch is too short; else NO_SHELF */
};

/* A gate line pushes on a row: directly, and by way of the pixels above and below. For a held row
 * that is part of its push, and only the ledger and the probes need to hear of it. */
struct op_kick {
    float charge_pc, neighbour_pc;
};

/* Gives a row its share of what the rows above and below have leaked. */
struct op_share_leak {
    float share;
};

/* Ends a row's hold, lets it follow the lines as they stand, and starts the next hold. */
struct op_soak {
    float on_us;  /* for which its gate was on */
    float gate_v; /* less the threshold */
    float sag_v;  /* as in struct op_fall */
    struct ending ending;
};

/* Restarts a row's running integrals. */
struct op_rebase {
    double held_us; /* as in struct stretch, so far */
};

/* Each has the member of struct op that has its name. */
enum op_kind {
    OP_DRIVE,
    OP_STEP,  /* with STEP_SETTLES, it has a struct op_settling too */
    OP_EPOCH, /* restarts the columns' running integrals, after every held row's */
    /* The rest act on one row. */
    OP_SELECT,
    OP_FALL,
    OP_RELEASE,
    OP_SPREAD,
    OP_FORGET_GAIN, /* a live row has given its neighbours their shares so far; no data */
    OP_CREEP,
    OP_KICK,
    OP_SHARE_LEAK,
    OP_SOAK,
    OP_REBASE,
    OP_CUT, /* ends a stretch of a hold */
};

/* What lies past this in an operation is seldom needed, and is not worth fetching ahead. */
#define OP_USUAL_BYTES 320U

struct op {
    enum op_kind kind;
    bool traced;
    bool accounted; /* the ledger is open */
    double time_ns; /* when it is complete */
    union {
        struct op_drive drive;
        struct {
            struct op_settling settling;
            struct op_step step;
        };
        struct decay epoch;
        struct {
            struct op_row row;
            union {
                struct op_select select;
                struct op_fall fall;
                struct op_release release;
                struct op_spread spread;
                struct op_creep creep;
                struct op_kick kick;
                struct op_share_leak share_leak;
                struct op_soak soak;
                struct op_rebase rebase;
                struct stretch cut;
            };
        };
    };
};

static inline bool acts_on_row(const struct op *op)
{
    return op->kind >= OP_SELECT;
}

#endif
