/* A sweep's plot: a row of charts for each metric. A row has a chart against the first grid key,
 * one against each random key, and a histogram if there are any. Grid keys give the colours. */
#include <math.h>

#include "chart/chart.h"
#include "sweep/table.h"

#define MAX_RANDOM_CHARTS 4U
#define MAX_BINS 20U
#define LINE_HEIGHT 18.0
#define LOG_RATIO 100

/* Each chart has a cell of this size, and its frame lies inside that. */
#define CELL_WIDTH 440
#define CELL_HEIGHT 320
#define FRAME_LEFT 84
#define FRAME_RIGHT 414
#define FRAME_TOP 12
#define FRAME_BOTTOM 248

struct plot {
    const struct table *table;
    FILE *svg;
    int first_grid;       /* index of the axis, or -1 */
    guint first_coloured; /* this grid axis and those after it make the series */
    unsigned series_count;
};

static const struct axis *axis_of(const struct plot *plot, guint index)
{
    return plot->table->plan->axes->pdata[index];
}

/* Later grid keys change faster, so the series repeat with this period. */
static unsigned series_of(const struct plot *plot, unsigned row)
{
    return row / (unsigned)plot->table->plan->samples % plot->series_count;
}

static struct point point_of(const struct plot *plot, unsigned row, guint axis_index,
                             const char *metric)
{
    const struct axis *axis = axis_of(plot, axis_index);
    const char *text = plot->table->rows[row].values[axis_index];
    guint category = 0;
    if (!axis->numeric) {
        g_ptr_array_find_with_equal_func(axis->values, text, g_str_equal, &category);
    }
    return (struct point){axis->numeric ? axis_number(axis, text) : category,
                          row_metric(&plot->table->rows[row], metric)};
}

static struct chart empty_chart(const struct plot *plot, double left, double top)
{
    return (struct chart){
        plot->svg,
        {.low = NAN, .high = NAN, .from = left + FRAME_LEFT, .to = left + FRAME_RIGHT},
        {.low = NAN, .high = NAN, .from = top + FRAME_BOTTOM, .to = top + FRAME_TOP}};
}

static void draw_axes(struct chart *chart)
{
    scale_add_margins(&chart->x);
    scale_add_margins(&chart->y);
    chart_draw_axes(chart);
}

static void draw_job(const struct plot *plot, const struct chart *chart, unsigned row,
                     struct point at)
{
    g_autofree char *values = plan_describe(plot->table->plan, row + 1);
    g_autofree char *tip = g_strdup_printf("job %u: %s: %g", row + 1, values, at.y);
    chart_draw_dot(chart, at, series_of(plot, row),
                   row_status(&plot->table->rows[row]) == STATUS_OK, tip);
}

static void draw_against(const struct plot *plot, struct chart chart, guint axis_index,
                         const char *metric)
{
    const struct axis *axis = axis_of(plot, axis_index);
    unsigned count = plot->table->count;
    struct point *points = g_new(struct point, count);
    chart.x.title = axis->name;
    chart.x.unit = axis->unit;
    chart.x.categories = axis->numeric ? NULL : axis->values;
    chart.y.title = metric;
    for (unsigned row = 0; row < count; row++) {
        points[row] = point_of(plot, row, axis_index, metric);
        scale_include(&chart.x, points[row].x);
        scale_include(&chart.y, points[row].y);
    }
    bool listed = axis->first == axis->second; /* a list does not say how it is spaced */
    chart.x.logarithmic =
        axis->numeric && (axis->logarithmic || (listed && chart.x.high >= LOG_RATIO * chart.x.low));
    draw_axes(&chart);
    bool joined = axis->kind == AXIS_GRID && axis->numeric && plot->table->plan->samples == 1;
    for (unsigned row = 0; joined && row + plot->series_count < count; row++) {
        if (!isnan(points[row].y + points[row + plot->series_count].y)) {
            chart_draw_line(&chart, points[row], points[row + plot->series_count],
                            series_of(plot, row));
        }
    }
    for (unsigned row = 0; row < count; row++) {
        if (!isnan(points[row].y)) {
            draw_job(plot, &chart, row, points[row]);
        }
    }
    g_free(points);
}

static void draw_histogram(const struct table *table, struct chart chart, const char *metric)
{
    unsigned bins = MIN(MAX_BINS, (unsigned)ceil(sqrt(table->count)));
    unsigned counts[MAX_BINS] = {0};
    chart.x.title = metric;
    chart.y.title = "jobs";
    chart.y.whole = true;
    scale_include(&chart.y, 0);
    for (unsigned row = 0; row < table->count; row++) {
        scale_include(&chart.x, row_metric(&table->rows[row], metric));
    }
    double low = chart.x.low;
    double width = chart.x.high > low ? (chart.x.high - low) / bins : 1;
    for (unsigned row = 0; row < table->count; row++) {
        double bin = (row_metric(&table->rows[row], metric) - low) / width;
        if (!isnan(bin)) {
            scale_include(&chart.y, ++counts[(unsigned)fmin(bin, bins - 1)]);
        }
    }
    scale_include(&chart.x, low + width * bins);
    draw_axes(&chart);
    for (unsigned bin = 0; bin < bins && !isnan(low); bin++) {
        chart_draw_bar(&chart, low + bin * width, low + (bin + 1) * width, counts[bin]);
    }
}

/* Returns the row's width. */
static double draw_row(const struct plot *plot, double top, const char *metric)
{
    double left = 0;
    unsigned random = 0;
    for (guint i = 0; i < plot->table->plan->axes->len; i++) {
        if (axis_of(plot, i)->kind == AXIS_GRID ? (int)i == plot->first_grid
                                                : random++ < MAX_RANDOM_CHARTS) {
            draw_against(plot, empty_chart(plot, left, top), i, metric);
            left += CELL_WIDTH;
        }
    }
    if (random > 0) {
        draw_histogram(plot->table, empty_chart(plot, left, top), metric);
        left += CELL_WIDTH;
    }
    return left;
}

static char *series_name(const struct plot *plot, unsigned series)
{
    const struct row *row = &plot->table->rows[series * (unsigned)plot->table->plan->samples];
    GString *name = g_string_new("●");
    for (guint i = plot->first_coloured; row->values[i]; i++) {
        if (axis_of(plot, i)->kind == AXIS_GRID) {
            g_string_append_printf(name, " %s = %s", axis_of(plot, i)->name, row->values[i]);
        }
    }
    return g_string_free(name, FALSE);
}

/* Returns the height taken. */
static double draw_heading(const struct plot *plot)
{
    const struct scenario_request *request = &plot->table->plan->request;
    g_autofree char *file = request->file ? g_filename_display_basename(request->file) : NULL;
    const char *subject = file ? file : request->preset ? request->preset : "Sweep";
    g_autofree char *title = g_strdup_printf("%s: %u jobs", subject, plot->table->count);
    double y = LINE_HEIGHT * 1.5;
    svg_text(plot->svg, 12, y, "font-size=\"16\" font-weight=\"bold\"", title);
    svg_text(plot->svg, 12, y += LINE_HEIGHT, "fill=\"#666\"",
             plot->series_count > CHART_COLOURS
                 ? "Hollow: the job failed. Colours repeat: hover over a point."
                 : "Hollow: the job failed.");
    for (unsigned i = 0; plot->series_count > 1 && i < MIN(plot->series_count, CHART_COLOURS);
         i++) {
        g_autofree char *name = series_name(plot, i);
        g_autofree char *colour = g_strdup_printf("fill=\"%s\"", chart_colour(i));
        svg_text(plot->svg, 12, y += LINE_HEIGHT, colour, name);
    }
    return y + LINE_HEIGHT / 2;
}

/* Curves run along the first grid key, and the other grid keys choose the colour. A sweep with
 * random keys has no curves, so its first grid key chooses the colour too. */
static void choose_series(struct plot *plot)
{
    const struct plan *plan = plot->table->plan;
    for (guint i = 0; i < plan->axes->len; i++) {
        if (axis_of(plot, i)->kind != AXIS_GRID) {
            continue;
        }
        if (plot->first_grid < 0) {
            plot->first_grid = (int)i;
            plot->first_coloured = plan->samples > 1 ? i : i + 1;
        }
        plot->series_count *= i >= plot->first_coloured ? axis_of(plot, i)->values->len : 1;
    }
}

char *table_plot_svg(const struct table *table)
{
    g_autofree char *body = NULL;
    size_t body_bytes;
    FILE *svg = open_memstream(&body, &body_bytes);
    if (!svg) {
        g_error("out of memory");
    }
    struct plot plot = {.table = table, .svg = svg, .first_grid = -1, .series_count = 1};
    choose_series(&plot);
    double width = 0;
    double height = draw_heading(&plot);
    for (const char *const *metric = table_chosen_metrics(table); *metric; metric++) {
        width = draw_row(&plot, height, *metric);
        height += CELL_HEIGHT;
    }
    fclose(svg);
    return g_strdup_printf("<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%g\" height=\"%g\" "
                           "font-family=\"sans-serif\" font-size=\"12\">\n"
                           "<rect width=\"100%%\" height=\"100%%\" fill=\"white\"/>\n%s</svg>\n",
                           width, height, body);
}
