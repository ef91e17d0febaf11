/* Traces chosen lines and pixels through the solver's operations, without changing them. */
#ifndef PANEL_SOLVER_PROBES_H
#define PANEL_SOLVER_PROBES_H

#include <tconsim/panel_results.h>

#include "job_files.h"
#include "solver/strips/strip.h"

struct probe {
    struct panel_probe place;
    struct probe *next; /* on the same strip */
    int32_t at;
    struct job_file samples;
    struct held_part held;
    struct panel_sample last; /* that was written */
};

struct probes {
    struct probe probes[PANEL_MAX_PROBES];
    uint32_t count;
};

bool probes_open(struct probes *probes, const struct panel_setup *setup, struct strip **strips,
                 uint32_t strip_count, const char *folder);

/* False, with errno: a write failed. */
bool probes_close(struct probes *probes);

/* Called by the strip's thread after each operation. */
void probes_observe(const struct strip *strip, const struct op *op);

void probes_note_gate(struct probes *probes, int32_t line, double time_ns, double volts);

#endif
