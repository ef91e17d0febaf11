/* Modes that are spelled out in text. Each form gives a name, a clock in MHz and eight numbers. */
#include <math.h>
#include <string.h>

#include "input/modes.h"
#include "input/text.h"

#define CLOCK "(?<clock>-?(?:\\d{1,12}(?:\\.\\d{0,12})?|\\.\\d{1,12})(?:e[-+]?\\d{1,3})?) ?(?:MHz)?"
#define HEX_ROW "(?:[0-9a-f]{2} ){15}" /* of an EDID; it may start with nine decimal numbers */
#define NUMBER(name) "(?<" name ">\\d{1,12})"
#define NEXT(name) "(?:[ \\t]+|, +)" NUMBER(name)
#define LABELLED(label, name) "\\s+" label " +" NUMBER(name)
#define BACK_AND_BORDER(axis)                                                                      \
    "\\s+" axis "back +(?<" axis "3>-?\\d{1,12})(?: +" axis                                        \
    "pol \\w)?(?:" LABELLED(axis "border", axis "b") ")?"

struct form {
    const char *pattern;
    bool positions; /* the numbers count from the line's start, as X11's do; else they are widths */
    GRegex *regex;
};

// clang-format off
static struct form forms[] = {
    {"(?:^[ \\t]*+(?!" HEX_ROW ")|^[^#\\n]{0,200}?(?:\\bmodeline|--newmode)[ \\t]++)"
     "(?:\"(?<name>[^\"\\n]*)\"(?:x[\\d.]+)?[ \\t]+|(?<word>(?=[-\\d.]{0,64}+[a-z_])[^\\s\"#]++)[ \\t]+)??" CLOCK
     NEXT("h0") NEXT("h1") NEXT("h2") NEXT("h3") NEXT("v0") NEXT("v1") NEXT("v2") NEXT("v3")
     "(?<flags>(?:[ \\t]+[-+]?[a-z(#;].*)?)[ \\t]*$", true, NULL},
    {"^ *+(?<name>\\S++) \\(0x[0-9a-f]+\\) +" CLOCK "(?<flags>.*)\\n"
     "\\s*h:" LABELLED("width", "h0") LABELLED("start", "h1") LABELLED("end", "h2")
     LABELLED("total", "h3") ".*\\n"
     "\\s*v:" LABELLED("height", "v0") LABELLED("start", "v1") LABELLED("end", "v2")
     LABELLED("total", "v3"), true, NULL},
    {"^ *+(?<name>(?:DTD|VTDB)[ \\d]*): +" NUMBER("h0") "x" NUMBER("v0") "(?<flags>i?) .{0,80}kHz +" CLOCK
     "(?<remarks>.*)\\n"
     LABELLED("Hfront", "h1") LABELLED("Hsync", "h2") BACK_AND_BORDER("h") ".*\\n"
     LABELLED("Vfront", "v1") LABELLED("Vsync", "v2") BACK_AND_BORDER("v"), false, NULL},
};
// clang-format on

/* 0 if that part of the pattern did not match. */
static gint64 number_of(const GMatchInfo *match, char axis, char part)
{
    g_autofree char *digits = g_match_info_fetch_named(match, (char[]){axis, part, '\0'});
    return digits ? g_ascii_strtoll(digits, NULL, 10) : 0;
}

/* edid-decode takes the two borders out of the back porch, and lets it go below 0 if the sync pulse
 * overruns the blanking. This gives the widths that the binary EDID gives. */
static void restore_blanking(gint64 widths[4], gint64 border)
{
    const gint64 blank = MAX(widths[1] + widths[2] + widths[3] + 2 * border, 0);
    widths[1] = MIN(widths[1], blank);
    widths[2] = MIN(widths[2], blank - widths[1]);
    widths[3] = blank - widths[1] - widths[2];
}

/* Reads the four numbers of one axis as widths: active, front porch, sync, back porch. */
static bool read_axis(const GMatchInfo *match, char axis, bool positions, uint32_t widths[4])
{
    gint64 numbers[4];
    for (int i = 0; i < 4; i++) {
        numbers[i] = number_of(match, axis, (char)('0' + i));
    }
    if (!positions) {
        restore_blanking(numbers, number_of(match, axis, 'b'));
    }
    for (int i = 0; i < 4; i++) {
        const gint64 width = numbers[i] - (positions && i > 0 ? numbers[i - 1] : 0);
        if (width < 0) {
            return false;
        }
        widths[i] = (uint32_t)MIN(width, G_MAXUINT32);
    }
    return true;
}

/* In edid-decode's listing, as in the binary, the base block's first timing comes before one that
 * DisplayID marks. Its name is DTD 1, and no extension's heading is above it. */
static bool is_marked_preferred(const GMatchInfo *match)
{
    g_autofree char *remarks = g_match_info_fetch_named(match, "remarks");
    if (!remarks || !strstr(remarks, "preferred")) {
        return false;
    }
    const char *text = g_match_info_get_string(match);
    const char *extension = strstr(text, "Extension Block:");
    return !g_strstr_len(text, extension ? extension - text : -1, "DTD 1:");
}

static void read_labels(const GMatchInfo *match, struct video_mode *mode)
{
    static GRegex *interlace;
    static GRegex *double_scan;
    g_autofree char *name = g_match_info_fetch_named(match, "name");
    g_autofree char *word = g_match_info_fetch_named(match, "word");
    g_autofree char *flags = g_match_info_fetch_named(match, "flags");
    g_strlcpy(mode->name, word && *word ? word : name, sizeof mode->name);
    flags[strcspn(flags, "#;")] = '\0';
    mode->interlaced = g_regex_match(text_regex(&interlace, "^i$|interlace"), flags, 0, NULL);
    mode->preferred = strstr(flags, "+preferred") || is_marked_preferred(match);
    if (g_regex_match(text_regex(&double_scan, "doublescan"), flags, 0, NULL)) {
        g_strlcpy(mode->defect, MODE_DOUBLE_SCANNED, sizeof mode->defect);
    }
}

static struct video_mode read_mode(const GMatchInfo *match, bool positions)
{
    struct video_mode mode = {0};
    uint32_t h[4] = {0};
    uint32_t v[4] = {0};
    read_labels(match, &mode);
    if (!read_axis(match, 'h', positions, h) || !read_axis(match, 'v', positions, v)) {
        g_strlcpy(mode.defect,
                  "a modeline's numbers must not fall: each four are active, sync start, sync end "
                  "and total, not the widths of porches",
                  sizeof mode.defect);
    }
    g_autofree char *mhz = g_match_info_fetch_named(match, "clock");
    double clock_hz = round(g_ascii_strtod(mhz, NULL) * 1e9) / 1e3;
    mode.timing = (struct panel_timing){clock_hz, h[0], h[1], h[2], h[3], v[0], v[1], v[2], v[3]};
    return mode;
}

/* A log repeats its modes, and lists those of the EDID again. */
static bool is_listed(const GArray *modes, const struct video_mode *mode)
{
    for (guint i = 0; i < modes->len; i++) {
        const struct video_mode *other = &g_array_index(modes, struct video_mode, i);
        if (other->timing.pixel_clock_hz == mode->timing.pixel_clock_hz &&
            other->interlaced == mode->interlaced &&
            memcmp(&other->timing.hactive, &mode->timing.hactive, 8 * sizeof(uint32_t)) == 0) {
            return true;
        }
    }
    return false;
}

static void add_form(struct form *form, const char *text, GArray *modes)
{
    g_autoptr(GMatchInfo) match = NULL;
    unsigned line = 1;
    int counted = 0;
    g_regex_match(text_regex(&form->regex, form->pattern), text, 0, &match);
    for (; g_match_info_matches(match) && modes->len < MODES_MAX; g_match_info_next(match, NULL)) {
        int start = 0;
        g_match_info_fetch_pos(match, 0, &start, NULL);
        for (; counted < start; counted++) {
            line += text[counted] == '\n';
        }
        struct video_mode mode = read_mode(match, form->positions);
        mode.line = line;
        if (!is_listed(modes, &mode)) {
            g_array_append_val(modes, mode);
        }
    }
}

void mode_text_add_modes(const char *text, GArray *modes)
{
    for (size_t i = 0; i < G_N_ELEMENTS(forms); i++) {
        add_form(&forms[i], text, modes);
    }
}
