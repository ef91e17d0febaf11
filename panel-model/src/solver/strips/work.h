/* The kernel's working arrays, with one value for each column of a strip. Each struct serves one
 * task, and means nothing outside it. */
#ifndef PANEL_SOLVER_WORK_H
#define PANEL_SOLVER_WORK_H

#include <stdalign.h>

#include "solver/ops.h"

#define STRIP_COLUMNS 528
#define STRIP_PAD 16 /* a vector's width: arrays that are read at a neighbour have it each side */

/* lines.c, and what the other parts of a step tell it. */
struct step_work {
    alignas(
        64) float neighbour_share[STRIP_COLUMNS]; /* of the neighbours' change that a line takes */
    float load_v[STRIP_COLUMNS],
        load_mean_v[STRIP_COLUMNS]; /* what the pixels do to a line: by the end, and in the mean */
    float tap_start_v[STRIP_COLUMNS], tap_mean_v[STRIP_COLUMNS],
        tap_end_v[STRIP_COLUMNS]; /* the line where a live row meets it */
    float drift_v[STRIP_COLUMNS]; /* of the follower, through its channel */
    /* The share of the step by which that comes late, in the mean. */
    float drift_delay[STRIP_COLUMNS];
};

/* lines.c, for the linear model's live row. */
struct switching_work {
    /* The step's length in the pixel's time constants. */
    alignas(64) float pixel_constants[STRIP_COLUMNS];
    float lag_left[STRIP_COLUMNS]; /* the share of a lag that the step leaves */
    float between[STRIP_COLUMNS];  /* the between_decays of the line and the pixel */
};

/* charge.c and tail.c, for any live row. */
struct charging_work {
    alignas(64) float push_v[STRIP_COLUMNS]; /* by the lines, through their capacitors */
    float start_v[STRIP_COLUMNS];
    /* By which the line is down, for each volt that the pixel takes: at the end, and in the mean.
     */
    float end_give[STRIP_COLUMNS], mean_give[STRIP_COLUMNS];
    /* Only while the gate is on. */
    float late_share[STRIP_COLUMNS];
    float kick_v[STRIP_COLUMNS];         /* by the gate lines over the step */
    float kick_to_come_v[STRIP_COLUMNS]; /* the mean of what is left of that */
    float gate_at_v[STRIP_COLUMNS];      /* its mean over the step */
    float start_torque[STRIP_COLUMNS];
    float turn[STRIP_COLUMNS]; /* of the crystal */
};

/* tail.c */
struct tail_work {
    alignas(64) float piece_us[STRIP_COLUMNS];
    /* Of its lag, that the gate keeps over a piece and has in the mean. */
    float gate_left[STRIP_COLUMNS], gate_mean[STRIP_COLUMNS];
    float drawn_v[STRIP_COLUMNS]; /* by which the row has pulled its lines */
    /* The share of that which a line has not recovered after a piece. */
    float line_kept[STRIP_COLUMNS];
    float piece_series[STRIP_COLUMNS],
        piece_capacitance[STRIP_COLUMNS]; /* the line's load, as in struct line_load */
    float line_v[STRIP_COLUMNS],
        line_change_v[STRIP_COLUMNS]; /* in the middle of one piece, and over it */
    float twice_late[STRIP_COLUMNS];
    float start_coming_pc[STRIP_COLUMNS];
    float moment[STRIP_COLUMNS]; /* each volt that the step lets in, times its delay */
};

/* settling.c. Those that are read at a neighbour have room for it. */
struct settling_work {
    /* Of the neighbours' change that a floating line takes. */
    alignas(64) float floating_share[STRIP_COLUMNS];
    float floating_per_pf[STRIP_COLUMNS];
    float base_v[STRIP_COLUMNS];   /* of the line's slot */
    float shared_v[STRIP_COLUMNS]; /* by which it moved as it shared its charge with its pixel */
    float driven_v[STRIP_PAD + STRIP_COLUMNS + STRIP_PAD]; /* its gap to its level, after that */
    float after_us[STRIP_PAD + STRIP_COLUMNS + STRIP_PAD]; /* from its jump to the step's end */
    float change_v[STRIP_COLUMNS + STRIP_PAD];             /* over the whole step */
    float change_integral[STRIP_COLUMNS + STRIP_PAD];
};

/* lag.c */
struct lagging_work {
    alignas(64) float driven_us[STRIP_COLUMNS];
    float floating_us[STRIP_COLUMNS],
        sag_gap_v[STRIP_COLUMNS];    /* of the line's slot, and since it */
    float pixel_rate[STRIP_COLUMNS]; /* at which a pixel and its floating line meet, for each us */
    float rate_gap[STRIP_COLUMNS];   /* between the two modes of a pixel and its driven line */
    float scale_v[STRIP_COLUMNS];    /* of both modes */
    float lag_v[STRIP_COLUMNS];      /* of a pixel behind its line */
};

/* follower.c */
struct following_work {
    alignas(64) float pixel_overdrive_v[STRIP_COLUMNS];
    float pixel_share[STRIP_COLUMNS]; /* all held pixels' capacitance over the line's */
    float late_share[STRIP_COLUMNS];
    float first_ratio[STRIP_COLUMNS],
        last_ratio[STRIP_COLUMNS]; /* the knee_ratio before the step and after it */
    float end_give[STRIP_COLUMNS], mean_give[STRIP_COLUMNS]; /* as in struct charging_work */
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

/* A stretch that has just ended, as charge: in volts at the usual capacitance. */
struct stretch_work {
    alignas(64) float mean_v[STRIP_COLUMNS];
    float square_v2[STRIP_COLUMNS], end_v[STRIP_COLUMNS];
    float pull_v[STRIP_COLUMNS];   /* the column's mean pull */
    float coming_v[STRIP_COLUMNS]; /* the part of end_v that unfinished edges have yet to bring */
    float trend_v[STRIP_COLUMNS];  /* by which the charge grew over the stretch */
};

/* What the crystal makes of that; and at a hold's end, of the whole hold. */
struct hold_work {
    alignas(64) float mean_v[STRIP_COLUMNS];
    float square_v2[STRIP_COLUMNS];
    float mean_tilt[STRIP_COLUMNS]; /* only with storage on a gate line */
};

/* crystal.c. A size is a capacitance over the usual one. */
struct turning_work {
    alignas(64) float start_size[STRIP_COLUMNS];
    float felt_v[STRIP_COLUMNS];       /* the RMS charge that the ions do not screen */
    float felt_trend_v[STRIP_COLUMNS]; /* by which that grows over the stretch */
    float rate[STRIP_COLUMNS];         /* of the tilt, for each relax time */
    float stiffness[STRIP_COLUMNS];    /* by which the rate falls for each unit of tilt */
    float scale[STRIP_COLUMNS],
        square_scale[STRIP_COLUMNS];    /* the means of 1 / size and of its square */
    float tilt_variance[STRIP_COLUMNS]; /* within the steps */
    /* Over one step. */
    float mean_rise[STRIP_COLUMNS], mean_tilt[STRIP_COLUMNS], per_size[STRIP_COLUMNS];
    float bend[STRIP_COLUMNS]; /* the step's correction, and before that its weight */
    /* Only in the meter's spot, as a step began. */
    float earlier_tilt[STRIP_COLUMNS], earlier_stiffness[STRIP_COLUMNS];
};

/* leakage.c. Charges are as in struct stretch_work. */
struct leaking_work {
    alignas(64) float leaked_v[STRIP_COLUMNS];
    float mean_v[STRIP_COLUMNS], square_v2[STRIP_COLUMNS]; /* what that adds to the stretch's */
    /* The follower, as if it had stood still. */
    float follower_v[STRIP_COLUMNS], follower_open_v[STRIP_COLUMNS],
        follower_overdrive_v[STRIP_COLUMNS], follower_reverse_ua[STRIP_COLUMNS];
    float drain_start[STRIP_COLUMNS],
        drain_end[STRIP_COLUMNS]; /* the shares of the stretch between which it conducts */
    /* Over one step. */
    float step_v[STRIP_COLUMNS], delay[STRIP_COLUMNS], above_follower_v[STRIP_COLUMNS],
        drain_share[STRIP_COLUMNS];
};

/* light.c */
struct measuring_work {
    alignas(64) float expected[STRIP_COLUMNS];
    float light[STRIP_COLUMNS],
        power[STRIP_COLUMNS]; /* the latter: the light's logarithm, times the gamma's exponent */
};

#endif
