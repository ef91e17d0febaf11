#include <math.h>

#include "report/axis.h"
#include "report/charts.h"

#define MOST_POINTS 1000U
#define MOST_MARKED_POINTS 64U

struct chart {
    const struct panel_frame *frames;
    size_t count;
    struct axis x, y;
};

static double percent_of(const struct chart *chart, size_t frame, bool expected)
{
    double light = expected ? chart->frames[frame].expected : chart->frames[frame].light;
    return isfinite(light) ? 100 * light : 0;
}

static void fit_y(struct chart *chart)
{
    double least = INFINITY;
    double most = -INFINITY;
    for (size_t index = 0; index < 2 * chart->count; index++) {
        least = fmin(least, percent_of(chart, index / 2, index % 2));
        most = fmax(most, percent_of(chart, index / 2, index % 2));
    }
    double margin = fmax(0.1 * (most - least), 0.01);
    chart->y = (struct axis){fmax(0, least - margin), most + margin, 220, 10};
}

/* A long run is drawn as the extremes of groups of frames, so that flicker still shows. */
static void draw_series(FILE *out, const struct chart *chart, bool expected)
{
    size_t group = (chart->count + MOST_POINTS - 1) / MOST_POINTS;
    fprintf(out, "<polyline class=\"%s\" points=\"", expected ? "expected" : "seen");
    for (size_t first = 0; first < chart->count; first += group) {
        double least = INFINITY;
        double most = -INFINITY;
        for (size_t frame = first; frame < MIN(first + group, chart->count); frame++) {
            least = fmin(least, percent_of(chart, frame, expected));
            most = fmax(most, percent_of(chart, frame, expected));
        }
        double x = axis_place(&chart->x, (double)first);
        fprintf(out, "%.1f,%.1f %.1f,%.1f ", x, axis_place(&chart->y, least), x,
                axis_place(&chart->y, most));
    }
    fputs("\"/>\n", out);
}

static void mark_points(FILE *out, const struct chart *chart)
{
    for (size_t frame = 0; frame < chart->count; frame++) {
        double percent = percent_of(chart, frame, false);
        fprintf(out,
                "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"3.5\">"
                "<title>frame %zu: %.3f %%</title></circle>\n",
                axis_place(&chart->x, (double)frame), axis_place(&chart->y, percent), frame,
                percent);
    }
}

void chart_luminance(const struct job *job, FILE *out)
{
    g_autoptr(GBytes) bytes = job_read(job, PANEL_FRAMES_FILE);
    struct chart chart = {.frames = g_bytes_get_data(bytes, NULL),
                          .count = g_bytes_get_size(bytes) / sizeof(struct panel_frame)};
    if (chart.count == 0) {
        return;
    }
    chart.x = (struct axis){-0.25, (double)chart.count - 0.75, 80, 1080};
    fit_y(&chart);
    fputs("<section id=\"luminance\"><h2>Luminance over time</h2>\n"
          "<p>Mean over the meter's window: <b class=\"seen\">as seen</b> (solid), and "
          "<b class=\"expected\">as the input asks</b> (dashed).</p>\n"
          "<svg viewBox=\"0 0 1100 262\" role=\"img\" aria-label=\"Luminance in each frame\">\n",
          out);
    axis_draw_x(out, &chart.x, &chart.y, 1, "frame");
    axis_draw_y(out, &chart.y, &chart.x, "% of white");
    draw_series(out, &chart, true);
    draw_series(out, &chart, false);
    if (chart.count <= MOST_MARKED_POINTS) {
        mark_points(out, &chart);
    }
    fputs("</svg></section>\n", out);
}
