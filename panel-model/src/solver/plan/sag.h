/* The common electrode's sag. All the lines' current returns through its resistance, which slows
 * whatever they do together. Strips never see each other, so the planner follows the mean of the
 * lines behind each select, and tells the strips the loss of drive that has the same effect. */
#ifndef PANEL_SOLVER_SAG_H
#define PANEL_SOLVER_SAG_H

#include <tconsim/pins.h>

#include "solver/circuit/constants.h"
#include "solver/ops.h"

struct sag {
    const struct constants *constants;
    bool followed; /* a span has been too short for the sag to die away in it */
    /* How many of a line's two neighbours lie behind each select, in the mean. */
    double neighbours[TCON_MAX_DEMUX][TCON_MAX_DEMUX];
    double mean_output_v, edge_outputs_v; /* the latter: the first and the last, summed */
    double line_v[TCON_MAX_DEMUX];
    double edge_excess_v; /* of the two outermost lines over the mean, summed */
    float *pixel_v;       /* by row and select: as last written */
    double last_gap_v;    /* of the mean driven line, as the last step began */
    double sag_v;         /* at the end of the last step */
};

/* False if memory runs out. Close it either way. */
bool sag_open(struct sag *sag, const struct constants *constants);
void sag_close(struct sag *sag);

/* What the driver's outputs stand at: by their levels, or each one's voltage. */
void sag_note_levels(struct sag *sag, const float *volts, const uint16_t *levels);
void sag_note_outputs(struct sag *sag, const float *outputs_v);

/* The lines have got new levels, which will stand for so long. */
void sag_note_span(struct sag *sag, double span_us);

/* Lowers the step's targets. `row` is one whose gate is on, or NO_ROW. Returns by how much the sag
 * has risen. */
double sag_step(struct sag *sag, struct op_step *step, int32_t row);

#endif
