/* A strip of columns, solved on its own. It also solves a few columns to either side, enough for
 * the coupling from beyond them to have died away, so strips never wait for each other. */
#ifndef PANEL_SOLVER_STRIP_H
#define PANEL_SOLVER_STRIP_H

#include <stdalign.h>
#include <stddef.h>

#include <tconsim/panel_results.h>
#include <tconsim/pins.h>

#include "solver/circuit/constants.h"
#include "solver/strips/work.h"

#define CACHE_LINE 64

/* A held pixel's charge is anchor_v * decay.left + its row's coupling_gain * the column's pull_v +
 * its row's push. That is in volts at the usual capacitance. */
struct strip_row {
    alignas(64) float anchor_v[STRIP_COLUMNS];
    /* The stretch's integrals of that and its square, less what the running integrals will add at
     * its end. */
    float integral[STRIP_COLUMNS];
    float square_integral[STRIP_COLUMNS];
    float pull_integral[STRIP_COLUMNS]; /* the column's, when the stretch began */
    float tilt[STRIP_COLUMNS];
    float ion_v[STRIP_COLUMNS];
    float dc_sum_v[STRIP_COLUMNS]; /* over the frames that the meter averages */
    /* Over the last of its averages alone. */
    float light_sum[STRIP_COLUMNS];
    float light_least[STRIP_COLUMNS];
    float light_most[STRIP_COLUMNS];
};

/* What the follower's transistor has let through at the pixel's end, since the epoch. A
 * channel that is wide open makes the first two so large that floats would lose a weak leak. */
struct leak_integrals {
    alignas(64) double channel[STRIP_COLUMNS]; /* of F^2 */
    double channel_moment[STRIP_COLUMNS];      /* the integral of that integral */
    float reverse[STRIP_COLUMNS];              /* of the reverse current */
};

/* Over a hold's earlier stretches: of v, of v^2, and with storage on a gate line of the tilt. */
struct hold_sums {
    alignas(64) float integral[STRIP_COLUMNS];
    float square_integral[STRIP_COLUMNS];
    float tilt_integral[STRIP_COLUMNS];
};

/* Over a column's held pixels, each divided by its size. They leak into the line by their voltages.
 */
struct held_sums {
    alignas(64) float anchor_v[STRIP_COLUMNS];
    float pull_gain[STRIP_COLUMNS];
};

/* A live row. */
struct seat {
    alignas(64) float pixel_v[STRIP_COLUMNS];
    float pixel_pf[STRIP_COLUMNS];
    float per_pixel_pf[STRIP_COLUMNS];
    float gained_v[STRIP_COLUMNS]; /* by its own transistor and gate lines */
    float gained_integral[STRIP_COLUMNS];
    float torque_integral[STRIP_COLUMNS]; /* since the crystal was last turned */
    float gate_lag_v[STRIP_COLUMNS];      /* the gate line here, less the driver's end */
    float coming_pc[STRIP_COLUMNS];       /* what the gate lines have still to push */
    float tail_integral[STRIP_COLUMNS];   /* of v and v^2, since its gate began to fall */
    float tail_square_integral[STRIP_COLUMNS];
    int32_t row; /* NO_ROW if the seat is free */
};

/* A pixel that is never written, one for each column. What its transistor leaks goes into the
 * column's pull, so a held pixel has only its difference from this one to make up. */
struct follower {
    alignas(64) float anchor_v[STRIP_COLUMNS];
    float size[STRIP_COLUMNS]; /* its capacitance over the usual one */
    struct leak_integrals integrals;
};

/* For one order of the selects: by how much each line ends off its level, for each volt by which a
 * line nearby was driven. The first index is that line's distance, plus MOST_REACH. The weights are
 * still to be multiplied by the share of its neighbours' change that the line takes. */
struct stencil {
    alignas(64) float weights[2 * MOST_REACH + 1][STRIP_COLUMNS];
};

struct stencil_key {
    uint16_t reach;
    uint16_t selects[TCON_MAX_DEMUX]; /* by slot; 0 past the last */
};

#define STENCILS 32U

/* A scan repeats a few orders, so their stencils are kept. */
struct stencils {
    uint32_t made; /* the oldest makes way for a new one */
    struct stencil_key keys[STENCILS];
    struct stencil *stencils;
};

/* Sums for each column since the meter last took them. */
struct strip_totals {
    float error_squares[STRIP_COLUMNS];
    float worst_error[STRIP_COLUMNS];
    float worst_row[STRIP_COLUMNS];
    float window_light[STRIP_COLUMNS];
    float window_expected[STRIP_COLUMNS];
    float dc_most_v[STRIP_COLUMNS];
    float supplied_pc[STRIP_COLUMNS];
    float unphysical_holds[STRIP_COLUMNS];
};

/* The columns that one select reaches from every second driver output. */
struct output_run {
    int32_t first_at, first_output, count;
};

struct probe;
struct ledger_strip;

struct strip {
    /* Fixed. A column beyond the panel's edge is a line of endless capacitance: the common. */
    alignas(64) uint32_t select_bit[STRIP_COLUMNS];
    float exists[STRIP_COLUMNS];
    float extra_pf[STRIP_COLUMNS];
    float per_line_pf[STRIP_COLUMNS];
    float gate_delay_us[STRIP_COLUMNS];
    float per_gate_delay_us[STRIP_COLUMNS];
    float spot_weight[STRIP_COLUMNS]; /* with its colour's share of the luminance */
    float zero[STRIP_COLUMNS + STRIP_PAD];
    float colour_bend[STRIP_COLUMNS];
    /* Lines. */
    float line_v[STRIP_COLUMNS + STRIP_PAD];
    float target_v[STRIP_COLUMNS];
    float ripple_v[STRIP_COLUMNS];                              /* as in struct op_drive */
    float line_integral[STRIP_COLUMNS];                         /* since the epoch */
    float slow_lag_v[STRIP_COLUMNS], fast_lag_v[STRIP_COLUMNS]; /* of the track's two modes */
    /* What the lines have done to a held pixel since the epoch, and its running integrals. */
    float pull_v[STRIP_COLUMNS];
    float pull_integral[STRIP_COLUMNS];
    float pull_square_integral[STRIP_COLUMNS];
    float pull_decay_integral[STRIP_COLUMNS];
    float recent_pull_v[STRIP_COLUMNS]; /* smoothed over the time that the crystal remembers */
    struct held_sums held, next_held;   /* the latter for the next epoch */
    /* Working space. */
    float own_change_v[STRIP_PAD + STRIP_COLUMNS + STRIP_PAD];
    float change_v[2][STRIP_PAD + STRIP_COLUMNS + STRIP_PAD];
    float before_v[STRIP_COLUMNS];           /* the lines, as the step began */
    float free_v[STRIP_COLUMNS + STRIP_PAD]; /* their change if no pixel drew on them */
    float drawn_pc[STRIP_PAD + STRIP_COLUMNS];
    struct strip_totals totals;
    struct seat seats[SEATS];
    struct follower follower;
    struct settling_work settling;
    struct lagging_work lagging;
    struct stencils stencils;
    struct conduction conduction;
    struct charging_work charging;
    struct step_work step;
    struct tail_work tail;
    struct stretch_work stretch;
    struct hold_work hold;
    struct following_work following;
    struct switching_work switching;
    struct turning_work turning;
    struct leaking_work leaking;
    struct measuring_work measuring;

    /* select_bit repeats after so many columns, which are whole vectors. These are the first, as if
     * they were all on the panel. */
    int32_t select_period;
    uint32_t period_bits[STRIP_PAD * TCON_MAX_DEMUX];
    /* What an oscillating driver was last sent, until a step needs its ripple. */
    const float *ripple_tables_v[TCON_MAX_DEMUX];
    uint16_t ripple_levels[TCON_MAX_DEMUX][STRIP_COLUMNS];
    struct output_run runs[TCON_MAX_DEMUX][2];
    const struct constants *constants;
    struct strip_row *rows;
    const char *prefetch, *prefetch_end;
    struct hold_sums *hold_sums; /* by shelf */
    /* The follower's, when each row's stretch began. A healthy panel never touches this memory. */
    struct leak_integrals *leak_rows;
    double (*light_log)[PANEL_LIGHT_SAMPLES]; /* two pages of sums over the spot */
    float *logged_light;                      /* by row: where its last stretch left off */
    int32_t spot_first, spot_end;             /* its columns here, widened to whole vectors */
    int32_t first_column;                     /* of the arrays; negative at the panel's left edge */
    int32_t count;                            /* columns in use, a multiple of STRIP_PAD */
    int32_t own_first, own_count;
    int32_t first_output, output_count; /* of the driver, that reach its columns */
    struct probe *probes;               /* a list, or NULL */
    struct ledger_strip *ledger;
};

uint32_t strip_count(const struct constants *constants);

/* NULL if memory runs out. */
struct strip *strip_create(const struct constants *constants, uint32_t index);
void strip_destroy(struct strip *strip);

/* What the planner knows of a held row. */
struct held_part {
    float decay_left, push_v;
};

/* NULL if the row is held. */
const struct seat *strip_seat_of(const struct strip *strip, int32_t row);

/* The slot of a settling step that drove a line, or NULL; and the level that it took the line to.
 */
const struct slot *strip_slot_of(const struct strip *strip, const struct op_settling *settling,
                                 int32_t at);
float strip_level_v(const struct strip *strip, const struct op_step *step, const struct slot *slot,
                    int32_t at);

/* For looking at single pixels. `at` indexes the strip's arrays. */
float strip_pixel_gain(const struct strip *strip, int32_t row, int32_t at);
float strip_pixel_v(const struct strip *strip, int32_t row, int32_t at, struct held_part held);
float strip_tap_v(const struct strip *strip, int32_t row, int32_t at); /* its line, at that row */
float strip_largest_v(const struct strip *strip, int32_t row, struct held_part held);

#endif
