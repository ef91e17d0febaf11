#include <math.h>
#include <tconsim/panel_patterns.h>

#include "scenario/parsers.h"
#include "scenario/scenario.h"
#include "support/nearest.h"

#define SHORTEST_LINE_S 250e-9
#define LONGEST_LINE_S 10e-3
#define MOST_RETRACE_LINES 65535U

static bool check_timing(const struct panel_timing *timing, GError **error)
{
    if (timing->hactive < 1 || timing->hactive > PANEL_MAX_WIDTH || timing->vactive < 1 ||
        timing->vactive > PANEL_MAX_HEIGHT) {
        return fail(error, STATUS_BAD_INPUT, "the size is %ux%u, and the limit is %ux%u",
                    timing->hactive, timing->vactive, PANEL_MAX_WIDTH, PANEL_MAX_HEIGHT);
    }
    double line_s = panel_line_time_s(timing);
    if (!(line_s >= SHORTEST_LINE_S && line_s <= LONGEST_LINE_S)) {
        return fail(error, STATUS_BAD_INPUT, "a line takes %.4g us, and must take 250 ns to 10 ms",
                    line_s * 1e6);
    }
    if (panel_retrace_lines(timing) < 1 || panel_retrace_lines(timing) > MOST_RETRACE_LINES) {
        return fail(error, STATUS_BAD_INPUT, "the vertical retrace must be 1 to %u lines",
                    MOST_RETRACE_LINES);
    }
    return panel_frame_time_s(timing) <= 1 ||
           fail(error, STATUS_BAD_INPUT, "a frame takes %.4g s, and the limit is 1 s",
                panel_frame_time_s(timing));
}

static bool read_timing(const struct setting *setting, const char *mode,
                        struct panel_timing *timing, GError **error)
{
    return timing_read(setting->text, setting->folder, mode, timing, error) &&
           check_timing(timing, error);
}

bool parse_modeline(struct scenario *scenario, const struct setting *setting, GError **error)
{
    return read_timing(setting, NULL, &scenario->setup.video.timing, error);
}

bool parse_timing(struct scenario *scenario, const struct setting *setting, GError **error)
{
    const struct setting *mode = settings_find(scenario->settings, "video.mode");
    return read_timing(setting, setting_is_special(mode) ? NULL : mode->text,
                       &scenario->setup.video.timing, error);
}

bool parse_changed_timing(struct scenario *scenario, const struct setting *setting, GError **error)
{
    return read_timing(setting, NULL, &scenario->setup.faults.changed_timing, error);
}

bool parse_retraces(struct scenario *scenario, const struct setting *setting, GError **error)
{
    struct panel_video *video = &scenario->setup.video;
    g_autoptr(GArray) lengths = quantity_parse_list(setting->text, UNIT_NONE, error);
    if (!lengths) {
        return false;
    }
    if (lengths->len > PANEL_MAX_RETRACES) {
        return fail(error, STATUS_BAD_INPUT, "there are %u numbers", lengths->len);
    }
    for (unsigned index = 0; index < lengths->len; index++) {
        double lines = g_array_index(lengths, double, index);
        if (lines < 1 || lines > MOST_RETRACE_LINES) {
            return fail(error, STATUS_BAD_INPUT, "%g is out of range", lines);
        }
        if ((lines + video->timing.vactive) * panel_line_time_s(&video->timing) > 1) {
            return fail(error, STATUS_BAD_INPUT, "%g lines make a frame longer than 1 s", lines);
        }
        video->retrace_lines[index] = lines;
    }
    video->retrace_count = lengths->len;
    return true;
}

bool parse_image(struct scenario *scenario, const struct setting *setting, GError **error)
{
    scenario->pictures = image_list(setting->text, setting->folder, error);
    return scenario->pictures != NULL;
}

static bool find_pattern(const char *name, uint32_t *kind, GError **error)
{
    struct nearest nearest = {.typed = name};
    for (*kind = 0; panel_pattern_info(*kind); ++*kind) {
        if (g_ascii_strcasecmp(panel_pattern_info(*kind)->name, name) == 0) {
            return true;
        }
        nearest_offer(&nearest, panel_pattern_info(*kind)->name);
    }
    return fail(error, STATUS_BAD_INPUT, "no such pattern; did you mean %s?", nearest.name);
}

static bool read_pattern_argument(const struct panel_pattern_argument *argument, char *text,
                                  uint32_t *value, GError **error)
{
    guint64 number = argument->usual;
    if (text && !g_ascii_string_to_unsigned(g_strstrip(text), 10, argument->least, argument->most,
                                            &number, NULL)) {
        return fail(error, STATUS_BAD_INPUT, "its %s must be a whole number from %u to %u",
                    argument->name, argument->least, argument->most);
    }
    *value = (uint32_t)number;
    return true;
}

bool parse_pattern(struct scenario *scenario, const struct setting *setting, GError **error)
{
    struct panel_pattern *pattern = &scenario->setup.video.pattern;
    g_auto(GStrv) parts = g_strsplit_set(setting->text, ":,", -1);
    if (!find_pattern(g_strstrip(parts[0]), &pattern->kind, error)) {
        return false;
    }
    const struct panel_pattern_info *info = panel_pattern_info(pattern->kind);
    unsigned given = g_strv_length(parts) - 1;
    unsigned count = 0;
    for (; count < PANEL_PATTERN_ARGUMENTS && info->arguments[count].name; count++) {
        if (!read_pattern_argument(&info->arguments[count], count < given ? parts[count + 1] : NULL,
                                   &pattern->arguments[count], error)) {
            return false;
        }
    }
    return given <= count ||
           fail(error, STATUS_BAD_INPUT, "%s takes at most %u arguments", info->name, count);
}

static bool spans_inside(double first, double count, uint32_t size)
{
    return first == floor(first) && count == floor(count) && first >= 0 && count >= 1 &&
           first + count <= size;
}

bool parse_window(struct scenario *scenario, const struct setting *setting, GError **error)
{
    const struct panel_timing *timing = &scenario->setup.video.timing;
    g_autoptr(GArray) list = quantity_parse_list(setting->text, UNIT_NONE, error);
    if (!list) {
        return false;
    }
    const double *number = &g_array_index(list, double, 0);
    if (list->len != 4 || !spans_inside(number[0], number[2], timing->hactive) ||
        !spans_inside(number[1], number[3], timing->vactive)) {
        return fail(error, STATUS_BAD_INPUT, "not an area of the %ux%u panel", timing->hactive,
                    timing->vactive);
    }
    scenario->setup.meter.window = (struct panel_window){(uint32_t)number[0], (uint32_t)number[1],
                                                         (uint32_t)number[2], (uint32_t)number[3]};
    return true;
}
