/* Driving through the vertical retrace, after patent US20030052852.
 *
 * Source lines that rest in the retrace let rows of one polarity leak more than the others, which
 * shows as stripes. So they go on alternating. The lines after the last row keep that frame's grid,
 * and the lead lines before row 0 are on the next frame's. Where the grids meet, two can collide:
 *
 *     DE         ##_##_______________________##_##
 *     unmasked   | + | - | + | - | + | - | +| - |     the last blank line is cut short
 *     masked     | + | - | + | - | + |      | - |     it stops in time
 *                        |<-- M lines ----->|
 *
 * Masked is the patent's. With M the length of the retrace before, the lines driven are
 *
 *     n = max(2, M - blank_margin)
 *
 * which fails when a retrace is suddenly shorter. Guarded needs no forecast: the scan runs a few
 * lines behind the input, so it knows in time that the next line would not fit.
 *
 * Blank lines go on with the picture's own pattern of polarities. Under frame and column inversion
 * that has no flip, so they flip half-way through, and both polarities get equal time. */
#include "retrace_drive.h"

#include "gate_dip.h"

#define LEAST_MASKED_LINES 2U

void retrace_restart(struct retrace *retrace)
{
    retrace->start_ns = retrace->queue->next.ns;
    retrace->lines = retrace->hsyncs = 0;
    retrace->lines_to_drive = retrace->driven = 0;
}

static uint32_t lines_to_drive(const struct tcon_config *config, uint32_t expected_lines)
{
    const uint32_t margin = (uint32_t)config->blank_margin;

    switch (config->blanking) {
    case TCON_BLANKING_HOLD:
        return 0;
    case TCON_BLANKING_ONE_LINE:
        return 1;
    case TCON_BLANKING_MASKED:
        return expected_lines > margin + LEAST_MASKED_LINES ? expected_lines - margin
                                                            : LEAST_MASKED_LINES;
    default:
        return UINT32_MAX;
    }
}

void retrace_begin(struct retrace *retrace, uint32_t expected_lines)
{
    retrace_restart(retrace);
    retrace->lines_to_drive = lines_to_drive(retrace->config, expected_lines);
    retrace->half_lines =
        ((expected_lines < retrace->lines_to_drive ? expected_lines : retrace->lines_to_drive) +
         1) /
        2;
}

/* The input runs a few lines ahead of the output, so the next line is found by counting back. */
void retrace_take_hsync(struct retrace *retrace, uint32_t reference_ns, bool steers)
{
    struct line_queue *queue = retrace->queue;
    const int32_t lines_ahead = (int32_t)(retrace->hsyncs++ - retrace->lines);
    const struct fine_time next =
        fine_add(fine_at(reference_ns + queue->pace->latency_ns), queue->pace->line, -lines_ahead);

    if (steers && lines_ahead >= 0 && !is_before(next.ns, queue->free_ns) &&
        is_before(next.ns, queue->next.ns + queue->builder.line_ns / 2)) {
        line_queue_move_to(queue, next);
    }
}

/* The rows of one span come round again with the other POL. */
static struct line_data next_blank(const struct retrace *retrace)
{
    struct line_data blank = retrace->queue->last;
    const struct inversion *inversion = blank.inversion;

    blank.codes = retrace->queue->flat->blank;
    blank.flat = blank.is_blank = true;
    blank.subtracts_vm = !blank.subtracts_vm;
    if (!inversion || !inversion->span_flips) {
        blank.inverted ^= retrace->driven > 0 && retrace->half_lines > 0 &&
                          retrace->driven % retrace->half_lines == 0;
    } else if (++blank.row % inversion->span_rows == 0) {
        blank.row -= inversion->span_rows;
        blank.inverted = !blank.inverted;
    }
    return blank;
}

static void queue_blank(struct retrace *retrace, bool is_driven, enum line_kind kind)
{
    const struct line_data blank = next_blank(retrace);

    line_queue_add(retrace->queue, is_driven ? &blank : NULL, kind);
    retrace->driven += is_driven;
}

static bool has_more_lines(const struct retrace *retrace)
{
    return retrace->queue->has_driven && is_healthy(retrace->queue->health) &&
           (retrace->lines < retrace->lines_to_drive ||
            retrace->lines < tail_lines(retrace->config));
}

/* A line whose time has gone, because the CPU was elsewhere, is left out. */
static void queue_next(struct retrace *retrace)
{
    struct line_queue *queue = retrace->queue;

    if (is_before(queue->next.ns, hal_now_ns(queue->health->hal))) {
        line_queue_skip(queue);
    } else {
        queue_blank(retrace, retrace->lines < retrace->lines_to_drive, LINE_OPTIONAL);
    }
    retrace->lines++;
}

void retrace_fill(struct retrace *retrace, uint32_t until_ns)
{
    const struct line_queue *queue = retrace->queue;
    const uint32_t needed_ns = queue->builder.line_ns - line_builder_tolerance_ns(&queue->builder);

    while (has_more_lines(retrace) && !is_before(until_ns, queue->next.ns + needed_ns)) {
        queue_next(retrace);
    }
}

void retrace_finish(struct retrace *retrace)
{
    while (retrace->lines < tail_lines(retrace->config)) {
        queue_next(retrace);
    }
}

/* Without the guard, a line is begun for as long as no video has come, whether or not it fits. The
 * patent has no lead lines, so masked gives way to them unless the frame itself has come early. */
static bool begins_another(const struct retrace *retrace, uint32_t lead_start_ns)
{
    const struct line_queue *queue = retrace->queue;
    const int32_t blanking = retrace->config->blanking;

    return (blanking == TCON_BLANKING_UNMASKED || blanking == TCON_BLANKING_MASKED) &&
           has_more_lines(retrace) &&
           retrace->lines + lead_lines(retrace->config) < retrace->lines_to_drive &&
           is_before(queue->next.ns + queue->builder.line_ns / 64, lead_start_ns);
}

/* `lines_left` until row 0 counts this one too. */
static bool drives_lead_line(const struct retrace *retrace, uint32_t lines_left)
{
    const struct tcon_config *config = retrace->config;

    if (retrace->driven >= retrace->lines_to_drive) {
        return false;
    }
    if (config->blanking == TCON_BLANKING_MASKED) {
        return lines_left > (uint32_t)config->blank_margin || retrace->driven < LEAST_MASKED_LINES;
    }
    return config->blanking != TCON_BLANKING_GUARDED || lines_left > 1;
}

void retrace_end(struct retrace *retrace, uint32_t first_row_ns, bool may_collide)
{
    const uint32_t lead = lead_lines(retrace->config);
    const struct fine_time lead_start =
        fine_add(fine_at(first_row_ns), retrace->queue->pace->line, -(int32_t)lead);

    retrace_fill(retrace, lead_start.ns);
    if (may_collide && begins_another(retrace, lead_start.ns)) {
        queue_next(retrace);
    }
    line_queue_start_frame(retrace->queue, lead_start);
    for (uint32_t line = 0; line < lead; line++) {
        queue_blank(retrace, drives_lead_line(retrace, lead - line), LINE_NEEDED);
    }
}
