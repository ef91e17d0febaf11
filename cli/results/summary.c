#include "results/summary.h"

#include <math.h>

#include "results/probes.h"

#define CONSOLE_LINES 12U

G_GNUC_PRINTF(4, 5)
static void add_headline(GArray *list, double figure, const char *label, const char *format, ...)
{
    struct headline headline = {.label = label};
    va_list arguments;
    va_start(arguments, format);
    g_vsnprintf(headline.value, sizeof headline.value, format, arguments);
    va_end(arguments);
    if (isfinite(figure)) {
        g_array_append_val(list, headline);
    }
}

GArray *summary_headlines(const struct job *job)
{
    const struct panel_figures *figures = &job->results.figures;
    GArray *list = g_array_new(false, false, sizeof(struct headline));
    add_headline(list, figures->luminance_error_rms, "luminance error",
                 "%.2f %% RMS, %.2f %% worst", 100 * figures->luminance_error_rms,
                 100 * figures->luminance_error_max);
    add_headline(list, figures->flicker_db, "flicker", "%.1f dB", figures->flicker_db);
    add_headline(list,
                 figures->backlight_percent > 0 && figures->backlight_percent < 99.5
                     ? figures->backlight_percent
                     : NAN,
                 "backlight", "%.1f %%, which the error allows for", figures->backlight_percent);
    add_headline(list, figures->dc_mean_mv + figures->dc_max_mv, "DC",
                 "%.0f mV mean, %.0f mV worst", figures->dc_mean_mv, figures->dc_max_mv);
    add_headline(list, figures->instructions_per_subpixel, "firmware",
                 "%.2f instructions a sub-pixel", figures->instructions_per_subpixel);
    add_headline(list, figures->min_cpu_mips, "CPU needed", "%.0f of %u MIPS",
                 ceil(figures->min_cpu_mips), job->contents->setup.run.cpu_mips);
    return list;
}

char *summary_title(const struct job *job)
{
    const struct panel_timing *timing = &job->contents->setup.video.timing;
    return g_strdup_printf("%s: %ux%u at %.1f Hz, %u frame%s, %s engine", job->scenario->title,
                           timing->hactive, timing->vactive, 1 / panel_frame_time_s(timing),
                           job->results.frames, job->results.frames == 1 ? "" : "s", job->engine);
}

void summary_print_console(const struct job *job, FILE *out)
{
    g_autofree char *text = job_console(job);
    g_auto(GStrv) lines = g_strsplit(g_strchomp(text), "\n", -1);
    unsigned count = g_strv_length(lines);
    unsigned first = count > CONSOLE_LINES ? count - CONSOLE_LINES : 0;
    if (first > 0) {
        fprintf(out, "  console: (%u earlier lines)\n", first);
    }
    for (unsigned index = first; index < count; index++) {
        fprintf(out, "  console: %s\n", lines[index]);
    }
}

void summary_print(const struct job *job, const struct verdict *verdict)
{
    g_autofree char *title = summary_title(job);
    g_autoptr(GArray) headlines = summary_headlines(job);
    puts(title);
    for (unsigned index = 0; index < headlines->len; index++) {
        const struct headline *headline = &g_array_index(headlines, struct headline, index);
        printf("  %-16s %s\n", headline->label, headline->value);
    }
    probes_print(job);
    summary_print_console(job, stdout);
    for (unsigned index = 0; index < verdict->remarks->len; index++) {
        const struct remark *remark = &g_array_index(verdict->remarks, struct remark, index);
        printf("  %s: %s\n", remark_mark(remark), remark->text);
    }
}
