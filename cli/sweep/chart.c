#include "sweep/chart.h"

#include <math.h>

#define INSET_LEFT 84.0
#define INSET_TOP 12.0
#define AREA_WIDTH 330.0
#define AREA_HEIGHT 236.0
#define MARGIN 0.05
#define TICKS 5.0
#define CHARACTER_WIDTH 6.8
#define SLANTED_CHARACTERS 16
#define MAX_CATEGORY_LABELS 16U

/* Okabe and Ito's colours, which stay apart under colour blindness; grey stands for their yellow.
 */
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

void svg_text(GString *svg, double x, double y, const char *attributes, const char *text)
{
    g_autofree char *escaped = escape(text);
    g_string_append_printf(svg, "<g transform=\"translate(%.1f %.1f)\"><text %s>%s</text></g>\n", x,
                           y, attributes, escaped);
}

void scale_include(struct scale *scale, double value)
{
    scale->low = fmin(scale->low, value);
    scale->high = fmax(scale->high, value);
}

static void add_margins(struct scale *scale)
{
    if (scale->categories) {
        scale->low = -0.5;
        scale->high = scale->categories->len - 0.5;
    } else if (isnan(scale->low)) {
        *scale = (struct scale){.title = scale->title, .high = 1};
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

static double fraction(const struct scale *scale, double value)
{
    return scale->logarithmic ? log(value / scale->low) / log(scale->high / scale->low)
                              : (value - scale->low) / (scale->high - scale->low);
}

static double across(const struct chart *chart, double x)
{
    return chart->left + INSET_LEFT + AREA_WIDTH * fraction(&chart->x, x);
}

static double down(const struct chart *chart, double y)
{
    return chart->top + INSET_TOP + AREA_HEIGHT * (1 - fraction(&chart->y, y));
}

/* The distance between ticks: 1, 2 or 5 times a power of ten, or whole decades or categories. */
static double tick_step(const struct scale *scale)
{
    if (scale->categories) {
        return ceil((double)scale->categories->len / MAX_CATEGORY_LABELS);
    }
    if (scale->logarithmic) {
        return ceil(log10(scale->high / scale->low) / TICKS);
    }
    double rough = (scale->high - scale->low) / TICKS;
    double power = pow(10, floor(log10(rough)));
    return power * (rough > 7 * power ? 10 : rough > 3 * power ? 5 : rough > 1.5 * power ? 2 : 1);
}

/* NAN past the last. */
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
    return (double)longest * CHARACTER_WIDTH * count > AREA_WIDTH;
}

/* Names of files differ at their ends, so the end is what is kept. */
static char *shortened(const char *label)
{
    glong excess = g_utf8_strlen(label, -1) - SLANTED_CHARACTERS;
    return excess > 1 ? g_strconcat("…", g_utf8_offset_to_pointer(label, excess), NULL)
                      : g_strdup(label);
}

static void draw_ticks(const struct chart *chart)
{
    double left = chart->left + INSET_LEFT;
    double top = chart->top + INSET_TOP;
    bool slanted = needs_slant(&chart->x);
    for (int i = 0; !isnan(tick_at(&chart->x, i)); i++) {
        double x = across(chart, tick_at(&chart->x, i));
        g_autofree char *label = tick_label(&chart->x, tick_at(&chart->x, i));
        g_autofree char *brief = shortened(label);
        g_string_append_printf(chart->svg, "<path d=\"M%.1f %.1fv%g\" stroke=\"#e4e4e4\"/>\n", x,
                               top, AREA_HEIGHT);
        svg_text(chart->svg, x, top + AREA_HEIGHT + 15,
                 slanted ? "text-anchor=\"end\" font-size=\"10\" transform=\"rotate(-20)\""
                         : "text-anchor=\"middle\"",
                 slanted ? brief : label);
    }
    for (int i = 0; !isnan(tick_at(&chart->y, i)); i++) {
        double y = down(chart, tick_at(&chart->y, i));
        g_autofree char *label = tick_label(&chart->y, tick_at(&chart->y, i));
        g_string_append_printf(chart->svg, "<path d=\"M%.1f %.1fh%g\" stroke=\"#e4e4e4\"/>\n", left,
                               y, AREA_WIDTH);
        svg_text(chart->svg, left - 6, y + 4, "text-anchor=\"end\"", label);
    }
    svg_text(chart->svg, left + AREA_WIDTH / 2, top + AREA_HEIGHT + (slanted ? 62 : 36),
             "text-anchor=\"middle\" font-weight=\"bold\"", chart->x.title);
}

void chart_draw_axes(struct chart *chart)
{
    add_margins(&chart->x);
    add_margins(&chart->y);
    draw_ticks(chart);
    g_string_append_printf(
        chart->svg,
        "<rect x=\"%.1f\" y=\"%.1f\" width=\"%g\" height=\"%g\" fill=\"none\" stroke=\"#666\"/>\n",
        chart->left + INSET_LEFT, chart->top + INSET_TOP, AREA_WIDTH, AREA_HEIGHT);
    svg_text(chart->svg, chart->left + 18, chart->top + INSET_TOP + AREA_HEIGHT / 2,
             "text-anchor=\"middle\" font-weight=\"bold\" transform=\"rotate(-90)\"",
             chart->y.title);
}

void chart_draw_line(const struct chart *chart, struct point from, struct point to, unsigned series)
{
    g_string_append_printf(
        chart->svg, "<path d=\"M%.1f %.1fL%.1f %.1f\" stroke=\"%s\" stroke-width=\"1.5\"/>\n",
        across(chart, from.x), down(chart, from.y), across(chart, to.x), down(chart, to.y),
        chart_colour(series));
}

void chart_draw_dot(const struct chart *chart, struct point at, unsigned series, bool filled,
                    const char *tip)
{
    g_autofree char *escaped = escape(tip);
    g_string_append_printf(chart->svg,
                           "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"2.8\" stroke=\"%s\" fill=\"%s\">"
                           "<title>%s</title></circle>\n",
                           across(chart, at.x), down(chart, at.y), chart_colour(series),
                           filled ? chart_colour(series) : "white", escaped);
}

void chart_draw_bar(const struct chart *chart, double from_x, double to_x, double height)
{
    g_string_append_printf(
        chart->svg, "<path d=\"M%.1f %.1fV%.1fH%.1fV%.1fz\" fill=\"%s\" stroke=\"white\"/>\n",
        across(chart, from_x), down(chart, 0), down(chart, height), across(chart, to_x),
        down(chart, 0), chart_colour(0));
}
