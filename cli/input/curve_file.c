/* A measured curve of light against voltage. */
#include <math.h>

#include "input/input.h"
#include "input/sheet.h"
#include "input/text.h"

#define LEAST_POINTS 3U
#define HIGHEST_V 60
#define LARGEST_LIGHT 1e12

struct columns {
    unsigned volts, light;
};

/* Returns how many columns have a heading that fits; `column` takes the first. */
static unsigned find_heading(const struct sheet *sheet, const GRegex *words, unsigned *column)
{
    unsigned count = 0;
    for (unsigned index = sheet_columns(sheet); index-- > 0;) {
        if (g_regex_match(words, sheet_heading(sheet, index), 0, NULL)) {
            *column = index;
            count++;
        }
    }
    return count;
}

/* Of two columns the voltage is the first, unless the headings say otherwise. */
static bool find_columns(const char *path, const struct sheet *sheet, struct columns *columns,
                         GError **error)
{
    static GRegex *volts_words;
    static GRegex *light_words;
    text_regex(&volts_words, "volt|(?<![a-z])m?v_?(rms|lc)?(?![a-z])");
    text_regex(&light_words, "trans|light|lum|bright|intens|^t(?![a-z])");
    const bool has_volts = find_heading(sheet, volts_words, &columns->volts) == 1;
    const bool has_light = find_heading(sheet, light_words, &columns->light) == 1;
    if (has_volts && has_light && columns->volts != columns->light) {
        return true;
    }
    const bool is_swapped = has_light ? columns->light == 0 : has_volts && columns->volts == 1;
    *columns = (struct columns){is_swapped, !is_swapped};
    return sheet_columns(sheet) == 2 ||
           fail(error, STATUS_BAD_INPUT,
                "%s has %u columns: keep two, or head just one `volts` and one `light`", path,
                sheet_columns(sheet));
}

static bool read_points(const struct sheet *sheet, struct columns columns, GArray *points,
                        GError **error)
{
    static GRegex *millivolts;
    const double per_volt = g_regex_match(text_regex(&millivolts, "(?<![a-z])mv|millivolt"),
                                          sheet_heading(sheet, columns.volts), 0, NULL)
                                ? 1e3
                                : 1;
    for (unsigned row = 0; row < sheet_rows(sheet); row++) {
        struct curve_point point;
        if (!sheet_number(sheet, row, columns.volts, -HIGHEST_V * per_volt, HIGHEST_V * per_volt,
                          &point.volts, error) ||
            !sheet_number(sheet, row, columns.light, -LARGEST_LIGHT, LARGEST_LIGHT, &point.light,
                          error)) {
            return false;
        }
        point.volts = fabs(point.volts) / per_volt; /* the crystal does not feel the sign */
        g_array_append_val(points, point);
    }
    return true;
}

static int by_volts(const void *first, const void *second)
{
    const struct curve_point *a = first;
    const struct curve_point *b = second;
    return (a->volts > b->volts) - (a->volts < b->volts);
}

GArray *curve_read(const char *path, GError **error)
{
    g_autoptr(GArray) points = g_array_new(false, false, sizeof(struct curve_point));
    struct sheet *sheet = sheet_read(path, 2, error);
    struct columns columns = {0};
    const bool is_read = sheet && find_columns(path, sheet, &columns, error) &&
                         read_points(sheet, columns, points, error);
    sheet_free(sheet);
    if (!is_read) {
        return NULL;
    }
    if (points->len < LEAST_POINTS) {
        fail(error, STATUS_BAD_INPUT, "%s has %u points, and a curve needs %u", path, points->len,
             LEAST_POINTS);
        return NULL;
    }
    g_array_sort(points, by_volts);
    return g_steal_pointer(&points);
}
