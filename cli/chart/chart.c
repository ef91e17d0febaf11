#include "chart/chart.h"

#include <math.h>

#define MARGIN 0.05
#define TICK_SPACING 55.0
#define CHARACTER_WIDTH 6.8
#define SLANTED_CHARACTERS 16
#define MAX_CATEGORY_LABELS 16U

/* Okabe and Ito's colours, which colour-blind readers can tell apart. Gray replaces their yellow,
 * which is faint on white. */
const char *chart_colour(unsigned series)
{
    static const char *const colours[CHART_COLOURS] = {"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                                       "#e69f00", "#56b4e9", "#000000", "#999999"};
    return colours[series % CHART_COLOURS];
}

static char *escape(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    for (char *at = valid; *at; at++) { /* XML has no way to write most control characters */
        *at = (char)(g_ascii_iscntrl(*at) ? ' ' : *at);
    }
    return g_markup_escape_text(valid, -1);
}

void svg_text(FILE *out, double x, double y, const char *attributes, const char *text)
{
    g_autofree char *escaped = escape(text);
    fprintf(out, "<g transform=\"translate(%.1f %.1f)\"><text %s>%s</text></g>\n", x, y, attributes,
            escaped);
}

void scale_include(struct scale *scale, double value)
{
    scale->low = fmin(scale->low, value);
    scale->high = fmax(scale->high, value);
}

void scale_add_margins(struct scale *scale)
{
    if (scale->categories) {
        scale->low = -0.5;
        scale->high = scale->categories->len - 0.5;
    } else if (isnan(scale->low)) {
        scale->logarithmic = false;
        scale->low = 0;
        scale->high = 1;
    } else if (scale->logarithmic && scale->low > 0 && scale->high >= 10 * scale->low) {
        double factor = pow(scale->high / scale->low, MARGIN);
        scale->low /= factor;
        scale->high *= factor;
    } else {
        double span = fmax(scale->high - scale->low, fabs(scale->high) * 1e-4);
        double margin = span > 0 ? span * MARGIN : 1;
        scale->logarithmic = false;
        scale->low -= margin;
        scale->high += margin;
    }
}

static double length_of(const struct scale *scale)
{
    return fabs(scale->to - scale->from);
}

double scale_place(const struct scale *scale, double value)
{
    double share = scale->logarithmic ? log(value / scale->low) / log(scale->high / scale->low)
                                      : (value - scale->low) / (scale->high - scale->low);
    return scale->from + share * (scale->to - scale->from);
}

/* The distance between ticks: 1, 2 or 5 times a power of ten, or whole decades or categories. */
static double tick_step(const struct scale *scale)
{
    if (scale->categories) {
        return ceil((double)scale->categories->len / MAX_CATEGORY_LABELS);
    }
    double ticks = length_of(scale) / TICK_SPACING;
    if (scale->logarithmic) {
        return ceil(log10(scale->high / scale->low) / ticks);
    }
    double rough = fmax((scale->high - scale->low) / ticks, scale->whole);
    double power = pow(10, floor(log10(rough)));
    return power * (rough > 7 * power ? 10 : rough > 3 * power ? 5 : rough > 1.5 * power ? 2 : 1);
}

/* The value at a tick, or NAN if the scale has no tick of that index. */
static double tick_at(const struct scale *scale, int index)
{
    double step = tick_step(scale);
    double tick =
        (ceil((scale->logarithmic ? log10(scale->low) : scale->low) / step) + index) * step;
    tick = scale->logarithmic ? pow(10, tick) : tick;
    return tick <= scale->high ? tick : NAN;
}

static char *tick_label(const struct scale *scale, double tick)
{
    if (scale->categories) {
        return g_strdup(scale->categories->pdata[(guint)tick]);
    }
    g_autofree char *rounded = g_strdup_printf("%.9g", tick);
    return quantity_format(g_ascii_strtod(rounded, NULL) + 0.0, scale->unit);
}

static bool needs_slant(const struct scale *scale)
{
    glong longest = 0;
    int count = 0;
    for (; !isnan(tick_at(scale, count)); count++) {
        g_autofree char *label = tick_label(scale, tick_at(scale, count));
        longest = MAX(longest, g_utf8_strlen(label, -1));
    }
    return (double)longest * CHARACTER_WIDTH * count > length_of(scale);
}

/* Cuts a long label at its start, since file names usually differ at their ends. */
static char *shortened(const char *label)
{
    glong excess = g_utf8_strlen(label, -1) - SLANTED_CHARACTERS;
    return excess > 1 ? g_strconcat("…", g_utf8_offset_to_pointer(label, excess), NULL)
                      : g_strdup(label);
}

static void draw_grid_line(const struct chart *chart, struct point from, struct point to)
{
    fprintf(chart->out, "<path class=\"grid\" d=\"M%.1f %.1fL%.1f %.1f\" stroke=\"#e4e4e4\"/>\n",
            from.x, from.y, to.x, to.y);
}

static void draw_x_axis(const struct chart *chart)
{
    const struct scale *scale = &chart->x;
    const double bottom = chart->y.from;
    const bool slanted = needs_slant(scale);
    for (int i = 0; !isnan(tick_at(scale, i)); i++) {
        double x = scale_place(scale, tick_at(scale, i));
        g_autofree char *label = tick_label(scale, tick_at(scale, i));
        g_autofree char *brief = shortened(label);
        draw_grid_line(chart, (struct point){x, bottom}, (struct point){x, chart->y.to});
        svg_text(chart->out, x, bottom + 15,
                 slanted ? "text-anchor=\"end\" font-size=\"10\" transform=\"rotate(-20)\""
                         : "text-anchor=\"middle\"",
                 slanted ? brief : label);
    }
    svg_text(chart->out, (scale->from + scale->to) / 2, bottom + (slanted ? 62 : 36),
             "text-anchor=\"middle\" font-weight=\"bold\"", scale->title);
}

static void draw_y_axis(const struct chart *chart)
{
    const struct scale *scale = &chart->y;
    const double left = chart->x.from;
    for (int i = 0; !isnan(tick_at(scale, i)); i++) {
        double y = scale_place(scale, tick_at(scale, i));
        g_autofree char *label = tick_label(scale, tick_at(scale, i));
        draw_grid_line(chart, (struct point){left, y}, (struct point){chart->x.to, y});
        svg_text(chart->out, left - 6, y + 4, "text-anchor=\"end\"", label);
    }
    svg_text(chart->out, left - 66, (scale->from + scale->to) / 2,
             "text-anchor=\"middle\" font-weight=\"bold\" transform=\"rotate(-90)\"", scale->title);
}

void chart_draw_axes(const struct chart *chart)
{
    draw_x_axis(chart);
    if (chart->y.title) {
        draw_y_axis(chart);
    }
    fprintf(chart->out,
            "<rect class=\"grid\" x=\"%.1f\" y=\"%.1f\" width=\"%g\" height=\"%g\" fill=\"none\" "
            "stroke=\"#666\"/>\n",
            chart->x.from, chart->y.to, length_of(&chart->x), length_of(&chart->y));
}

void chart_draw_line(const struct chart *chart, struct point from, struct point to, unsigned series)
{
    fprintf(chart->out, "<path d=\"M%.1f %.1fL%.1f %.1f\" stroke=\"%s\" stroke-width=\"1.5\"/>\n",
            scale_place(&chart->x, from.x), scale_place(&chart->y, from.y),
            scale_place(&chart->x, to.x), scale_place(&chart->y, to.y), chart_colour(series));
}

void chart_draw_dot(const struct chart *chart, struct point at, unsigned series, bool filled,
                    const char *tip)
{
    g_autofree char *escaped = escape(tip);
    fprintf(chart->out,
            "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"2.8\" stroke=\"%s\" fill=\"%s\">"
            "<title>%s</title></circle>\n",
            scale_place(&chart->x, at.x), scale_place(&chart->y, at.y), chart_colour(series),
            filled ? chart_colour(series) : "white", escaped);
}

void chart_draw_bar(const struct chart *chart, double from_x, double to_x, double height)
{
    fprintf(chart->out, "<path d=\"M%.1f %.1fV%.1fH%.1fV%.1fz\" fill=\"%s\" stroke=\"white\"/>\n",
            scale_place(&chart->x, from_x), scale_place(&chart->y, 0),
            scale_place(&chart->y, height), scale_place(&chart->x, to_x), scale_place(&chart->y, 0),
            chart_colour(0));
}
