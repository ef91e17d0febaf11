/* Draws SVG charts, for the report and for sweeps. A page's style sheet may override the colours.
 */
#ifndef CLI_CHART_CHART_H
#define CLI_CHART_CHART_H

#include <stdio.h>

#include "input/input.h"

#define CHART_COLOURS 8U

struct scale {
    const char *title;
    enum unit unit;
    bool logarithmic;
    bool whole;                  /* it counts things, so ticks lie on whole numbers */
    const GPtrArray *categories; /* if set, values are indices into these texts */
    double low, high;            /* in the data's unit; scale_include can find them, from NAN */
    double from, to;             /* where `low` and `high` lie in the picture */
};

struct chart {
    FILE *out;
    struct scale x, y;
};

struct point {
    double x, y;
};

void scale_include(struct scale *scale, double value);

/* Widens the range a little, so that no point lies on the frame. */
void scale_add_margins(struct scale *scale);

/* Where a value lies in the picture. */
double scale_place(const struct scale *scale, double value);

/* Draws the frame, the grid, the ticks' labels and the titles. A y scale without a title gets no
 * ticks. */
void chart_draw_axes(const struct chart *chart);

void chart_draw_line(const struct chart *chart, struct point from, struct point to,
                     unsigned series);
void chart_draw_dot(const struct chart *chart, struct point at, unsigned series, bool filled,
                    const char *tip);
void chart_draw_bar(const struct chart *chart, double from_x, double to_x, double height);

const char *chart_colour(unsigned series);

/* `attributes` is markup, and is written as it is. `text` is escaped. */
void svg_text(FILE *out, double x, double y, const char *attributes, const char *text);

#endif
