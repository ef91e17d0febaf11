/* The passing of time. The panel has no thread of its own: each call into it first runs, in order,
 * the events that have become due. */
#include "board/board.h"

static uint64_t sooner(uint64_t a_ns, uint64_t b_ns)
{
    return a_ns < b_ns ? a_ns : b_ns;
}

struct cpu_moment board_moment(const struct panel *panel)
{
    const struct panel_host *host = &panel->host;

    return (struct cpu_moment){panel->monitor.now_ns,
                               host->instructions ? host->instructions(host->context) : 0};
}

void board_end(struct panel *panel, enum panel_outcome outcome, uint32_t detail)
{
    if (panel->results.outcome == PANEL_RUNNING && outcome != PANEL_RUNNING) {
        panel->results.outcome = outcome;
        panel->results.detail = detail;
        panel->results.end_ns = panel->monitor.now_ns;
    }
}

static void receive_video(struct panel *panel)
{
    struct source_line line;

    if (source_step(&panel->source, &line)) {
        video_dma_take(&panel->video, panel->source.frame, &line);
        panel->irq_status |= panel->video.lines == panel->video.irq_at ? TCON_IRQ_VIDEO : 0;
    }
}

static bool loses_interrupt(struct panel *panel)
{
    const struct panel_faults *faults = &panel->setup.faults;
    const struct source *source = &panel->source;

    if (!faults->loses_interrupt || panel->interrupt_was_lost ||
        source->frame < faults->lost_interrupt_frame ||
        2 * source->line < source->timing->vactive) {
        return false;
    }
    panel->interrupt_was_lost = true;
    return true;
}

static void fire_timer(struct panel *panel, uint64_t until_ns)
{
    const uint64_t repeat_ns = panel->timer_repeat_ns < 1000 ? 1000 : panel->timer_repeat_ns;

    if (!loses_interrupt(panel)) {
        if (!(panel->irq_status & TCON_IRQ_TIMER)) {
            cpu_load_wake(&panel->load, board_moment(panel));
        }
        panel->irq_status |= TCON_IRQ_TIMER;
        /* The interrupt is pending now, so further repeats up to `until_ns` can be skipped. */
        panel->timer_ns += (until_ns - panel->timer_ns) / repeat_ns * repeat_ns;
    }
    panel->timer_ns = panel->timer_repeat_ns ? panel->timer_ns + repeat_ns : NEVER_NS;
}

/* Glass that has its power back and is still not scanned is not asleep. */
static void check_sleep(struct panel *panel, struct cpu_moment now)
{
    struct meter *meter = &panel->meter;

    if (!meter->is_paused || meter->done || meter->last_begun == UNNUMBERED ||
        panel->setup.run.endless || !watchdog_sleep_is_over(&panel->watchdog, now)) {
        return;
    }
    meter_set_paused(meter, false);
    if (!(panel->module.pins & TCON_PIN_RAIL_VGH)) {
        panel->results.slept_s = 1e-9 * (double)(now.time_ns - panel->watchdog.asleep.time_ns);
        meter_end_asleep(meter);
    }
}

static void check_watchdog(struct panel *panel)
{
    const struct cpu_moment now = board_moment(panel);
    const enum panel_outcome outcome =
        watchdog_check(&panel->watchdog, now, panel->meter.last_begun != UNNUMBERED);

    panel->watchdog_ns += WATCHDOG_PERIOD_NS;
    /* A firmware in a deep sleep cannot hear the request to stop, and has nothing left to stop. */
    board_end(panel,
              outcome == PANEL_NOT_STOPPED && panel->results.slept_s > 0 ? PANEL_EXITED : outcome,
              0);
    check_sleep(panel, now);
}

/* Starts and stops the trace. It starts as soon as the source begins the first frame to be traced,
 * so that it includes the STV, which comes before that frame's row 0. */
static void follow_trace_span(struct panel *panel)
{
    const struct panel_span *span = &panel->setup.recording.trace_frames;
    const struct meter *meter = &panel->meter;
    const bool linked = panel->source.timing != NULL;
    const bool opened =
        linked ? panel->source.frame >= span->first
               : meter->backlight.is_lit && meter->last_begun + !meter->scanning >= span->first;
    const bool in_span = (opened || panel->monitor.tracing) && !meter->done &&
                         meter->last_begun < (int64_t)span->first + span->count;
    const bool tracing =
        panel->setup.recording.trace && (in_span || panel->setup.recording.trace_all);

    if (tracing != panel->monitor.tracing) {
        panel->monitor.tracing = true;
        monitor_edge(&panel->monitor, panel->module.pins, panel->module.bus, true);
        panel->monitor.tracing = tracing;
        array_set_traced(panel->array, tracing);
    }
}

/* Two things on the board react to the panel's pins. LEVELS_LOAD applies the staged brightness, and
 * a power-down tells the meter and the watchdog that the panel may be asleep. */
static void follow_pins(struct panel *panel)
{
    const uint32_t pins = panel->module.pins;
    const uint32_t rising = pins & ~panel->followed_pins;
    const uint32_t falling = ~pins & panel->followed_pins;

    panel->followed_pins = pins;
    if (rising & TCON_PIN_LEVELS_LOAD) {
        const float share = (float)panel->brightness_permille / FULL_BRIGHTNESS_PERMILLE;

        module_set_brightness(&panel->module, share < 1 ? share : 1);
    }
    if ((rising & TCON_PIN_GATE_ALL_ON || falling & TCON_PIN_RAIL_VGH) &&
        panel->setup.video.source != PANEL_SOURCE_VIDEO) {
        meter_set_paused(&panel->meter, true);
        watchdog_begin_sleep(&panel->watchdog, board_moment(panel));
    }
}

/* The glass was lit and is dark, and its power is off or the firmware has said that it means black.
 */
static bool is_asleep(const struct panel *panel)
{
    const struct meter *meter = &panel->meter;
    const bool is_off = !(panel->module.pins & TCON_PIN_RAIL_VGH);

    return meter->backlight.has_been_lit && !meter->backlight.is_lit &&
           (is_off ||
            (meter->frame.backlight == 0 &&
             pictures_kind(&panel->pictures, (uint32_t)meter->seen_frame) == TCON_EXPECT_BLACK));
}

static void follow_meter(struct panel *panel)
{
    if (panel->meter.last_begun != panel->load.last_frame) {
        cpu_load_frame(&panel->load, panel->meter.last_begun, board_moment(panel).instructions);
    }
    if (panel->meter.done && !panel->watchdog.stop_asked_ns) {
        panel->results.is_asleep = is_asleep(panel);
        panel->watchdog.stop_asked_ns = panel->monitor.now_ns;
        panel->irq_status |= TCON_IRQ_STOP;
    }
    follow_trace_span(panel);
}

/* Runs the earliest event. Returns false if none is due by `until_ns`. */
static bool run_next_event(struct panel *panel, uint64_t until_ns)
{
    const uint64_t sequencer_ns = sequencer_next_event_ns(&panel->sequencer);
    const uint64_t meter_ns = meter_deadline_ns(&panel->meter);
    const uint64_t due_ns =
        sooner(sooner(sooner(sequencer_ns, meter_ns), panel->source.next_event_ns),
               sooner(sooner(panel->timer_ns, panel->watchdog_ns), panel->module.watch.stale_ns));

    follow_meter(panel);
    if (due_ns > until_ns || panel->results.outcome != PANEL_RUNNING) {
        return false;
    }
    panel->monitor.now_ns = due_ns > panel->monitor.now_ns ? due_ns : panel->monitor.now_ns;
    if (due_ns == sequencer_ns) {
        sequencer_step(&panel->sequencer);
        follow_pins(panel);
    } else if (due_ns == panel->source.next_event_ns) {
        receive_video(panel);
    } else if (due_ns == meter_ns) {
        panel->module.driving = true;
        meter_time_out(&panel->meter);
    } else if (due_ns == panel->timer_ns) {
        fire_timer(panel, until_ns);
    } else if (due_ns == panel->watchdog_ns) {
        check_watchdog(panel);
    } else {
        glass_watch_time_out(&panel->module.watch);
    }
    return true;
}

void panel_advance(struct panel *panel, uint64_t now_ns)
{
    while (run_next_event(panel, now_ns)) {
    }
    panel->monitor.now_ns = now_ns > panel->monitor.now_ns ? now_ns : panel->monitor.now_ns;
}

uint64_t panel_next_event_ns(const struct panel *panel)
{
    const uint32_t awaited = panel->irq_enable & ~panel->irq_status;
    const uint64_t timer_ns = awaited & TCON_IRQ_TIMER ? panel->timer_ns : NEVER_NS;
    const uint64_t video_ns = awaited & TCON_IRQ_VIDEO ? panel->source.next_event_ns : NEVER_NS;

    return sooner(sooner(timer_ns, video_ns), panel->watchdog_ns);
}

bool panel_irq(const struct panel *panel)
{
    return panel->irq_status & panel->irq_enable;
}

enum panel_outcome panel_outcome(const struct panel *panel)
{
    return panel->results.outcome;
}

void panel_drive(struct panel *panel, uint64_t now_ns, uint32_t pins, uint64_t bus)
{
    panel_advance(panel, now_ns);
    if (panel->results.outcome == PANEL_RUNNING) {
        panel->watchdog.progressed |= pins != panel->module.pins || bus != panel->module.bus;
        module_set_bus(&panel->module, bus);
        module_set_pins(&panel->module, pins);
        follow_pins(panel);
        follow_meter(panel);
    }
}
