/* Which of the source's frames each scan shows. */
#include "meter/scans.h"

#define LONGEST_LATENCY_LINES 32 /* a controller may lag this much on a panel of fewer lines */
#define FRAME_BUFFER_PATIENCE_FRAMES 8

static bool next_frame_is_due(const struct meter *meter)
{
    if (meter->setup->video.source != PANEL_SOURCE_VIDEO) {
        return meter->backlight.is_lit || meter->last_begun != UNNUMBERED;
    }
    const uint64_t start_ns = source_frame_start_ns(meter->source, meter->last_begun + 1);

    return start_ns != NEVER_NS && (meter->last_begun != UNNUMBERED ||
                                    meter->monitor->now_ns - start_ns >= meter->idle_lag_ns);
}

/* A controller whose latency is over a whole frame is still scanning idle frames after the source
 * has begun frame 0. To tell those from frame 0, the latency is measured on its very first scan,
 * which shows the first idle frame. */
static void measure_lag(struct meter *meter)
{
    const struct source *source = meter->source;
    const double lag_ns = (double)(meter->monitor->now_ns - source->linked_ns);

    if (source->timing && meter->monitor->now_ns >= source->first_frame_end_ns &&
        lag_ns < LONGEST_LATENCY_LINES * source->line_ns) {
        meter->idle_lag_ns = (uint64_t)(lag_ns - source->line_ns / 2);
    }
}

void meter_scan_begins(struct meter *meter)
{
    struct monitor *monitor = meter->monitor;

    meter_scan_ends(meter);
    if (meter->done) {
        return;
    }
    meter->is_paused = false;
    if (meter->scan_start_ns == 0) {
        measure_lag(meter);
    }
    meter_start_measuring(meter);
    meter->scan_start_ns = monitor->now_ns;
    meter->on_glass = next_frame_is_due(meter) ? ++meter->last_begun : UNNUMBERED;
    monitor->frame = (int32_t)meter->last_begun;
    if (meter->on_glass != UNNUMBERED) {
        intents_begin_frame(&meter->pictures->intents, meter->on_glass, monitor->now_ns);
    }
    if (meter->on_glass == 0) {
        monitor->results->first_frame_ns = monitor->now_ns;
        monitor_mark(monitor);
    }
}

void meter_set_paused(struct meter *meter, bool is_paused)
{
    meter->is_paused = is_paused;
}

uint64_t meter_deadline_ns(const struct meter *meter)
{
    const struct panel_timing *timing = &meter->setup->video.timing;

    if (meter->done) {
        return NEVER_NS;
    }
    if (meter->setup->video.source != PANEL_SOURCE_VIDEO) {
        const double patience_ns = FRAME_BUFFER_PATIENCE_FRAMES * 1e9 * panel_frame_time_s(timing);

        return meter->last_begun == UNNUMBERED || meter->is_paused
                   ? NEVER_NS
                   : meter->scan_start_ns + (uint64_t)patience_ns;
    }
    const uint64_t replaced_ns = source_frame_start_ns(meter->source, meter->last_begun + 2);

    if (replaced_ns == NEVER_NS) {
        return NEVER_NS;
    }
    const uint64_t overdue_ns = source_frame_start_ns(meter->source, meter->last_begun + 1) +
                                (uint64_t)(LONGEST_LATENCY_LINES * 1e9 * panel_line_time_s(timing));

    return replaced_ns > overdue_ns ? replaced_ns : overdue_ns;
}

void meter_time_out(struct meter *meter)
{
    meter_scan_begins(meter);
    meter_scan_ends(meter);
}
