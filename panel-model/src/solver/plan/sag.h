/* The common electrode's sag. All the lines' current returns through its resistance, which slows
 * whatever they do together. Strips never see each other, so the planner follows the mean of the
 * lines behind each select, and tells the strips the loss of drive that has the same effect. */
#ifndef PANEL_SOLVER_SAG_H
#define PANEL_SOLVER_SAG_H

#include <tconsim/pins.h>

#include "solver/plan/pushes.h"
#include "solver/plan/ripple.h"

struct sag {
    const struct constants *constants;
    bool followed; /* a span has come in which it mattered */
    /* How many of a line's two neighbours lie behind each select, in the mean. */
    double neighbours[TCON_MAX_DEMUX][TCON_MAX_DEMUX];
    double mean_output_v, edge_outputs_v; /* the latter: the first and the last, summed */
    double lost_v; /* of that mean output, by which a ripple that sags ends short */
    double line_v[TCON_MAX_DEMUX];
    double edge_excess_v; /* of the two outermost lines over the mean, summed */
    float *pixel_v;       /* by row and select: as last written */
    double sag_v;         /* at the end of the last step */
    /* The steps take the sag at its end throughout, and the lines to move quickly. This is what the
     * held rows miss by that. */
    struct moments missed;
};

/* What the sag did in one step. */
struct sag_change {
    double gap_v; /* of the mean driven line, as the step began */
    double rise_v, mean_rise_v;
    struct line_drift drift;
};

/* False if memory runs out. Close it either way. */
bool sag_open(struct sag *sag, const struct constants *constants);
void sag_close(struct sag *sag);

/* From now on. The mean lines and pixels start at 0 V, and are right once they have been written.
 */
void sag_follow(struct sag *sag);

/* What the driver's outputs stand at: by their levels, or each one's voltage. */
void sag_note_levels(struct sag *sag, const float *volts, const uint16_t *levels);
void sag_note_ripple(struct sag *sag, const struct ripple_table *table, const uint16_t *levels);
void sag_note_outputs(struct sag *sag, const float *outputs_v);

/* Lowers the step's targets, and sets its bend. `row` is one whose gate is on, or
 * NO_ROW. */
struct sag_change sag_step(struct sag *sag, struct op_step *step, int32_t row);

#endif
