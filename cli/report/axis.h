/* A linear axis of an SVG chart. */
#ifndef CLI_REPORT_AXIS_H
#define CLI_REPORT_AXIS_H

#include <stdio.h>

struct axis {
    double least, most; /* in the data's unit */
    double from, to;    /* where those lie in the picture */
};

double axis_place(const struct axis *axis, double value);

/* Grid lines at round values, reaching across the other axis, with their numbers and a title. */
void axis_draw_x(FILE *out, const struct axis *x, const struct axis *y, double least_step,
                 const char *title);
void axis_draw_y(FILE *out, const struct axis *y, const struct axis *x, const char *title);

#endif
