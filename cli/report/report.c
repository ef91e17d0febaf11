#include "report/report.h"

#include "report/charts.h"
#include "report/html.h"
#include "results/kept_frames.h"
#include "results/png_writer.h"
#include "results/probes.h"
#include "results/summary.h"
#include "scenario/layers.h"

#define MOST_CONSOLE_CHARACTERS 20000

#define MOST_PLAYED_FRAMES 16U

static char *heading_of(const struct verdict *verdict)
{
    return verdict->passed ? verdict_words(verdict) : g_strdup("Failed");
}

static void write_head(FILE *out, const struct job *job, const struct verdict *verdict)
{
    g_autofree char *heading = heading_of(verdict);
    html_printf(out,
                "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
                "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; "
                "img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n"
                "<title>%s: %s</title>\n",
                heading, job->scenario->title);
    fprintf(out, "<style>\n%s</style></head><body>\n", html_asset("style"));
}

static void write_verdict(FILE *out, const struct job *job, const struct verdict *verdict)
{
    g_autofree char *heading = heading_of(verdict);
    g_autofree char *title = summary_title(job);
    g_autoptr(GArray) headlines = summary_headlines(job);
    html_printf(out, "<header id=\"verdict\" class=\"%s\"><h1><span>%s</span> %s</h1>\n<dl>",
                !verdict->passed    ? "failed"
                : verdict->findings ? "doubtful"
                                    : "passed",
                heading, title);
    for (unsigned index = 0; index < headlines->len; index++) {
        const struct headline *headline = &g_array_index(headlines, struct headline, index);
        html_printf(out, "<div><dt>%s</dt><dd>%s</dd></div>\n", headline->label, headline->value);
    }
    fputs("</dl><ul>\n", out);
    for (unsigned index = 0; index < verdict->remarks->len; index++) {
        const struct remark *remark = &g_array_index(verdict->remarks, struct remark, index);
        const char *mark = remark_mark(remark);
        html_printf(out, "<li class=\"%s\"><b>%s</b> <span>%s</span></li>\n", mark, mark,
                    remark->text);
    }
    fputs("</ul></header>\n", out);
}

static void write_figure(FILE *out, const struct output *output, const char *id,
                         const char *caption)
{
    g_autofree char *name = g_strconcat(id, ".png", NULL);
    g_autoptr(GBytes) png = output_read(output, name);
    if (png) {
        fprintf(out, "<figure><img id=\"%s\" alt=\"%s\" src=\"", id, name);
        html_write_png(out, png);
        fprintf(out, "\"><figcaption>%s</figcaption></figure>\n", caption);
    }
}

/* Writes the frames before the last, for the player. The page already holds the last frame's
 * picture. */
static void write_earlier_frames(FILE *out, const struct job *job)
{
    g_auto(kept_frames) kept = kept_frames_open(job);
    fprintf(out, "<div id=\"earlier\" data-last=\"%u\" hidden>\n", job->results.frames - 1);
    for (uint32_t frame = MAX(kept.first, kept.end - MIN(kept.end, MOST_PLAYED_FRAMES));
         frame + 1 < kept.end; frame++) {
        g_autoptr(GBytes) png =
            png_encode_rgb(kept_frames_at(&kept, frame), kept.width, kept.height);
        if (png) {
            fprintf(out, "<img alt=\"frame %u\" src=\"", frame);
            html_write_png(out, png);
            fputs("\">\n", out);
        }
    }
    fputs("</div>\n", out);
}

static void write_pictures(FILE *out, const struct job *job, const struct output *output)
{
    fprintf(out,
            "<section id=\"pictures\" data-worst-x=\"%u\" data-worst-y=\"%u\">"
            "<h2>The last frame</h2>\n<div class=\"pair\">\n",
            job->results.worst_column / 3, job->results.worst_row);
    write_figure(out, output, "input", "As fed in");
    write_figure(out, output, "panel", "As seen on the glass");
    fputs("</div></section>\n", out);
    write_earlier_frames(out, job);
    fputs("<section id=\"error-map\"><h2>Error map</h2>\n", out);
    write_figure(out, output, "error",
                 "Each pixel's worst colour: blue is too dark, orange too bright");
    write_figure(out, output, "difference", "The same against the saved picture");
    fputs("</section>\n", out);
}

static void write_probes(FILE *out, const struct job *job)
{
    g_autoptr(GArray) accounts = probes_explain(job);
    for (unsigned index = 0; index < accounts->len; index++) {
        const struct probe_account *account = &g_array_index(accounts, struct probe_account, index);
        html_printf(out, "<section class=\"probe\"><h2>Probe at %s</h2>\n<table>\n",
                    account->title);
        for (unsigned term = 0; term < PROBE_TERMS; term++) {
            html_printf(out, "<tr><th>%s</th><td>%+.1f mV</td></tr>\n", account->terms[term].label,
                        account->terms[term].volts * 1e3);
        }
        fputs("</table></section>\n", out);
    }
}

static void write_console(FILE *out, const struct job *job)
{
    g_autofree char *text = job_console(job);
    long spare = g_utf8_strlen(text, -1) - MOST_CONSOLE_CHARACTERS;
    if (*text) {
        html_printf(out, "<section id=\"console\"><h2>Console</h2>\n<pre>%s%s</pre></section>\n",
                    spare > 0 ? "(console.txt has the start)\n" : "",
                    g_utf8_offset_to_pointer(text, MAX(spare, 0)));
    }
}

static void write_metrics(FILE *out, json_t *metrics)
{
    fputs("<section id=\"metrics\"><h2>Figures</h2>\n<div class=\"columns\">\n", out);
    for (void *at = json_object_iter(metrics); at; at = json_object_iter_next(metrics, at)) {
        const char *name = json_object_iter_key(at);
        const json_t *value = json_object_iter_value(at);
        double number = json_number_value(value);
        if (json_is_number(value) && (number != 0 || !g_str_has_prefix(name, "violation_"))) {
            g_autofree char *text =
                g_strdup_printf("%.*g", json_is_integer(value) ? 15 : 5, number);
            html_printf(out, "<div><span>%s</span><span>%s</span></div>\n", name, text);
        }
    }
    fputs("</div></section>\n", out);
}

static void write_setting(FILE *out, const struct setting *setting)
{
    bool is_own = setting->layer > PRESET_LAYER;
    html_printf(out, "<div class=\"%s\" title=\"%s\"><span>%s</span><span>%s</span></div>\n",
                is_own ? "own" : "", setting->origin, setting->name, setting->text);
}

static void write_settings(FILE *out, const struct scenario *scenario)
{
    fputs("<section id=\"settings\"><h2>Settings in force</h2>\n<p>Those in <b>bold</b> are not "
          "the preset's. Point at one to see where it was set; settings.ini runs them again.</p>\n"
          "<div class=\"columns\">\n",
          out);
    g_autoptr(GPtrArray) settings = settings_in_order(scenario->settings);
    for (unsigned index = 0; index < settings->len; index++) {
        write_setting(out, settings->pdata[index]);
    }
    fputs("</div></section>\n", out);
}

bool report_stage(const struct job *job, const struct verdict *verdict, struct output *output,
                  GError **error)
{
    FILE *out = output_create(output, "report.html", error);
    if (!out) {
        return false;
    }
    write_head(out, job, verdict);
    write_verdict(out, job, verdict);
    if (job->results.frames > 0) {
        write_pictures(out, job, output);
    }
    write_probes(out, job);
    report_luminance_chart(job, out);
    report_timing_chart(job, out);
    write_console(out, job);
    write_metrics(out, verdict->metrics);
    write_settings(out, job->scenario);
    fprintf(out, "<script>\n%s%s</script></body></html>\n", html_asset("viewer"),
            html_asset("player"));
    return output_finish(output, out, error);
}
