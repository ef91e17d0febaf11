/* Creates the bench, writes its results at the end of a run, and frees it. */
#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "board/board.h"
#include "meter/conclusion.h"
#include "solver/readout.h"

static void clear_figures(struct panel_figures *figures)
{
    const double unknown = NAN;

    for (size_t offset = 0; offset < sizeof *figures; offset += sizeof unknown) {
        memcpy((char *)figures + offset, &unknown, sizeof unknown);
    }
}

static bool open_parts(struct panel *panel, const char *folder)
{
    struct panel_setup *setup = &panel->setup;

    panel->folder = folder ? strdup(folder) : NULL;
    if ((folder && !panel->folder) || !pictures_open(&panel->pictures, &setup->video, folder) ||
        !meter_open(&panel->meter, setup, &panel->monitor, &panel->pictures, &panel->source,
                    folder)) {
        return false;
    }
    panel->array = panel->meter.array = array_create(setup, meter_listener(&panel->meter), folder);
    if (panel->array) {
        array_set_light_interval(panel->array, panel->meter.photometer.interval_ns);
    }
    return panel->array && job_file_open(&panel->console, folder, PANEL_CONSOLE_FILE) &&
           job_file_open(&panel->monitor.trace, setup->recording.trace ? folder : NULL,
                         PANEL_TRACE_FILE) &&
           job_file_open(&panel->monitor.bursts, setup->recording.trace_bus ? folder : NULL,
                         PANEL_BURSTS_FILE);
}

struct panel *panel_create(const struct panel_setup *setup, const struct panel_host *host,
                           const char *folder)
{
    struct panel *panel = calloc(1, sizeof *panel);

    if (!panel) {
        return NULL;
    }
    panel->setup = *setup;
    panel->host = *host;
    if (!open_parts(panel, folder)) {
        const int cause = errno;

        panel_destroy(panel);
        errno = cause;
        return NULL;
    }
    clear_figures(&panel->results.figures);
    panel->monitor.host = panel->sequencer.host = &panel->host;
    panel->monitor.results = &panel->results;
    panel->monitor.frame = -1;
    panel->monitor.gate_line = NO_GATE_LINE;
    panel->sequencer.module = &panel->module;
    panel->video = (struct video_dma){.monitor = &panel->monitor, .pictures = &panel->pictures};
    panel->brightness_permille = FULL_BRIGHTNESS_PERMILLE;
    panel->timer_ns = NEVER_NS;
    panel->watchdog_ns = WATCHDOG_PERIOD_NS;
    source_init(&panel->source, &panel->setup);
    module_init(&panel->module, &panel->setup, &panel->monitor, panel->array, &panel->meter);
    cpu_load_init(&panel->load);
    watchdog_init(&panel->watchdog, &panel->setup);
    return panel;
}

void panel_destroy(struct panel *panel)
{
    if (panel) {
        array_destroy(panel->array);
        meter_close(&panel->meter);
        pictures_close(&panel->pictures);
        (void)job_file_close(&panel->console);
        (void)job_file_close(&panel->monitor.trace);
        (void)job_file_close(&panel->monitor.bursts);
        free(panel->folder);
        free(panel);
    }
}

void panel_load_frame_buffer(struct panel *panel)
{
    if (panel->setup.video.source != PANEL_SOURCE_VIDEO) {
        uint8_t *buffer = panel->host.map(panel->host.context, TCON_PICTURE_BASE,
                                          pictures_frame_buffer_bytes(&panel->pictures), true);

        if (buffer) {
            pictures_fill_frame_buffer(&panel->pictures, buffer);
        }
    }
}

uint32_t panel_copy_picture(struct panel *panel, uint8_t *rgb)
{
    memcpy(rgb, panel->meter.seen, (size_t)panel->meter.columns * panel->meter.rows);
    return panel->results.frames;
}

/* The source runs ahead of the meter. What it does after the last measured frame does not count. */
static bool reached_glass(const struct panel *panel, struct panel_span frames)
{
    return frames.count > 0 && frames.first <= panel->source.frame &&
           (!panel->meter.done || frames.first < panel->results.frames);
}

static uint32_t injected_faults(const struct panel *panel)
{
    const struct panel_faults *faults = &panel->setup.faults;
    const struct panel_span interrupt = {faults->lost_interrupt_frame, panel->interrupt_was_lost};

    return (reached_glass(panel, faults->video_lost) ? PANEL_FAULT_VIDEO_LOST : 0) |
           (reached_glass(panel, faults->video_changed) ? PANEL_FAULT_VIDEO_CHANGED : 0) |
           (supplies_have_failed(&panel->module.supplies) ? PANEL_FAULT_RAIL : 0) |
           (reached_glass(panel, interrupt) ? PANEL_FAULT_INTERRUPT_LOST : 0);
}

bool panel_finish(struct panel *panel, struct panel_results *results)
{
    board_end(panel, PANEL_INTERRUPTED, 0);
    panel->results.final_pins = panel->module.pins;
    panel->results.injected_faults = injected_faults(panel);
    if (panel->host.instructions) {
        cpu_load_conclude(&panel->load, (double)panel->meter.columns * panel->meter.rows,
                          &panel->results);
    }
    bool written = meter_finish(&panel->meter, panel->folder) &&
                   array_finish_probes(panel->array, panel->results.explanations) &&
                   monitor_finish(&panel->monitor) && job_file_close(&panel->console);

    panel->results.solver = array_work(panel->array);
    if (written && panel->pictures.error) {
        errno = panel->pictures.error;
        written = false;
    }
    if (panel->results.unphysical.count > 0) {
        clear_figures(&panel->results.figures);
    }
    if (results) {
        *results = panel->results;
    }
    return written &&
           job_file_put(panel->folder, PANEL_RESULTS_FILE, &panel->results, sizeof panel->results);
}

void panel_describe_outcome(const struct panel_results *results, char *text, size_t bytes)
{
    static const char *const hangs[] = {
        [PANEL_SPINNING] = "hung: it kept running, and nothing reached the panel",
        [PANEL_NOT_STARTED] = "hung: it never showed frame 0",
        [PANEL_NOT_STOPPED] = "hung: it did not answer the request to stop",
        [PANEL_INTERRUPTED] = "was interrupted",
        [PANEL_RUNNING] = "is still running",
    };
    const double end_s = (double)results->end_ns * 1e-9;

    if (results->outcome == PANEL_EXITED) {
        (void)snprintf(text, bytes, "the firmware exited with status %u after %u frames",
                       results->detail, results->frames);
    } else if (results->outcome == PANEL_CRASHED) {
        (void)snprintf(text, bytes, "the firmware crashed at pc 0x%08x, %.6f s into the run",
                       results->detail, end_s);
    } else {
        (void)snprintf(
            text, bytes, "the firmware %s (%.3f s into the run)",
            hangs[results->outcome <= PANEL_INTERRUPTED ? results->outcome : PANEL_RUNNING], end_s);
    }
}
