/* A strip of columns, solved on its own. It also solves a few columns to either side, enough for
 * the coupling from beyond them to have died away, so strips never wait for each other. */
#ifndef PANEL_SOLVER_STRIP_H
#define PANEL_SOLVER_STRIP_H

#include <stdalign.h>
#include <stddef.h>

#include <tconsim/panel_results.h>
#include <tconsim/pins.h>

#include "solver/circuit/constants.h"
#include "solver/ops.h"

#define CACHE_LINE 64
#define STRIP_COLUMNS 528
#define STRIP_PAD 16 /* a vector's width: arrays that are read at a neighbour have it each side */

/* A held pixel stands at anchor_v * decay.left + its gain * the column's pull_v. */
struct strip_row {
    alignas(64) float anchor_v[STRIP_COLUMNS];
    /* The hold's integrals of v and v^2, less what the running integrals will add at its end. */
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

/* What a row needs only if more than r_off leaks. A healthy panel never touches this memory. */
struct leak_row {
    /* The column's, when the stretch began. */
    alignas(64) float channel_integral[STRIP_COLUMNS];
    float channel_moment[STRIP_COLUMNS];
    float reverse_integral[STRIP_COLUMNS];
    /* Of v and v^2 over the hold's earlier stretches. */
    float integral[STRIP_COLUMNS];
    float square_integral[STRIP_COLUMNS];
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
    float fall_v[STRIP_COLUMNS];          /* the pixel, as its gate began to fall */
    float tail_moment[STRIP_COLUMNS];     /* each volt let in since the fall, times its delay */
    int32_t row;                          /* NO_ROW if the seat is free */
};

/* A pixel that is never written, one for each column. What its transistor leaks goes into the
 * column's pull, so a held pixel has only its difference from this one to make up. */
struct follower {
    alignas(64) float anchor_v[STRIP_COLUMNS];
    float pixel_pf[STRIP_COLUMNS];         /* the mean of the column's */
    float channel_integral[STRIP_COLUMNS]; /* of F^2 at the pixel's end, since the epoch */
    float channel_moment[STRIP_COLUMNS];   /* the integral of that integral */
    float reverse_integral[STRIP_COLUMNS]; /* of the reverse current there */
    float summed_pf[STRIP_COLUMNS];        /* for the next epoch */
    uint32_t summed_rows;
};

/* One solution of the transistor's law for each column. It changes what it is given. */
struct conduction {
    /* Given. The last two are as in struct line_load. */
    alignas(64) float reach_per_v[STRIP_COLUMNS]; /* K t / 2 C */
    float pixel_overdrive_v[STRIP_COLUMNS], line_overdrive_v[STRIP_COLUMNS];
    float series_per_v[STRIP_COLUMNS], capacitance[STRIP_COLUMNS];
    /* On the way. */
    float line_open_v[STRIP_COLUMNS], pixel_open_v[STRIP_COLUMNS]; /* F of the overdrives */
    float ratio[STRIP_COLUMNS], slope[STRIP_COLUMNS];
    float drained_v[STRIP_COLUMNS], steady_share[STRIP_COLUMNS]; /* at a steady current */
    /* Found. */
    float moved_v[STRIP_COLUMNS];
    float delay[STRIP_COLUMNS]; /* the share of the time by which that comes late, in the mean */
};

/* What is alike for every column over a run of settling steps. A step's time is shared between the
 * lines' voltages before it and after it, so that their mean comes out right. */
struct run_sums {
    uint32_t count; /* of its steps; 0 if there is no run */
    bool lags;
    struct live_step live;
    float duration_us, decay_integral_us, leak_share, recent_share;
    float step_us[RUN_STEPS];
    float start_us, after_us[RUN_STEPS];
    float between_us[RUN_STEPS]; /* times a change squared: what that sharing adds to a square */
};

/* While a run is under way, only strip.line_v is up to date. */
struct settling_run {
    alignas(64) float before_v[RUN_STEPS][STRIP_COLUMNS + STRIP_PAD]; /* the lines */
    float floating_per_pf[STRIP_COLUMNS];
    float floating_share[STRIP_COLUMNS];
    float shared_v[STRIP_COLUMNS];
    float last_gap_v[STRIP_COLUMNS];
    float last_ripple_v[STRIP_COLUMNS];
    float drive_start_us[STRIP_COLUMNS];
    float drive_end_us[STRIP_COLUMNS];
    float pixel_rate[STRIP_COLUMNS];
    float rate_gap[STRIP_COLUMNS];
    float lag_v[STRIP_COLUMNS];
    float line_short_v[STRIP_COLUMNS];
    float line_integral[STRIP_COLUMNS];
    float pull_v[STRIP_COLUMNS];
    float pull_integral[STRIP_COLUMNS];
    float square_integral[STRIP_COLUMNS];
    struct run_sums sums;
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

struct charging_work {
    alignas(64) float push_v[STRIP_COLUMNS];
    float gate_at_v[STRIP_COLUMNS];
    float kick_v[STRIP_COLUMNS];
    float kick_to_come_v[STRIP_COLUMNS];
    float late_share[STRIP_COLUMNS];
    float start_torque[STRIP_COLUMNS];
    float turn[STRIP_COLUMNS];
    float start_v[STRIP_COLUMNS];
    float end_give[STRIP_COLUMNS];
    float mean_give[STRIP_COLUMNS];
};

struct step_work {
    alignas(64) float tap_mean_v[STRIP_COLUMNS];
    float tap_end_v[STRIP_COLUMNS];
    float load_v[STRIP_COLUMNS];
    float load_mean_v[STRIP_COLUMNS];
    float tap_start_v[STRIP_COLUMNS];
    float drift_v[STRIP_COLUMNS];
    float drift_delay[STRIP_COLUMNS];
    float neighbour_share[STRIP_COLUMNS];
};

struct tail_work {
    alignas(64) float piece_us[STRIP_COLUMNS];
    float drawn_v[STRIP_COLUMNS];
    float gate_left[STRIP_COLUMNS];
    float gate_mean[STRIP_COLUMNS];
    float line_kept[STRIP_COLUMNS];
    float piece_series[STRIP_COLUMNS];
    float piece_capacitance[STRIP_COLUMNS];
    float line_v[STRIP_COLUMNS];
    float line_change_v[STRIP_COLUMNS];
    float twice_late[STRIP_COLUMNS];
};

struct hold_work {
    alignas(64) float work[STRIP_COLUMNS];
    float end_v[STRIP_COLUMNS];
    float mean_v[STRIP_COLUMNS];
    float square_v2[STRIP_COLUMNS];
    float pull_v[STRIP_COLUMNS];
    float scale[STRIP_COLUMNS];
    float stretch_v[STRIP_COLUMNS];
    float end_scale[STRIP_COLUMNS];
};

struct following_work {
    alignas(64) float pixel_overdrive_v[STRIP_COLUMNS];
    float pixel_share[STRIP_COLUMNS];
    float late_share[STRIP_COLUMNS];
    float end_give[STRIP_COLUMNS];
    float mean_give[STRIP_COLUMNS];
    float first_ratio[STRIP_COLUMNS];
    float last_ratio[STRIP_COLUMNS];
};

struct switching_work {
    alignas(64) float pixel_constants[STRIP_COLUMNS];
    float lag_left[STRIP_COLUMNS];
    float between[STRIP_COLUMNS];
};

struct turning_work {
    alignas(64) float start_pf[STRIP_COLUMNS];
    float step_per_pf[STRIP_COLUMNS];
    float felt_pc[STRIP_COLUMNS];
    float trend_pc[STRIP_COLUMNS];
    float rate[STRIP_COLUMNS];
    float stiffness[STRIP_COLUMNS];
    float square_scale[STRIP_COLUMNS];
    float tilt_variance[STRIP_COLUMNS];
    float mean_rise[STRIP_COLUMNS];
    float mean_tilt[STRIP_COLUMNS];
    float bend[STRIP_COLUMNS];
    float earlier_tilt[STRIP_COLUMNS];
    float earlier_stiffness[STRIP_COLUMNS];
};

struct leaking_work {
    alignas(64) float drain_start[STRIP_COLUMNS];
    float drain_end[STRIP_COLUMNS];
    float follower_v[STRIP_COLUMNS];
    float follower_open_v[STRIP_COLUMNS];
    float follower_overdrive_v[STRIP_COLUMNS];
    float follower_reverse_ua[STRIP_COLUMNS];
    float leaked_pc[STRIP_COLUMNS];
    float mean_v[STRIP_COLUMNS];
    float square_v2[STRIP_COLUMNS];
    float step_pc[STRIP_COLUMNS];
    float delay[STRIP_COLUMNS];
    float above_follower_v[STRIP_COLUMNS];
    float drain_share[STRIP_COLUMNS];
};

struct measuring_work {
    alignas(64) float expected[STRIP_COLUMNS];
    float light[STRIP_COLUMNS];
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
    float anchor_sum_v[STRIP_COLUMNS];
    float next_anchor_sum_v[STRIP_COLUMNS]; /* for the next epoch */
    /* Working space. */
    float own_change_v[STRIP_PAD + STRIP_COLUMNS + STRIP_PAD];
    float change_v[2][STRIP_PAD + STRIP_COLUMNS + STRIP_PAD];
    float before_v[STRIP_COLUMNS];           /* the lines, as the step began */
    float free_v[STRIP_COLUMNS + STRIP_PAD]; /* their change if no pixel drew on them */
    float drawn_pc[STRIP_PAD + STRIP_COLUMNS];
    struct strip_totals totals;
    struct seat seats[SEATS];
    struct follower follower;
    struct settling_run run;
    struct conduction conduction;
    struct charging_work charging;
    struct step_work step;
    struct tail_work tail;
    struct hold_work hold;
    struct following_work following;
    struct switching_work switching;
    struct turning_work turning;
    struct leaking_work leaking;
    struct measuring_work measuring;

    struct output_run runs[TCON_MAX_DEMUX][2];
    const struct constants *constants;
    struct strip_row *rows;
    const char *prefetch, *prefetch_end;
    struct leak_row *leak_rows;               /* NULL in the linear model */
    double (*light_log)[PANEL_LIGHT_SAMPLES]; /* two pages of sums over the spot */
    float *logged_light;                      /* by row: where its last stretch left off */
    int32_t spot_first, spot_end;             /* its columns here, widened to whole vectors */
    int32_t first_column;                     /* of the arrays; negative at the panel's left edge */
    int32_t count;                            /* columns in use, a multiple of STRIP_PAD */
    int32_t own_first, own_count;
    struct probe *probes; /* a list, or NULL */
    struct ledger_strip *ledger;
};

uint32_t strip_count(const struct constants *constants);

/* NULL if memory runs out. */
struct strip *strip_create(const struct constants *constants, uint32_t index);
void strip_destroy(struct strip *strip);

/* NULL if the row is held. */
const struct seat *strip_seat_of(const struct strip *strip, int32_t row);

/* For looking at single pixels. `at` indexes the strip's arrays. */
float strip_pixel_gain(const struct strip *strip, int32_t row, int32_t at);
float strip_pixel_v(const struct strip *strip, int32_t row, int32_t at, float decay_left);
float strip_tap_v(const struct strip *strip, int32_t row, int32_t at); /* its line, at that row */
float strip_largest_v(const struct strip *strip, int32_t row, float decay_left);

#endif
