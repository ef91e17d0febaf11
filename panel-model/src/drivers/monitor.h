/* The bench's logic analyser: it keeps the violations, and the pins' history. */
#ifndef PANEL_DRIVERS_MONITOR_H
#define PANEL_DRIVERS_MONITOR_H

#include <tconsim/panel.h>

#include "drivers/burst.h"
#include "job_files.h"

#define NO_GATE_LINE (-2)

struct monitor {
    /* Where the run stands. */
    uint64_t now_ns;
    int32_t frame, gate_line;

    const struct panel_host *host;
    struct panel_results *results;
    struct panel_edge recent[PANEL_CONTEXT_EDGES];
    uint64_t edge_count;
    uint32_t edges_until_context; /* 0: none is being gathered */
    struct job_file trace, bursts;
    uint64_t bus_free_ns; /* the later of the trace's start and the last burst's end */
    uint32_t oscillator;  /* the oscillating signals that are high */
    bool tracing, has_burst;
};

#define VIOLATE(monitor, name) monitor_violation(monitor, PANEL_VIOLATION_##name)

void monitor_violation(struct monitor *monitor, enum panel_violation violation);
void monitor_underrun(struct monitor *monitor);
void monitor_edge(struct monitor *monitor, uint32_t pins, uint64_t bus, bool only_bus_changed);

/* Adds an edge, with the oscillating signals, to the trace alone. */
void monitor_trace(struct monitor *monitor, struct panel_edge edge);

/* Traces a load that the sequencer has just shifted, as if its clocks had been spread over the time
 * since the last load, or over `longest_ns`. One that would need edges under 1 ns apart is left
 * out, and so is one that may have begun before the trace did. */
void monitor_burst(struct monitor *monitor, const struct burst *burst, uint64_t longest_ns);

/* Keeps the edges around this moment, unless a violation's are kept. */
void monitor_mark(struct monitor *monitor);

/* Completes the results. False, with errno: the trace could not be written. */
bool monitor_finish(struct monitor *monitor);

#endif
