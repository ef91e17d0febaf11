#include "video/source.h"

#include <math.h>

static uint64_t whole_ns(double time_ns)
{
    return (uint64_t)(time_ns + 0.5);
}

static bool in_span(const struct panel_span *span, int64_t frame)
{
    return frame >= span->first && frame - span->first < span->count;
}

static uint64_t line_start_ns(const struct source *source, uint32_t line)
{
    return line < source->line_count ? source->frame_start_ns + whole_ns(line * source->line_ns)
                                     : source->frame_end_ns;
}

static uint64_t pixels_ns(const struct source *source, uint32_t pixels)
{
    return whole_ns(pixels * 1e9 / source->timing->pixel_clock_hz);
}

static void schedule(struct source *source)
{
    const struct panel_timing *timing = source->timing;

    source->next_event_ns = source->frame_end_ns;
    if (source->line < source->sent_lines) {
        const uint64_t active_end_ns =
            line_start_ns(source, source->line) +
            pixels_ns(source, timing->hsync + timing->hback + timing->hactive);
        const uint64_t end_ns = line_start_ns(source, source->line + 1);

        source->next_event_ns = active_end_ns < end_ns ? active_end_ns : end_ns;
    }
}

static double retrace_lines(const struct source *source)
{
    const struct panel_video *video = &source->setup->video;

    if (video->retrace_count == 0 || source->timing != &video->timing) {
        return panel_retrace_lines(source->timing);
    }
    return video->retrace_lines[source->frame < 0 ? 0 : source->frame % video->retrace_count];
}

static void start_frame(struct source *source, uint64_t now_ns)
{
    const struct panel_faults *faults = &source->setup->faults;

    if (source->ready || source->frame != IDLE_FRAME) {
        source->frame++;
        source->starts_ns[source->frame % SOURCE_REMEMBERED_FRAMES] = now_ns;
    }
    source->timing = in_span(&faults->video_changed, source->frame) ? &faults->changed_timing
                                                                    : &source->setup->video.timing;

    const double lines = source->timing->vactive + retrace_lines(source);

    source->line_ns = panel_line_time_s(source->timing) * 1e9;
    source->frame_start_ns = now_ns;
    source->frame_end_ns = now_ns + whole_ns(fmax(lines * source->line_ns, 1));
    source->line = 0;
    source->line_count = (uint32_t)ceil(lines - 1e-9);
    source->sent_lines = source->line_count;
    if (in_span(&faults->video_lost, source->frame)) {
        const uint32_t before_loss =
            source->frame == faults->video_lost.first ? faults->video_lost_row : 0;

        source->sent_lines = before_loss < source->line_count ? before_loss : source->line_count;
    }
}

void source_init(struct source *source, const struct panel_setup *setup)
{
    *source = (struct source){.setup = setup, .frame = IDLE_FRAME, .next_event_ns = NEVER_NS};
}

void source_link(struct source *source, uint64_t now_ns)
{
    if (!source->timing && source->setup->video.source == PANEL_SOURCE_VIDEO) {
        start_frame(source, now_ns);
        source->linked_ns = now_ns;
        source->first_frame_end_ns = source->frame_end_ns;
        schedule(source);
    }
}

/* A retrace of another length changes the front porch, as variable refresh does. */
static bool in_vsync(const struct source *source)
{
    const uint32_t lines_left = source->line_count - source->line;

    return lines_left > source->timing->vback &&
           lines_left <= source->timing->vback + source->timing->vsync;
}

static struct tcon_video_record describe_line(const struct source *source)
{
    const struct panel_timing *timing = source->timing;
    const uint64_t start_ns = line_start_ns(source, source->line);
    const bool active = source->line < timing->vactive;
    struct tcon_video_record record = {.flags = source->frame < 0 ? TCON_RECORD_IDLE : 0};

    if (!source->setup->video.de_only) {
        record.hsync_ns = (uint32_t)start_ns;
        record.flags |= TCON_RECORD_HSYNC;
        record.flags |= !active && in_vsync(source) ? TCON_RECORD_VSYNC : 0;
    }
    if (active) {
        record.de_ns = (uint32_t)(start_ns + pixels_ns(source, timing->hsync + timing->hback));
        record.pixels = (uint16_t)timing->hactive;
        record.flags |= TCON_RECORD_DE;
    }
    return record;
}

bool source_step(struct source *source, struct source_line *line)
{
    const bool line_ended = source->line < source->sent_lines;

    if (line_ended) {
        *line = (struct source_line){describe_line(source), source->line};
        source->line++;
    } else {
        start_frame(source, source->frame_end_ns);
    }
    schedule(source);
    return line_ended && line->record.flags & (TCON_RECORD_DE | TCON_RECORD_HSYNC);
}

uint64_t source_frame_start_ns(const struct source *source, int64_t frame)
{
    return frame <= source->frame ? source->starts_ns[frame % SOURCE_REMEMBERED_FRAMES] : NEVER_NS;
}

double source_longest_frame_s(const struct panel_setup *setup)
{
    const struct panel_video *video = &setup->video;
    double lines = panel_retrace_lines(&video->timing);

    for (uint32_t index = 0; index < video->retrace_count; index++) {
        lines = fmax(lines, video->retrace_lines[index]);
    }
    return (video->timing.vactive + lines) * panel_line_time_s(&video->timing);
}
