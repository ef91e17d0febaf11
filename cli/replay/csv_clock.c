#include "replay/csv_clock.h"

#include <math.h>

#include "input/text.h"

#define ASK_FOR_RATE "give the sample rate with --sample-rate"

/* sigrok's is the largest of s, ms, us and so on that is no longer than a sample. */
static long double sigrok_unit_ns(double sample_rate_hz)
{
    long double units_in_second = 1;
    while (units_in_second < sample_rate_hz) {
        units_in_second *= 1000;
    }
    return 1e9L / units_in_second;
}

static long double named_unit_ns(const char *heading)
{
    static const char *const patterns[] = {"\\bps\\b|^pico", "\\bns\\b|^nano",
                                           "\\bus\\b|(\xb5|\xbc)s\\b|^micro", "\\bms\\b|^milli",
                                           "\\bs\\b|\\bsec"};
    static GRegex *cache[G_N_ELEMENTS(patterns)];
    for (size_t index = 0; index < G_N_ELEMENTS(patterns); index++) {
        if (g_regex_match(text_regex(&cache[index], patterns[index]), heading, 0, NULL)) {
            return powl(1000, (long double)index - 1);
        }
    }
    return 0;
}

bool csv_clock_is_time(const char *heading)
{
    static GRegex *times;
    text_regex(&times, "^(time(stamp)? ?([[(]|$)|(pico|nano|micro|milli)?seconds$)");
    return g_regex_match(times, heading, 0, NULL);
}

bool csv_clock_start(struct csv_clock *clock, const char *heading, struct lines *lines)
{
    static GRegex *samples;
    text_regex(&samples, "^samples?\\b");
    const bool is_time = csv_clock_is_time(heading);
    clock->has_column = is_time || g_regex_match(samples, heading, 0, NULL);
    clock->unit_ns = is_time ? named_unit_ns(heading) : 0;
    if (clock->unit_ns > 0) {
        return true;
    }
    if (clock->sample_rate_hz <= 0) {
        return lines_refuse(lines, heading,
                            "heads the first column, and is not a time with a unit, as `Time [s]` "
                            "is: " ASK_FOR_RATE);
    }
    clock->unit_ns = is_time ? sigrok_unit_ns(clock->sample_rate_hz) : 1e9L / clock->sample_rate_hz;
    return true;
}

/* 2024-05-01T09:30:00.000123456+00:00, counted from the first row's whole second. */
static bool read_date(struct csv_clock *clock, const char *field, long double *time_ns)
{
    g_autoptr(GTimeZone) utc = g_time_zone_new_utc();
    g_autoptr(GString) whole = g_string_new(field);
    const char *point = strchr(field, '.');
    if (point) { /* GLib keeps only microseconds */
        g_string_erase(whole, point - field, 1 + (gssize)strspn(point + 1, G_CSET_DIGITS));
    }
    g_autoptr(GDateTime) date = g_date_time_new_from_iso8601(whole->str, utc);
    if (!date) {
        return false;
    }
    clock->first_date_s = clock->rows == 1 ? g_date_time_to_unix(date) : clock->first_date_s;
    *time_ns = 1e9L * ((long double)(g_date_time_to_unix(date) - clock->first_date_s) +
                       (point ? strtold(point, NULL) : 0));
    return true;
}

/* libsigrok 0.5 cuts the sample period to a whole number of units, 41 ns at 24 MHz, and counts in
 * those from the first row on. */
static void undo_cut_period(struct csv_clock *clock, long double first)
{
    const long double period = 1e9L / clock->sample_rate_hz / clock->unit_ns;
    if (first >= 1 && first == floorl(period)) {
        clock->unit_ns *= period / first;
    }
}

bool csv_clock_read(struct csv_clock *clock, char *field, long double *time_ns, struct lines *lines)
{
    char *end;
    if (!clock->has_column) {
        *time_ns = (long double)clock->rows++ * clock->unit_ns;
        return true;
    }
    clock->rows++;
    *time_ns = strtold(clock->has_decimal_comma ? g_strdelimit(field, ",", '.') : field, &end);
    if (end == field || *end) {
        return read_date(clock, field, time_ns) || lines_refuse(lines, field, "is not a time");
    }
    if (clock->rows == 1 && clock->sample_rate_hz > 0) {
        undo_cut_period(clock, *time_ns);
    }
    *time_ns *= clock->unit_ns;
    return true;
}
