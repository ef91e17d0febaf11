/* A logic analyser's capture, as the edges of the panel's wires. */
#ifndef CLI_REPLAY_CAPTURE_H
#define CLI_REPLAY_CAPTURE_H

#include <stdio.h>

#include "replay/pin_map.h"

#define CAPTURE_MAX_SECONDS 86400

struct capture {
    /* Times count from the first sample, whose levels are the first edge. The edges lie in a
     * temporary file, so a capture may be larger than memory. */
    const struct panel_edge *edges;
    size_t count;
    uint64_t end_ns;
    int64_t origin_ns; /* the first sample on the capture's own time axis */
    wire_set known;    /* the wires that were captured or tied */
    wire_set moved;    /* those that changed */
    wire_set tied_high;
    GMappedFile *file;
};

/* Reads VCD or CSV. `sample_rate_hz` is for a file that has no unit of time; 0 if not known. */
struct capture *capture_read(FILE *stream, const char *name, const struct pin_map *map,
                             double sample_rate_hz, GError **error);
void capture_free(struct capture *capture);

/* The wires that rise at an edge; none at the first. */
static inline wire_set capture_rising(const struct capture *capture, size_t index)
{
    const struct panel_edge *edge = &capture->edges[index];
    return index > 0 ? wire_levels(edge) & ~wire_levels(edge - 1) : 0;
}

static inline bool capture_has(const struct capture *capture, wire_set wires)
{
    return (capture->known & wires) == wires;
}

#endif
