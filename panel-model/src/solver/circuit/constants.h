/* The circuit reduced to what the solver needs. The linear model is the full one with its extra
 * effects at zero. Units are pF, us, Mohm and uA. */
#ifndef PANEL_SOLVER_CONSTANTS_H
#define PANEL_SOLVER_CONSTANTS_H

#include "optics.h"
#include "solver/circuit/accuracy.h"
#include "solver/circuit/track.h"
#include "spot.h"

#define REVERSE_RATED_V 15.0F
#define MAX_VERTICAL_REACH 8U

/* The transistor's law at the panel's temperature. docs/solver.md has the symbols. */
struct transistor {
    float gain_ua;     /* K / 2, for each square volt */
    float threshold_v; /* Vt */
    float soft_v;      /* w; tiny if the transistor has no swing */
    float reverse_ua;  /* with one end 15 V above the gate */
    float reverse_doublings_per_v;
};

struct constants {
    uint32_t columns, rows;
    uint32_t demux, demux_shift;
    bool full;
    struct accuracy accuracy;
    uint32_t caps; /* that the circuit itself hits */
    /* A pixel, as a charge that is put on it sees it. */
    float rest_pf, tilt_pf, usual_pf;
    float vertical_share; /* of its change that reaches the next row */
    uint32_t vertical_reach;
    float own_share, next_share; /* of a line's change that reaches a held pixel */
    float rail_share;            /* the same for a change of all gate lines */
    float gate_pf, storage_pf;
    int32_t storage_row_offset; /* the row whose storage lies on gate line n is n + this; 0: none */
    float on_mohm, off_mohm;
    struct transistor transistor;
    float gate_on_v, gate_off_v, gate_delay_us; /* against ground */
    /* A source line, with its held pixels lumped in. */
    float line_pf, mutual_pf, first_line_lacks_pf;
    double line_us, pixel_us, leak_us;
    struct track track;
    /* The common electrode's resistance, times the outputs that share it. */
    double shared_mohm;
    double together_us;      /* the lines' time constant when they all move alike */
    double floating_leak_us; /* in which all rows' leakage moves a floating line */
    bool do_lines_leak;      /* enough to matter */
    /* The supplies and the timing. */
    float middle_v;
    bool gate_rails_still;
    double line_time_us, frame_us, longest_frame_us;
    /* Liquid crystal. */
    struct crystal_curve curve;
    uint8_t colours[3]; /* of the lines of a pixel */
    float relax_us, retention;
    double retention_us;
    struct level_curve levels;
    float level_light[256];
    struct spot spot;
};

void constants_init(struct constants *constants, const struct panel_setup *setup);

/* How much of a line's pull a row feels, where 1 is a row far from the edges. */
float constants_row_gain(const struct constants *constants, int32_t row);

/* F of the transistor's law. */
double constants_opening_v(const struct constants *constants, double overdrive_v);

/* Through a transistor whose gate is at VGL, by one end that stands at `volts` against ground. */
double constants_channel_leak_ua(const struct constants *constants, double volts);
double constants_reverse_leak_ua(const struct constants *constants, double volts);

/* The demux select that reaches a source line. */
uint32_t constants_select_of(const struct constants *constants, uint32_t column);

#endif
