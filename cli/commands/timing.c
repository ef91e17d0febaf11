/* tconsim timing: shows what a timing source means, and which other modes it has. */
#include <jansson.h>
#include <math.h>
#include <stdio.h>

#include "commands/commands.h"
#include "input/modes.h"

static json_t *number(double value)
{
    return value == floor(value) && fabs(value) < 1e15 ? json_integer((json_int_t)value)
                                                       : json_real(value);
}

static void print_json(const struct video_mode *mode)
{
    const struct panel_timing *t = &mode->timing;
    json_t *object =
        json_pack("{so si si si si si si si si}", "pclk_khz", number(t->pixel_clock_hz / 1e3),
                  "hactive", t->hactive, "hfront", t->hfront, "hsync", t->hsync, "hback", t->hback,
                  "vactive", t->vactive, "vfront", t->vfront, "vsync", t->vsync, "vback", t->vback);
    json_dumpf(object, stdout, JSON_INDENT(2) | JSON_REAL_PRECISION(15));
    putchar('\n');
    json_decref(object);
}

static void print_axis(const char *name, uint32_t active, uint32_t front, uint32_t sync,
                       uint32_t back)
{
    printf("%-10s %7u %7u %7u %7u %7u\n", name, active, front, sync, back,
           active + front + sync + back);
}

static void print_positions(uint32_t active, uint32_t front, uint32_t sync, uint32_t back)
{
    printf(" %u %u %u %u", active, active + front, active + front + sync,
           active + front + sync + back);
}

static void print_mode(const struct video_mode *mode)
{
    const struct panel_timing *t = &mode->timing;
    printf("%ux%u at %.5g Hz, pixel clock %.12g MHz\n\n", t->hactive, t->vactive,
           mode_refresh_hz(mode), t->pixel_clock_hz / 1e6);
    printf("%-10s %7s %7s %7s %7s %7s\n", "", "active", "front", "sync", "back", "total");
    print_axis("horizontal", t->hactive, t->hfront, t->hsync, t->hback);
    print_axis("vertical", t->vactive, t->vfront, t->vsync, t->vback);
    printf("\nmodeline = %.12g", t->pixel_clock_hz / 1e6);
    print_positions(t->hactive, t->hfront, t->hsync, t->hback);
    print_positions(t->vactive, t->vfront, t->vsync, t->vback);
    putchar('\n');
}

static void list_modes(FILE *stream, const GArray *modes, const struct video_mode *picked)
{
    fputs("Modes; pick one with --mode, or video.mode in a scenario:\n", stream);
    for (guint i = 0; i < modes->len; i++) {
        const struct video_mode *mode = &g_array_index(modes, struct video_mode, i);
        g_autofree char *size =
            g_strdup_printf("%ux%u%s@%.2f", mode->timing.hactive, mode->timing.vactive,
                            mode->interlaced ? "i" : "", mode_refresh_hz(mode));
        fprintf(stream, "%c %3u  %-18s %9.3f MHz  %s%s%s%s%s\n", mode == picked ? '*' : ' ', i + 1,
                size, mode->timing.pixel_clock_hz / 1e6, mode->label, *mode->label ? ": " : "",
                mode->name, mode->disabled ? " (disabled)" : "",
                mode->interlaced || *mode->defect ? " (cannot be used)" : "");
    }
}

static int show(const char *source, const char *choice, bool json)
{
    GError *error = NULL;
    g_autoptr(GArray) modes = modes_read(source, NULL, &error);
    const struct video_mode *mode = modes ? modes_pick(modes, source, choice, &error) : NULL;
    if (!mode) {
        int status = report_error(error);
        if (modes && modes->len > 1) {
            list_modes(stderr, modes, NULL);
        }
        return status;
    }
    (json ? print_json : print_mode)(mode);
    if (!json && modes->len > 1) {
        putchar('\n');
        list_modes(stdout, modes, mode);
    }
    return STATUS_OK;
}

/* An unquoted modeline arrives as many arguments, and its -hsync is no option. */
static bool is_unknown_option(const char *argument)
{
    return g_str_has_prefix(argument, "--") && !g_str_equal(argument, "--newmode") &&
           !strchr(argument, ' ');
}

int command_timing(int argc, char **argv)
{
    gboolean json = FALSE;
    g_autofree char *choice = NULL;
    const GOptionEntry options[] = {
        {"json", 0, 0, G_OPTION_ARG_NONE, &json, "Print the timing as JSON", NULL},
        {"mode", 0, 0, G_OPTION_ARG_FILENAME, &choice,
         "Pick one of a file's modes by number, name or WxH@HZ", "MODE"},
        G_OPTION_ENTRY_NULL,
    };
    g_autoptr(GOptionContext) context = g_option_context_new("FILE|MODELINE|WIDTHxHEIGHT@HZ");
    g_set_prgname("tconsim timing");
    g_option_context_set_summary(
        context, "Reads a video timing. A file holds an EDID (raw, hex, edid-decode, xrandr\n"
                 "--verbose or Xorg log), device-tree source, or modelines.");
    g_option_context_add_main_entries(context, options, NULL);
    g_option_context_set_ignore_unknown_options(context, TRUE);
    GError *error = NULL;
    for (int i = 1; i < argc; i++) {
        argv[i] += g_ascii_strcasecmp(argv[i], "-hsync") == 0; /* else it would ask for help */
    }
    if (!g_option_context_parse(context, &argc, &argv, &error)) {
        return report_error(error);
    }
    g_autoptr(GString) source = g_string_new(NULL);
    for (int i = 1; i < argc && !error; i++) {
        if (is_unknown_option(argv[i]) && argv[i][2]) {
            fail(&error, STATUS_BAD_INPUT, "unknown option %s; allowed: --json, --mode", argv[i]);
        } else if (!g_str_equal(argv[i], "--")) {
            g_string_append_printf(source, "%s%s", source->len ? " " : "", argv[i]);
        }
    }
    if (!error && source->len == 0) {
        fail(&error, STATUS_BAD_INPUT, "timing needs a file, a modeline or WIDTHxHEIGHT@HZ");
    }
    return error ? report_error(error)
                 : show(g_str_equal(source->str, "-") ? "/dev/stdin" : source->str, choice, json);
}
