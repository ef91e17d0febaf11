#include "replay/scans.h"

#include <math.h>
#include <tconsim/pins.h>

#define TIMED_LINES 1001U
#define NOTABLE_DIFFERENCE 0.1

static bool clocks_gates(const struct capture *capture, size_t index)
{
    return capture_rising(capture, index) & TCON_PIN_GATE_CLOCK;
}

static size_t next_start(const struct capture *capture, size_t index)
{
    while (index < capture->count &&
           !(clocks_gates(capture, index) && capture->edges[index].pins & TCON_PIN_GATE_START)) {
        index++;
    }
    return index;
}

/* The scan that no other follows lasts as long as the one before it. False: it is not whole. */
static bool close_last(const struct capture *capture, uint32_t rows, uint64_t usual_ns,
                       struct scan *scan)
{
    const struct panel_edge *edges = capture->edges;
    uint32_t clocks = 0;
    for (scan->end = scan->first; scan->end < capture->count; scan->end++) {
        const uint64_t elapsed_ns = edges[scan->end].time_ns - edges[scan->first].time_ns;
        if (clocks >= rows + 2 && elapsed_ns >= usual_ns) {
            break;
        }
        clocks += clocks_gates(capture, scan->end);
        scan->duration_ns = MAX(usual_ns, elapsed_ns + 1);
    }
    return clocks >= rows + 2;
}

GArray *scans_find(const struct capture *capture, const struct panel_timing *timing)
{
    const struct panel_edge *edges = capture->edges;
    GArray *scans = g_array_new(false, false, sizeof(struct scan));
    struct scan scan = {.end = next_start(capture, 0),
                        .duration_ns = (uint64_t)llround(1e9 * panel_frame_time_s(timing))};
    while (scan.end < capture->count) {
        scan.first = scan.end;
        scan.end = next_start(capture, scan.first + 1);
        const bool is_last = scan.end == capture->count;
        if (is_last && !close_last(capture, timing->vactive, scan.duration_ns, &scan)) {
            break;
        }
        if (!is_last) {
            scan.duration_ns = edges[scan.end].time_ns - edges[scan.first].time_ns;
        }
        if (edges[scan.first].pins & TCON_PIN_BACKLIGHT ||
            !capture_has(capture, TCON_PIN_BACKLIGHT)) {
            g_array_append_val(scans, scan);
        }
        scan.end = is_last ? capture->count : scan.end;
    }
    return scans;
}

static int compare_times(const void *one, const void *other)
{
    return (*(const uint64_t *)one > *(const uint64_t *)other) -
           (*(const uint64_t *)one < *(const uint64_t *)other);
}

void scans_compare_line_time(const struct capture *capture, const struct panel_timing *timing)
{
    uint64_t periods_ns[TIMED_LINES];
    size_t count = 0;
    for (size_t index = 0, last = 0; index < capture->count && count < TIMED_LINES; index++) {
        if (clocks_gates(capture, index)) {
            periods_ns[count] = capture->edges[index].time_ns - capture->edges[last].time_ns;
            count += last > 0;
            last = index;
        }
    }
    qsort(periods_ns, count, sizeof *periods_ns, compare_times);
    const double expected_us = 1e6 * panel_line_time_s(timing);
    const size_t middle = count / 2;
    const double median_us = count > 0 ? 1e-3 * (double)periods_ns[middle] : expected_us;
    if (fabs(median_us / expected_us - 1) > NOTABLE_DIFFERENCE) {
        notice("the capture's lines last %.3f us, and the scenario's %.3f us: is it the right "
               "panel's scenario?",
               median_us, expected_us);
    }
}
