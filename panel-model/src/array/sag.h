/* The common electrode's sag. All the lines' current returns through its resistance, which slows
 * whatever they do together. Strips never see each other, so the planner follows the mean of the
 * lines behind each select, and tells the strips the loss of drive that has the same effect. */
#ifndef PANEL_ARRAY_SAG_H
#define PANEL_ARRAY_SAG_H

#include <tconsim/pins.h>

#include "array/constants.h"
#include "array/ops.h"

struct sag {
    const struct constants *constants;
    double shared_mohm; /* the common electrode's resistance, times the outputs that share it */
    bool followed;      /* a span has been too short for the sag to die away in it */
    /* How many of a line's two neighbours lie behind each select, in the mean. */
    double neighbours[TCON_MAX_DEMUX][TCON_MAX_DEMUX];
    double mean_output_v, edge_outputs_v; /* the latter: the first and the last, summed */
    double line_v[TCON_MAX_DEMUX];
    double edge_excess_v; /* of the two outermost lines over the mean, summed */
    float *pixel_v;       /* by row and select: as last written */
    double last_gap_v;    /* of the mean driven line, as the last step began */
    double sag_v;         /* at the end of the last step */
};

/* False if memory runs out. Free pixel_v either way. */
bool sag_open(struct sag *sag, const struct constants *constants, double common_mohm);

/* The time constant of the lines when they all move together. */
double sag_together_us(const struct sag *sag);

/* The lines have got new levels, which will stand for so long. */
void sag_note_span(struct sag *sag, double span_us);

/* Lowers the step's targets. `row` is one whose gate is on, or NO_ROW. */
void sag_step(struct sag *sag, struct op_step *step, int32_t row);

#endif
