#include <math.h>

#include "chart/chart.h"
#include "report/charts.h"
#include "report/html.h"
#include "results/wires.h"

#define LEFT 190
#define RIGHT 1080
#define TOP 24
#define LANE 26
#define SWING 15

/* Edges further from the moment than this would squeeze the lines that matter out of sight. */
#define REACH_LINES 3

struct diagram {
    const struct panel_edge *edges;
    uint32_t count;
    uint64_t moment_ns;
    struct scale x; /* microseconds from the moment */
};

static double offset_us(const struct diagram *diagram, uint32_t edge)
{
    return (double)(int64_t)(diagram->edges[edge].time_ns - diagram->moment_ns) * 1e-3;
}

static bool level_at(const struct diagram *diagram, uint32_t edge, const struct wire *wire)
{
    return wire_levels(&diagram->edges[edge]) >> wire->bit & 1;
}

static bool moves(const struct diagram *diagram, const struct wire *wire)
{
    for (uint32_t edge = 1; edge < diagram->count; edge++) {
        if (level_at(diagram, edge, wire) != level_at(diagram, 0, wire)) {
            return true;
        }
    }
    return false;
}

/* Returns the wires that move, and says in words where the others stand. */
static GArray *sort_wires(FILE *out, const struct diagram *diagram, const struct job *job)
{
    g_autoptr(GArray) wires = wires_list(job->contents->setup.circuit.demux, false);
    g_autoptr(GString) high = g_string_new(NULL);
    GArray *moving = g_array_new(false, false, sizeof(struct wire));
    for (unsigned index = 0; index < wires->len; index++) {
        const struct wire *wire = &g_array_index(wires, struct wire, index);
        if (moves(diagram, wire)) {
            g_array_append_val(moving, *wire);
        } else if (level_at(diagram, 0, wire)) {
            g_string_append_printf(high, "%s%s", high->len > 0 ? ", " : "", wire->name);
        }
    }
    fprintf(out, "<p>High throughout: %s. Other pins that are not drawn stay low.</p>\n",
            high->len > 0 ? high->str : "none");
    return moving;
}

static void draw_wire(FILE *out, const struct diagram *diagram, const struct wire *wire, int low)
{
    fprintf(out,
            "<text x=\"%d\" y=\"%d\" text-anchor=\"end\">%s</text><path class=\"wire\" d=\"M%d %d",
            LEFT - 10, low - 3, wire->name, LEFT, low - SWING * level_at(diagram, 0, wire));
    for (uint32_t edge = 1; edge < diagram->count; edge++) {
        bool high = level_at(diagram, edge, wire);
        double x = fmax(LEFT, scale_place(&diagram->x, offset_us(diagram, edge)));
        if (high != level_at(diagram, edge - 1, wire) && x <= RIGHT) {
            fprintf(out, x > LEFT ? "H%.1fV%d" : "M%.1f %d", x, low - SWING * high);
        }
    }
    fprintf(out, "H%d\"/>\n", RIGHT);
}

static void draw_diagram(FILE *out, const struct diagram *diagram, const struct job *job)
{
    g_autoptr(GArray) wires = sort_wires(out, diagram, job);
    int bottom = TOP + LANE * (int)wires->len + 8;
    fprintf(out, "<svg viewBox=\"0 0 1100 %d\" role=\"img\" aria-label=\"Timing diagram\">\n",
            bottom + 42);
    chart_draw_axes(&(struct chart){out, diagram->x, {.from = bottom, .to = TOP}});
    for (unsigned lane = 0; lane < wires->len; lane++) {
        draw_wire(out, diagram, &g_array_index(wires, struct wire, lane),
                  TOP + LANE * ((int)lane + 1));
    }
    if (job->results.first_violation) {
        double x = scale_place(&diagram->x, 0);
        fprintf(out,
                "<path class=\"moment\" d=\"M%.1f %dV%d\"/><text class=\"moment\" x=\"%.1f\" "
                "y=\"%d\" text-anchor=\"middle\">violation</text>\n",
                x, TOP - 4, bottom, x, TOP - 10);
    }
    fputs("</svg>", out);
}

static void write_heading(FILE *out, const struct diagram *diagram, enum panel_violation violation)
{
    if (violation) {
        html_printf(out, "<h2>Pins around the first violation</h2>\n<p>At %.3f µs, %s.</p>\n",
                    (double)(int64_t)diagram->moment_ns * 1e-3, panel_violation_cause(violation));
    } else {
        fputs("<h2>Pins at the start of frame 0</h2>\n<p>There was no violation.</p>\n", out);
    }
}

void report_timing_chart(const struct job *job, FILE *out)
{
    const struct panel_results *results = &job->results;
    const enum panel_violation violation = results->first_violation;
    struct diagram diagram = {.edges = results->context,
                              .count = MIN(results->context_count, PANEL_CONTEXT_EDGES)};
    if (diagram.count == 0) {
        return;
    }
    diagram.moment_ns = violation ? results->incidents[violation].time_ns : results->first_frame_ns;
    double line_us = panel_line_time_s(&job->contents->setup.video.timing) * 1e6;
    double before_us = CLAMP(-offset_us(&diagram, 0), line_us / 4, REACH_LINES * line_us);
    double after_us =
        CLAMP(offset_us(&diagram, diagram.count - 1), line_us / 4, REACH_LINES * line_us);
    diagram.x = (struct scale){
        .title = "µs", .low = -before_us, .high = after_us, .from = LEFT, .to = RIGHT};
    fputs("<section id=\"timing\">", out);
    write_heading(out, &diagram, violation);
    draw_diagram(out, &diagram, job);
    fputs("</section>\n", out);
}
