#include "report/axis.h"

#include <math.h>

#define TICK_SPACING 60

double axis_place(const struct axis *axis, double value)
{
    return axis->from +
           (value - axis->least) / (axis->most - axis->least) * (axis->to - axis->from);
}

/* The ticks are first, first + 1, ... last times the step. */
struct ticks {
    double step;
    long first, last;
};

static struct ticks choose_ticks(const struct axis *axis, double least_step)
{
    double rough = (axis->most - axis->least) * TICK_SPACING / fabs(axis->to - axis->from);
    double decade = pow(10, floor(log10(rough)));
    double share = rough / decade;
    double step = fmax(least_step, decade * (share > 5 ? 10 : share > 2 ? 5 : 2));
    return (struct ticks){step, lround(ceil(axis->least / step)), lround(floor(axis->most / step))};
}

void axis_draw_x(FILE *out, const struct axis *x, const struct axis *y, double least_step,
                 const char *title)
{
    struct ticks ticks = choose_ticks(x, least_step);
    for (long tick = ticks.first; tick <= ticks.last; tick++) {
        double value = (double)tick * ticks.step;
        double place = axis_place(x, value);
        fprintf(out,
                "<path class=\"grid\" d=\"M%.1f %.1fV%.1f\"/>"
                "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"middle\">%.8g</text>\n",
                place, y->from, y->to, place, y->from + 16, value);
    }
    fprintf(out, "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"middle\">%s</text>\n",
            (x->from + x->to) / 2, y->from + 34, title);
}

void axis_draw_y(FILE *out, const struct axis *y, const struct axis *x, const char *title)
{
    struct ticks ticks =
        choose_ticks(&(struct axis){y->least, y->most, 0, 2 * (y->to - y->from)}, 0);
    for (long tick = ticks.first; tick <= ticks.last; tick++) {
        double value = (double)tick * ticks.step;
        fprintf(out,
                "<path class=\"grid\" d=\"M%.1f %.1fH%.1f\"/>"
                "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"end\">%.6g</text>\n",
                x->from, axis_place(y, value), x->to, x->from - 8, axis_place(y, value) + 4, value);
    }
    fprintf(out,
            "<text transform=\"translate(14 %.1f) rotate(-90)\" text-anchor=\"middle\">%s</text>\n",
            (y->from + y->to) / 2, title);
}
