/* Reading the array's state. Calls wait for the solver, unless their comment says not. */
#ifndef PANEL_SOLVER_READOUT_H
#define PANEL_SOLVER_READOUT_H

#include "solver/array.h"

struct array_totals {
    double error_squares, worst_error;
    uint32_t worst_row, worst_column;
    double window_light[3], window_expected[3]; /* by a line's place in its pixel */
    double unphysical_holds;
    double dc_most_v;
    double supplied_c; /* into the source lines */
};

/* Sums since the last call. The window spans these source lines. */
struct array_totals array_take_totals(struct array *array, uint32_t window_first,
                                      uint32_t window_end);

enum array_plane {
    PLANE_LIGHT_SUM,
    PLANE_LIGHT_LEAST,
    PLANE_LIGHT_MOST,
    PLANE_DC_SUM_V,
    PLANE_ION_V,
};

/* One float for each source line. Does not wait: call array_drain first. */
void array_read_row(const struct array *array, enum array_plane plane, uint32_t row, float *values);

/* The same for the pixels' voltages as they stand. */
void array_read_volts(const struct array *array, uint32_t row, float *volts);

double array_largest_pixel_v(struct array *array);

/* The spot's luminance without the backlight, in the frame whose holds the last scan ended. Call
 * this once after every scan. */
void array_take_light_log(struct array *array, uint32_t count, double *light);

/* Does not wait. */
struct panel_solver_work array_work(const struct array *array);

/* False, with errno, on failure. */
bool array_write_ledger(struct array *array, const char *folder);

/* Closes the probes' files, and gives each pixel probe's explanation. False: a write failed. */
bool array_finish_probes(struct array *array, struct panel_explanation *explanations);

/* For the probes on gate lines, which the solver does not see as voltages. Does not wait. */
void array_note_gate(struct array *array, int32_t line, double volts);

#endif
