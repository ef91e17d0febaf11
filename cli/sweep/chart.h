/* Draws one chart as SVG. It knows nothing of sweeps. */
#ifndef CLI_SWEEP_CHART_H
#define CLI_SWEEP_CHART_H

#include "input/input.h"

#define CHART_WIDTH 440
#define CHART_HEIGHT 320
#define CHART_COLOURS 8U

struct scale {
    const char *title;
    enum unit unit;
    bool logarithmic;
    const GPtrArray *categories; /* if set, values are indices into these texts */
    double low, high;            /* set them with scale_include, from NAN */
};

struct chart {
    GString *svg;
    double left, top;
    struct scale x, y;
};

struct point {
    double x, y;
};

void scale_include(struct scale *scale, double value);

/* Adds margins to the scales, and draws the frame, ticks and titles. Call it first. */
void chart_draw_axes(struct chart *chart);

void chart_draw_line(const struct chart *chart, struct point from, struct point to,
                     unsigned series);
void chart_draw_dot(const struct chart *chart, struct point at, unsigned series, bool filled,
                    const char *tip);
void chart_draw_bar(const struct chart *chart, double from_x, double to_x, double height);

const char *chart_colour(unsigned series);

/* `attributes` is markup; `text` is anything. */
void svg_text(GString *svg, double x, double y, const char *attributes, const char *text);

#endif
