/* WIDTHxHEIGHT@HZ, and its VESA Coordinated Video Timing. */
#include <libxcvt/libxcvt.h>
#include <stdlib.h>

#include "input/modes.h"
#include "input/text.h"

#define DEFAULT_HZ 60.0
#define MIN_HZ 1.0
#define MAX_HZ 1000.0
#define CELL_PIXELS 8U

static uint32_t to_size(const char *digits)
{
    return (uint32_t)MIN(g_ascii_strtoull(digits, NULL, 10), G_MAXUINT32);
}

bool mode_request_parse(const char *text, struct mode_request *request)
{
    static GRegex *form;
    text_regex(&form, "\\A\\s*(\\d+) ?(?:x|×) ?(\\d+)([ipr]?)(?: ?@ ?(\\d+(?:\\.\\d+)?) ?(?:Hz)?)?"
                      " ?(rb?|i|)\\s*\\z");
    g_autoptr(GMatchInfo) match = NULL;
    if (!g_regex_match(form, text, 0, &match)) {
        return false;
    }
    g_auto(GStrv) parts = g_match_info_fetch_all(match);
    char before = g_ascii_tolower(*parts[3]);
    char after = g_ascii_tolower(*parts[5]);
    *request = (struct mode_request){
        .width = to_size(parts[1]),
        .height = to_size(parts[2]),
        .refresh_hz = *parts[4] ? MAX(g_ascii_strtod(parts[4], NULL), G_MINDOUBLE) : 0,
        .reduced_blanking = before == 'r' || after == 'r',
        .interlaced = before == 'i' || after == 'i',
    };
    return true;
}

/* CVT works in cells of 8 pixels. A width between cells keeps its size, and the front porch takes
 * what is left over. */
static bool generate(const struct mode_request *request, double refresh_hz,
                     struct panel_timing *timing)
{
    uint32_t cells = (request->width + CELL_PIXELS - 1) / CELL_PIXELS;
    struct libxcvt_mode_info *cvt =
        libxcvt_gen_mode_info((int)(cells * CELL_PIXELS), (int)request->height, (float)refresh_hz,
                              request->reduced_blanking, false);
    bool sound = cvt && cvt->dot_clock > 0 && request->width <= cvt->hsync_start &&
                 cvt->hsync_start <= cvt->hsync_end && cvt->hsync_end <= cvt->htotal &&
                 request->height <= cvt->vsync_start && cvt->vsync_start <= cvt->vsync_end &&
                 cvt->vsync_end <= cvt->vtotal;
    if (sound) {
        *timing = (struct panel_timing){
            .pixel_clock_hz = (double)cvt->dot_clock * 1e3,
            .hactive = request->width,
            .hfront = cvt->hsync_start - request->width,
            .hsync = (uint32_t)(cvt->hsync_end - cvt->hsync_start),
            .hback = (uint32_t)(cvt->htotal - cvt->hsync_end),
            .vactive = request->height,
            .vfront = cvt->vsync_start - request->height,
            .vsync = (uint32_t)(cvt->vsync_end - cvt->vsync_start),
            .vback = (uint32_t)(cvt->vtotal - cvt->vsync_end),
        };
    }
    free(cvt);
    return sound;
}

bool cvt_add_mode(const struct mode_request *request, GArray *modes, GError **error)
{
    double refresh_hz = request->refresh_hz > 0 ? request->refresh_hz : DEFAULT_HZ;
    struct video_mode mode = {.name = "CVT", .interlaced = request->interlaced};
    if (request->width < 1 || request->width > PANEL_MAX_WIDTH || request->height < 1 ||
        request->height > PANEL_MAX_HEIGHT || refresh_hz < MIN_HZ || refresh_hz > MAX_HZ) {
        return fail(error, STATUS_BAD_INPUT,
                    "%ux%u@%.6g is out of range; allowed: 1x1 to %ux%u, at %g to %g Hz",
                    request->width, request->height, refresh_hz, PANEL_MAX_WIDTH, PANEL_MAX_HEIGHT,
                    MIN_HZ, MAX_HZ);
    }
    if (!generate(request, refresh_hz, &mode.timing)) {
        return fail(error, STATUS_BAD_INPUT, "CVT has no timing for %ux%u@%g; give a modeline",
                    request->width, request->height, refresh_hz);
    }
    g_array_append_val(modes, mode);
    return true;
}
