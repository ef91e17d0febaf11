/* The lines between two frames. Those after the last row keep its grid; the lead lines before the
 * next frame's first row are on that frame's grid. Where the grids meet, two lines can collide. */
#include "controller.h"

#define LEAST_MASKED_LINES 2U

static void plan_driven_lines(struct retrace *retrace, const struct tcon_config *config)
{
    const uint32_t lead = lead_lines(config);
    const uint32_t margin = (uint32_t)config->blank_margin;
    const uint32_t masked = retrace->last_length_lines > margin + LEAST_MASKED_LINES
                                ? retrace->last_length_lines - margin
                                : LEAST_MASKED_LINES;

    retrace->lines_to_drive = config->blanking == TCON_BLANKING_HOLD ? 0 : UINT32_MAX;
    retrace->lead_lines_to_drive = config->blanking == TCON_BLANKING_HOLD ? 0 : lead;
    if (config->blanking == TCON_BLANKING_GUARDED) {
        retrace->lead_lines_to_drive = lead - 1;
    } else if (config->blanking == TCON_BLANKING_MASKED) {
        retrace->lead_lines_to_drive = masked < lead ? masked : lead;
        retrace->lines_to_drive = masked - retrace->lead_lines_to_drive;
    }
}

void retrace_begin(struct controller *tcon)
{
    struct retrace *retrace = &tcon->retrace;

    retrace->start_ns = tcon->scan.next.ns;
    retrace->lines = 0;
    retrace->hsyncs = 0;
    plan_driven_lines(retrace, tcon->config);
}

/* The input runs a few lines ahead of the output, so the next line is found by counting back. */
void retrace_take_hsync(struct controller *tcon, uint32_t reference_ns)
{
    struct retrace *retrace = &tcon->retrace;
    const int32_t lines_ahead = (int32_t)(retrace->hsyncs++ - retrace->lines);
    const struct fine_time next =
        fine_add(fine_at(reference_ns + tcon->latency_ns), tcon->line, -lines_ahead);

    if (tcon->scan.state == SCAN_IN_RETRACE && lines_ahead >= 0 &&
        !is_before(next.ns, tcon->scan.free_ns) &&
        is_before(next.ns, tcon->scan.next.ns + tcon->builder.line_ns / 2)) {
        tcon->scan.next = next;
    }
}

static void queue_blank(struct controller *tcon, bool driven, bool must_run)
{
    struct scan *scan = &tcon->scan;
    struct line_data blank = scan->last;

    blank.codes = &tcon->flat_codes[FLAT_BLANK];
    blank.flat = true;
    blank.inverted = !blank.inverted;
    rows_queue_line(tcon, scan->next.ns, driven ? &blank : NULL, false, must_run);
    scan->next = fine_add(scan->next, tcon->line, 1);
}

static bool has_more_lines(const struct controller *tcon)
{
    const struct retrace *retrace = &tcon->retrace;

    return tcon->scan.has_driven && tcon->power.status == TCON_STOPPED &&
           (retrace->lines < retrace->lines_to_drive || retrace->lines < tail_lines(tcon->config));
}

/* A line whose time has gone, because the CPU was elsewhere, is left out. */
static void queue_next(struct controller *tcon)
{
    struct retrace *retrace = &tcon->retrace;

    if (is_before(tcon->scan.next.ns, hal_now_ns(tcon->hal))) {
        tcon->scan.next = fine_add(tcon->scan.next, tcon->line, 1);
    } else {
        queue_blank(tcon, retrace->lines < retrace->lines_to_drive, false);
    }
    retrace->lines++;
}

void retrace_fill(struct controller *tcon, uint32_t until_ns)
{
    const uint32_t needed_ns = tcon->builder.line_ns - line_builder_tolerance_ns(&tcon->builder);

    while (has_more_lines(tcon) && !is_before(until_ns, tcon->scan.next.ns + needed_ns)) {
        queue_next(tcon);
    }
}

/* Without the guard, a line is begun for as long as no video has come, whether or not it fits. */
static bool begins_another(const struct controller *tcon, uint32_t lead_start_ns)
{
    return tcon->config->blanking != TCON_BLANKING_GUARDED && tcon->scan.state == SCAN_FOLLOWING &&
           has_more_lines(tcon) && tcon->retrace.lines < tcon->retrace.lines_to_drive &&
           is_before(tcon->scan.next.ns + tcon->builder.line_ns / 64, lead_start_ns);
}

void retrace_end(struct controller *tcon, uint32_t first_row_ns)
{
    struct scan *scan = &tcon->scan;
    const uint32_t lead = lead_lines(tcon->config);
    const struct fine_time lead_start = fine_add(fine_at(first_row_ns), tcon->line, -(int32_t)lead);

    retrace_fill(tcon, lead_start.ns);
    if (begins_another(tcon, lead_start.ns)) {
        queue_next(tcon);
    }
    scan->next = lead_start;
    scan->lines_since_start = 1 - (int32_t)lead;
    for (uint32_t line = 0; line < lead; line++) {
        queue_blank(tcon, line < tcon->retrace.lead_lines_to_drive, true);
    }
}
