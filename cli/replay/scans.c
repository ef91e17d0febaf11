#include "replay/scans.h"

#include <math.h>
#include <tconsim/pins.h>

#define TIMED_LINES 1001U
#define NOTABLE_DIFFERENCE 0.1
#define BURST_SHARE 0.1 /* of a line: clocks that come sooner only run the token on */

static bool clocks_gates(const struct capture *capture, size_t index)
{
    return capture_rising(capture, index) & TCON_PIN_GATE_CLOCK;
}

static bool reads_start(const struct capture *capture, size_t index)
{
    return clocks_gates(capture, index) && capture->edges[index].pins & TCON_PIN_GATE_START;
}

static size_t next_start(const struct capture *capture, size_t index)
{
    while (index < capture->count && !reads_start(capture, index)) {
        index++;
    }
    return index;
}

/* The last clock that the driver takes for part of the start pulse that begins at `first`. */
static size_t end_of_start(const struct capture *capture, size_t first, uint32_t widest_clocks)
{
    size_t last = first;
    for (size_t index = first + 1; index < capture->count && widest_clocks > 1 &&
                                   capture->edges[index].pins & TCON_PIN_GATE_START;
         index++) {
        if (clocks_gates(capture, index)) {
            last = index;
            widest_clocks--;
        }
    }
    return last;
}

static size_t edge_before(const struct capture *capture, size_t index, uint64_t lead_ns)
{
    const uint64_t time_ns = capture->edges[index].time_ns;
    while (index > 0 && time_ns - capture->edges[index - 1].time_ns <= lead_ns) {
        index--;
    }
    return index;
}

/* The last scan gives up at its end what it has gained at its start, but none of its rows. */
static void shorten_last(const struct capture *capture, uint32_t whole_clocks, uint64_t gained_ns,
                         size_t start_clock, struct scan *scan)
{
    const uint64_t first_ns = capture->edges[scan->first].time_ns;
    const uint64_t end_ns = capture->edges[start_clock].time_ns + scan->duration_ns - gained_ns;
    uint32_t clocks = 0;
    size_t end = start_clock;
    for (; end < scan->end && (clocks < whole_clocks || capture->edges[end].time_ns < end_ns);
         end++) {
        clocks += clocks_gates(capture, end);
    }
    scan->end = end;
    scan->duration_ns = MAX(end_ns, capture->edges[end - 1].time_ns + 1) - first_ns;
}

/* Row 0's codes may be shifted in up to two lines before its gate clock. */
static void begin_sooner(const struct capture *capture, const struct panel_timing *timing,
                         GArray *scans)
{
    const struct panel_edge *edges = capture->edges;
    const uint64_t lead_ns = (uint64_t)(1e9 * panel_line_time_s(timing) *
                                        CLAMP(panel_retrace_lines(timing) - 0.5, 0, 2));
    for (unsigned index = 0; index < scans->len; index++) {
        struct scan *scan = &g_array_index(scans, struct scan, index);
        const size_t start_clock = scan->first;
        scan->first = edge_before(capture, start_clock, lead_ns);
        if (scan->end < capture->count && reads_start(capture, scan->end)) {
            scan->end = MAX(edge_before(capture, scan->end, lead_ns), scan->first);
            scan->duration_ns = edges[scan->end].time_ns - edges[scan->first].time_ns;
        } else {
            shorten_last(capture, timing->vactive + 1,
                         edges[start_clock].time_ns - edges[scan->first].time_ns, start_clock,
                         scan);
        }
    }
}

/* The scan that no other follows lasts as long as the one before it. False: it is not whole. */
static bool close_last(const struct capture *capture, uint32_t whole_clocks, uint64_t usual_ns,
                       struct scan *scan)
{
    const struct panel_edge *edges = capture->edges;
    uint32_t clocks = 0;
    for (scan->end = scan->first; scan->end < capture->count; scan->end++) {
        const uint64_t elapsed_ns = edges[scan->end].time_ns - edges[scan->first].time_ns;
        if (clocks >= whole_clocks && elapsed_ns >= usual_ns) {
            break;
        }
        clocks += clocks_gates(capture, scan->end);
        scan->duration_ns = MAX(usual_ns, elapsed_ns + 1);
    }
    return clocks >= whole_clocks;
}

GArray *scans_find(const struct capture *capture, const struct panel_setup *setup)
{
    const struct panel_timing *timing = &setup->video.timing;
    const uint32_t whole_clocks = timing->vactive + (setup->gate.lacks_dummy_line ? 1 : 2);
    const struct panel_edge *edges = capture->edges;
    GArray *scans = g_array_new(false, false, sizeof(struct scan));
    struct scan scan = {.end = next_start(capture, 0),
                        .duration_ns = (uint64_t)llround(1e9 * panel_frame_time_s(timing))};
    while (scan.end < capture->count) {
        scan.first = scan.end;
        scan.end =
            next_start(capture, end_of_start(capture, scan.first, setup->gate.start_clocks) + 1);
        const bool is_last = scan.end == capture->count;
        if (is_last && !close_last(capture, whole_clocks, scan.duration_ns, &scan)) {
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
    if (setup->gate.lacks_dummy_line) {
        begin_sooner(capture, timing, scans);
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
    const double expected_us = 1e6 * panel_line_time_s(timing);
    uint64_t periods_ns[TIMED_LINES];
    size_t count = 0;
    for (size_t index = 0, last = 0; index < capture->count && count < TIMED_LINES; index++) {
        if (clocks_gates(capture, index)) {
            periods_ns[count] = capture->edges[index].time_ns - capture->edges[last].time_ns;
            count += last > 0 && (double)periods_ns[count] > BURST_SHARE * 1e3 * expected_us;
            last = index;
        }
    }
    qsort(periods_ns, count, sizeof *periods_ns, compare_times);
    const size_t middle = count / 2;
    const double median_us = count > 0 ? 1e-3 * (double)periods_ns[middle] : expected_us;
    if (fabs(median_us / expected_us - 1) > NOTABLE_DIFFERENCE) {
        notice("the capture's lines last %.3f us, and the scenario's %.3f us: is it the right "
               "panel's scenario?",
               median_us, expected_us);
    }
}
