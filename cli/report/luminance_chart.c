#include <math.h>

#include "chart/chart.h"
#include "report/charts.h"

#define MOST_POINTS 1000U
#define MOST_MARKED_POINTS 64U

struct record {
    const struct panel_frame *frames;
    size_t count;
    struct chart chart;
};

static double percent_of(const struct record *record, size_t frame, bool expected)
{
    double light = expected ? record->frames[frame].expected : record->frames[frame].light;
    return isfinite(light) ? 100 * light : 0;
}

static void fit_scales(struct record *record)
{
    struct scale *y = &record->chart.y;
    record->chart.x = (struct scale){.title = "frame",
                                     .whole = true,
                                     .low = -0.25,
                                     .high = (double)record->count - 0.75,
                                     .from = 80,
                                     .to = 1080};
    *y = (struct scale){.title = "% of white", .low = NAN, .high = NAN, .from = 220, .to = 10};
    for (size_t frame = 0; frame < record->count; frame++) {
        scale_include(y, percent_of(record, frame, false));
        scale_include(y, percent_of(record, frame, true));
    }
    double margin = fmax(0.1 * (y->high - y->low), 0.01);
    y->low = fmax(0, y->low - margin);
    y->high += margin;
}

/* A long run is drawn as the extremes of groups of frames, so that flicker still shows. */
static void draw_series(const struct record *record, bool expected)
{
    FILE *out = record->chart.out;
    size_t group = (record->count + MOST_POINTS - 1) / MOST_POINTS;
    fprintf(out, "<polyline class=\"%s\" points=\"", expected ? "expected" : "seen");
    for (size_t first = 0; first < record->count; first += group) {
        double least = INFINITY;
        double most = -INFINITY;
        for (size_t frame = first; frame < MIN(first + group, record->count); frame++) {
            least = fmin(least, percent_of(record, frame, expected));
            most = fmax(most, percent_of(record, frame, expected));
        }
        double x = scale_place(&record->chart.x, (double)first);
        fprintf(out, "%.1f,%.1f %.1f,%.1f ", x, scale_place(&record->chart.y, least), x,
                scale_place(&record->chart.y, most));
    }
    fputs("\"/>\n", out);
}

static void mark_points(const struct record *record)
{
    for (size_t frame = 0; frame < record->count; frame++) {
        double percent = percent_of(record, frame, false);
        g_autofree char *tip = g_strdup_printf("frame %zu: %.3f %%", frame, percent);
        chart_draw_dot(&record->chart, (struct point){(double)frame, percent}, 0, true, tip);
    }
}

void report_luminance_chart(const struct job *job, FILE *out)
{
    g_autoptr(GBytes) bytes = job_read(job, PANEL_FRAMES_FILE);
    struct record record = {.frames = g_bytes_get_data(bytes, NULL),
                            .count = g_bytes_get_size(bytes) / sizeof(struct panel_frame),
                            .chart.out = out};
    if (record.count == 0) {
        return;
    }
    fit_scales(&record);
    fputs(
        "<section id=\"luminance\"><h2>Luminance over time</h2>\n"
        "<p>Mean over the meter's window: <b class=\"seen\">as seen</b> (solid), and "
        "<b class=\"expected\">as the input asks</b> of the backlight as it is set (dashed).</p>\n"
        "<svg viewBox=\"0 0 1100 262\" role=\"img\" aria-label=\"Luminance in each frame\">\n",
        out);
    chart_draw_axes(&record.chart);
    draw_series(&record, true);
    draw_series(&record, false);
    if (record.count <= MOST_MARKED_POINTS) {
        mark_points(&record);
    }
    fputs("</svg></section>\n", out);
}
