/* What the range of the source levels means for the solver: the worst that such levels can do.
 * Nothing here depends on the picture, so every strip takes the same steps. */
#ifndef PANEL_SOLVER_RANGE_H
#define PANEL_SOLVER_RANGE_H

#include "solver/circuit/constants.h"
#include "solver/circuit/leak_kind.h"
#include "solver/circuit/modes.h"

/* A row whose gate is on. */
struct charging_range {
    double slowest_us, fastest_us; /* a pixel's time constants */
    double load;                   /* the most that a pixel's capacitance is of its line's */
    double relief; /* the square law leaves this share of the lag that the slowest of those would */
    double track_share; /* of that time constant, which is the source track's */
    double opening_us;  /* the charging time that the rising gate costs */
    double knee_v;      /* the most by which the knee bends F */
};

/* A row whose gate is falling. */
struct tail_range {
    double kickback_v;
    double knee_v;    /* so far below the threshold, the transistor counts as off */
    double length_us; /* until then, for the lowest pixel at the far end */
    double constants; /* of a pixel, that the whole tail is worth */
};

struct crystal_range {
    double highest_v;      /* across it */
    double torque;         /* at that voltage */
    double v_per_tilt;     /* by which a held pixel's voltage falls as it tilts */
    double rate;           /* of the fastest tilt, for each us */
    double creep_v_per_us; /* the product of those two */
};

/* What a held pixel can lose or gain in a frame. */
struct leak_range {
    enum leak_kind kind;
    double plain_v, reverse_v, channel_v;
};

struct drive_range {
    double swing_v; /* of a source line, against the common electrode */
    double pull_v;  /* the same for a held pixel, by its capacitors */
    struct charging_range charging;
    struct tail_range tail;
    struct crystal_range crystal;
    struct leak_range leak;
};

struct drive_range range_of(const struct constants *constants, float amplitude_v,
                            float common_swing_v);

/* The share of a line's step by which the slowest pixel lags after so long. */
double range_lag_share(const struct drive_range *range, double line_us, double duration_us);

/* Whether a pixel is quick enough to follow the sag at a steady distance. */
static inline bool range_follows_sag(const struct constants *constants,
                                     const struct drive_range *range)
{
    return 2 * range->charging.slowest_us < constants->together_us;
}

/* The field's torque on the crystal, over the elastic one. */
double range_torque(const struct constants *constants, double volts);

#endif
