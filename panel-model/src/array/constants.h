/* The circuit reduced to what the solver needs. The linear model is the full one with its extra
 * effects at zero. */
#ifndef PANEL_ARRAY_CONSTANTS_H
#define PANEL_ARRAY_CONSTANTS_H

#include "optics.h"

struct constants {
    uint32_t columns, rows;
    uint32_t demux, demux_shift;
    bool fine;
    /* A pixel, as a charge that is put on it sees it. */
    float rest_pf, tilt_pf, usual_pf;
    float vertical_share; /* of its change that reaches the next row */
    uint32_t vertical_reach;
    float own_share, next_share; /* of a line's change that reaches a held pixel */
    float on_mohm, off_mohm;
    float channel_slope; /* share of the conductance lost for each volt of the source */
    float overdrive_v;   /* gate above threshold, with the source at its middle */
    float gate_swing_v, gate_delay_us, dead_delays;
    /* A source line, with its held pixels lumped in. */
    float line_pf, mutual_pf, first_line_lacks_pf;
    double line_us, pixel_us, leak_us;
    /* Liquid crystal. */
    struct crystal_curve curve;
    float relax_us, retention;
    struct level_curve levels;
    float level_light[256];
};

void constants_init(struct constants *constants, const struct panel_setup *setup);

/* How much of a line's pull a row feels, where 1 is a row far from the edges. */
float constants_row_gain(const struct constants *constants, int32_t row);

#endif
