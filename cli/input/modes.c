/* Tells the kinds of timing source apart, then picks and checks one of their modes. */
#include "input/modes.h"

#include <math.h>
#include <string.h>

#include "input/input.h"
#include "input/snapshot.h"
#include "input/text.h"

#define SLOWEST_LIKELY_HZ 10.0
#define RATE_TOLERANCE_HZ 0.6
#define DISABLED_DISTANCE 10.0 /* more than that of any other match */
#define SOURCES "a modeline, WIDTHxHEIGHT@HZ, or a file with an EDID, a device tree or a modeline"

static GArray *new_modes(void)
{
    return g_array_new(FALSE, TRUE, sizeof(struct video_mode));
}

static bool add_text_modes(const char *name, const char *text, GArray *modes, GError **error)
{
    static GRegex *property;
    if (g_regex_match(
            text_regex(&property,
                       "\\b[hv]active\\s*=\\s*[<[]|(?:panel-timing|display-timings)\\s*\\{"),
            text, 0, NULL)) {
        return device_tree_add_modes(name, text, modes, error);
    }
    if (!edid_dump_add_modes(name, text, modes, error)) {
        return false;
    }
    mode_text_add_modes(text, modes);
    return true;
}

static bool add_file_modes(const char *name, const uint8_t *bytes, size_t size, GArray *modes,
                           GError **error)
{
    if (edid_has_header(bytes, size)) {
        bool read = edid_add_modes(bytes, size, 0, modes, error);
        g_prefix_error(error, "%s: ", name);
        return read;
    }
    if (size >= 4 && memcmp(bytes, "\xd0\x0d\xfe\xed", 4) == 0) {
        return fail(error, STATUS_BAD_INPUT,
                    "%s: is a compiled device tree; turn it into source with dtc -O dts", name);
    }
    g_autofree char *text = text_decode(name, bytes, size, NULL);
    if (!text) {
        return fail(error, STATUS_BAD_INPUT,
                    "%s: holds binary data but is no EDID, which starts 00 ff ff ff ff ff ff 00",
                    name);
    }
    return add_text_modes(name, text, modes, error);
}

GArray *modes_read_bytes(const char *name, const void *bytes, size_t size, GError **error)
{
    g_autoptr(GArray) modes = new_modes();
    if (!add_file_modes(name, bytes, size, modes, error)) {
        return NULL;
    }
    if (modes->len == 0) {
        fail(error, STATUS_BAD_INPUT,
             "%s: %s; expected an EDID with a detailed timing (raw, in hex, or from edid-decode, "
             "xrandr --verbose or an Xorg log), a panel-timing or display-timings node, or a "
             "modeline",
             name, size ? "holds no timing" : "is empty");
        return NULL;
    }
    return g_steal_pointer(&modes);
}

static GArray *read_literal(const char *source, const char *path, GError **error)
{
    static GRegex *numbers;
    g_autoptr(GArray) modes = new_modes();
    struct mode_request request;
    if (mode_request_parse(source, &request)) {
        return cvt_add_mode(&request, modes, error) ? g_steal_pointer(&modes) : NULL;
    }
    g_autofree char *text = text_decode("the timing", source, strlen(source), NULL);
    mode_text_add_modes(text ? text : "", modes);
    if (modes->len > 0) {
        for (guint i = 0; i < modes->len; i++) {
            g_array_index(modes, struct video_mode, i).line = 0;
        }
        return g_steal_pointer(&modes);
    }
    g_autofree char *excerpt = text_excerpt(source);
    if (g_regex_match(text_regex(&numbers, "^\\s*modeline\\s|\\d,?\\s+-?\\d+,?\\s+-?\\d"), source,
                      0, NULL)) {
        fail(error, STATUS_BAD_INPUT,
             "'%s' is not a modeline; expected the clock in MHz and eight whole numbers, such as "
             "65 1024 1048 1184 1344 768 771 777 806",
             excerpt);
    } else {
        fail(error, STATUS_BAD_INPUT, "%s: no such file; a timing is " SOURCES, path);
    }
    return NULL;
}

GArray *modes_read(const char *source, const char *folder, GError **error)
{
    g_autofree char *path = input_path(source, folder);
    if (*source == '\0' || !input_test(path, G_FILE_TEST_EXISTS)) {
        return read_literal(source, path, error);
    }
    g_autoptr(GBytes) content = input_read(path, error);
    if (!content) {
        return NULL;
    }
    return modes_read_bytes(path, g_bytes_get_data(content, NULL), g_bytes_get_size(content),
                            error);
}

static double line_clocks(const struct panel_timing *timing)
{
    return (double)timing->hactive + timing->hfront + timing->hsync + timing->hback;
}

static double frame_lines(const struct panel_timing *timing)
{
    return (double)timing->vactive + timing->vfront + timing->vsync + timing->vback;
}

double mode_refresh_hz(const struct video_mode *mode)
{
    double clocks = line_clocks(&mode->timing) * frame_lines(&mode->timing);
    return clocks > 0 ? mode->timing.pixel_clock_hz / clocks * (mode->interlaced ? 2 : 1) : 0;
}

/* How far a mode is from what was asked for: 0 is best, and infinity is no match. */
static double distance(const struct video_mode *mode, guint number, const char *choice)
{
    struct mode_request request;
    guint64 chosen = 0;
    if (!choice) {
        return mode->preferred ? 0 : 1;
    }
    if (g_ascii_string_to_unsigned(choice, 10, 0, G_MAXUINT, &chosen, NULL)) {
        return chosen == number ? 0 : INFINITY;
    }
    if (!mode_request_parse(choice, &request)) {
        bool named = g_ascii_strcasecmp(mode->name, choice) == 0 ||
                     g_ascii_strcasecmp(mode->label, choice) == 0;
        return named ? 0 : INFINITY;
    }
    if (request.width != mode->timing.hactive || request.height != mode->timing.vactive) {
        return INFINITY;
    }
    double off_hz = request.refresh_hz > 0 ? fabs(mode_refresh_hz(mode) - request.refresh_hz) : 0;
    return off_hz > RATE_TOLERANCE_HZ ? INFINITY
                                      : off_hz + (mode->interlaced != request.interlaced);
}

static bool check_mode(const struct video_mode *mode, GError **error)
{
    const struct panel_timing *timing = &mode->timing;
    if (*mode->defect) {
        return fail(error, STATUS_BAD_INPUT, "%s", mode->defect);
    }
    if (mode->interlaced) {
        return fail(
            error, STATUS_BAD_INPUT,
            "the mode is interlaced, and a panel takes whole frames: use a progressive one");
    }
    if (timing->hactive < 1 || timing->hactive > PANEL_MAX_WIDTH || timing->vactive < 1 ||
        timing->vactive > PANEL_MAX_HEIGHT) {
        return fail(error, STATUS_BAD_INPUT, "the size is %ux%u; allowed: 1x1 to %ux%u",
                    timing->hactive, timing->vactive, PANEL_MAX_WIDTH, PANEL_MAX_HEIGHT);
    }
    if (line_clocks(timing) > MODE_MAX_TOTAL || frame_lines(timing) > MODE_MAX_TOTAL) {
        return fail(error, STATUS_BAD_INPUT,
                    "the totals are %.0f clocks and %.0f lines; allowed: up to %u of each",
                    line_clocks(timing), frame_lines(timing), MODE_MAX_TOTAL);
    }
    if (!(timing->pixel_clock_hz >= 1 && timing->pixel_clock_hz <= MODE_MAX_CLOCK_HZ)) {
        return fail(error, STATUS_BAD_INPUT, "the pixel clock is %g MHz; allowed: 1 Hz to %g MHz",
                    timing->pixel_clock_hz / 1e6, MODE_MAX_CLOCK_HZ / 1e6);
    }
    return true;
}

static char *place_of(const struct video_mode *mode, const char *source)
{
    if (mode->line) {
        return g_strdup_printf("%s:%u", source, mode->line);
    }
    return strlen(source) > 100 || strchr(source, '\n') ? text_excerpt(source) : g_strdup(source);
}

const struct video_mode *modes_pick(const GArray *modes, const char *source, const char *choice,
                                    GError **error)
{
    const struct video_mode *best = NULL;
    double least = INFINITY;
    for (guint i = 0; i < modes->len; i++) {
        const struct video_mode *mode = &g_array_index(modes, struct video_mode, i);
        double away = distance(mode, i + 1, choice) + (mode->disabled ? DISABLED_DISTANCE : 0);
        if (away < least) {
            best = mode;
            least = away;
        }
    }
    if (!best) {
        fail(error, STATUS_BAD_INPUT,
             "%s: has no mode '%s'; allowed: 1 to %u, or a name or WIDTHxHEIGHT@HZ that "
             "`tconsim timing` lists",
             source, choice, modes->len);
        return NULL;
    }
    g_autofree char *place = place_of(best, source);
    if (!check_mode(best, error)) {
        g_prefix_error(error, "%s: ", place);
        return NULL;
    }
    if (best->disabled) {
        notice("%s: this timing is used although its device's status is not \"okay\"", place);
    }
    if (*best->ignored) {
        notice("%s: ignored: %s; the bench does not model the clock edge, the polarities or a "
               "doubled clock",
               place, best->ignored);
    }
    if (mode_refresh_hz(best) < SLOWEST_LIKELY_HZ) {
        notice(
            "%s: warning: a pixel clock of %g kHz refreshes %ux%u at only %.3g Hz; check its unit",
            place, best->timing.pixel_clock_hz / 1e3, best->timing.hactive, best->timing.vactive,
            mode_refresh_hz(best));
    }
    return best;
}

bool timing_read(const char *source, const char *folder, const char *mode,
                 struct panel_timing *timing, GError **error)
{
    g_autoptr(GArray) modes = modes_read(source, folder, error);
    const struct video_mode *picked =
        modes ? modes_pick(modes, source, mode && *mode ? mode : NULL, error) : NULL;
    if (picked) {
        *timing = picked->timing;
    }
    return picked != NULL;
}
