#include "drivers/monitor.h"

#include <tconsim/pins.h>

static const struct {
    const char *name, *cause;
    bool contention;
} violations[PANEL_VIOLATION_END] = {{"NONE", "no violation", false},
#define VIOLATION_ENTRY(name, contention, cause) {#name, cause, contention},
                                     PANEL_VIOLATIONS(VIOLATION_ENTRY)
#undef VIOLATION_ENTRY
};

const char *panel_violation_name(enum panel_violation violation)
{
    return violations[violation < PANEL_VIOLATION_END ? violation : 0].name;
}

const char *panel_violation_cause(enum panel_violation violation)
{
    return violations[violation < PANEL_VIOLATION_END ? violation : 0].cause;
}

static void count_incident(const struct monitor *monitor, struct panel_incident *incident)
{
    if (incident->count++ == 0) {
        incident->time_ns = monitor->now_ns;
        incident->frame = monitor->frame;
        incident->row = monitor->gate_line;
    }
}

void monitor_mark(struct monitor *monitor)
{
    if (monitor->results->violations == 0) {
        monitor->edges_until_context = PANEL_CONTEXT_EDGES / 2;
    }
}

void monitor_violation(struct monitor *monitor, enum panel_violation violation)
{
    struct panel_results *results = monitor->results;

    monitor_mark(monitor);
    if (results->violations++ == 0) {
        results->first_violation = violation;
    }
    results->contentions += violations[violation].contention;
    count_incident(monitor, &results->incidents[violation]);
    if (monitor->host->violation) {
        monitor->host->violation(monitor->host->context, violation, monitor->now_ns);
    }
}

void monitor_underrun(struct monitor *monitor)
{
    count_incident(monitor, &monitor->results->underruns);
}

static void keep_context(struct monitor *monitor)
{
    struct panel_results *results = monitor->results;
    const uint64_t count =
        monitor->edge_count < PANEL_CONTEXT_EDGES ? monitor->edge_count : PANEL_CONTEXT_EDGES;

    for (uint64_t kept = 0; kept < count; kept++) {
        results->context[kept] =
            monitor->recent[(monitor->edge_count - count + kept) % PANEL_CONTEXT_EDGES];
    }
    results->context_count = (uint32_t)count;
}

void monitor_trace(struct monitor *monitor, struct panel_edge edge)
{
    edge.pins &= ~(1U << TCON_TRACE_OSCILLATOR_0);
    edge.pins |= (monitor->oscillator & 1) << TCON_TRACE_OSCILLATOR_0;
    edge.bus |= monitor->oscillator >> 1 << TCON_TRACE_OSCILLATOR_1;
    job_file_write(&monitor->trace, &edge, sizeof edge);
}

void monitor_edge(struct monitor *monitor, uint32_t pins, uint64_t bus, bool only_bus_changed)
{
    const struct panel_edge edge = {monitor->now_ns, pins, bus};

    if (monitor->tracing) {
        monitor->bus_free_ns = monitor->bus_free_ns ? monitor->bus_free_ns : monitor->now_ns;
        monitor_trace(monitor, edge);
    }
    if (only_bus_changed) {
        return;
    }
    monitor->recent[monitor->edge_count++ % PANEL_CONTEXT_EDGES] = edge;
    if (monitor->edges_until_context && --monitor->edges_until_context == 0) {
        keep_context(monitor);
    }
}

void monitor_burst(struct monitor *monitor, const struct burst *burst, uint64_t longest_ns)
{
    if (!monitor->tracing || !monitor->bursts.stream || burst->count == 0) {
        return;
    }
    const uint64_t free_ns = monitor->now_ns - monitor->bus_free_ns;
    const uint64_t span_ns = free_ns < longest_ns ? free_ns : longest_ns;
    const uint32_t clocks = burst_clocks(burst);
    const uint32_t edges = 2 * clocks + 1;
    const bool fits = span_ns > edges && (monitor->has_burst || span_ns == longest_ns);

    monitor->bus_free_ns = monitor->now_ns;
    monitor->has_burst = true;
    for (uint32_t index = 0; index < edges && fits; index++) {
        const uint32_t clock = index / 2 < clocks ? index / 2 : clocks - 1;
        const bool is_high = index + 1 < edges && index % 2 != burst->format.falling_edge;
        const struct panel_edge edge = {
            .time_ns = monitor->now_ns - span_ns + span_ns * (index + 1) / (edges + 1),
            .bus =
                (burst_word(burst, clock) & ~(uint64_t)(index + 1 < edges ? 0 : TCON_BUS_START)) |
                (is_high ? TCON_BUS_CLOCK : 0)};

        job_file_write(&monitor->bursts, &edge, sizeof edge);
    }
}

bool monitor_finish(struct monitor *monitor)
{
    if (monitor->edges_until_context) {
        keep_context(monitor);
    }
    return job_file_close(&monitor->trace) && job_file_close(&monitor->bursts);
}
