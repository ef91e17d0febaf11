/* The wires as traces and diagrams name them. */
#ifndef CLI_RESULTS_WIRES_H
#define CLI_RESULTS_WIRES_H

#include <glib.h>
#include <tconsim/panel_results.h>

#define WIRES_BUS_SHIFT 32U

struct wire {
    char name[32];
    unsigned bit; /* in wire_levels */
};

/* An array of struct wire: the pins, `selects` demux selects, and perhaps the data bus. */
GArray *wires_list(unsigned selects, bool with_bus);

/* The pin word in the low half, and the data bus in the high half. */
uint64_t wire_levels(const struct panel_edge *edge);

#endif
