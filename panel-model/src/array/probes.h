/* Follows chosen lines and pixels through the solver's operations, without changing them. */
#ifndef PANEL_ARRAY_PROBES_H
#define PANEL_ARRAY_PROBES_H

#include <tconsim/panel_results.h>

#include "array/strip.h"
#include "job_files.h"

/* A part of a held pixel's error: its present size, and its integral over the hold. */
struct error_part {
    double volts, integral;
};

struct probe {
    struct panel_probe place;
    struct probe *next; /* on the same strip */
    int32_t at;
    struct job_file samples;
    double middle_v, decay_left;
    double volts;
    double lines_v[2]; /* its own and the next, before the step */
    double line_driven_v, driven_v, charged_v;
    struct error_part feedthrough, coupling;
    struct panel_explanation explanation;
};

struct probes {
    struct probe probes[PANEL_MAX_PROBES];
    uint32_t count;
};

bool probes_open(struct probes *probes, const struct panel_setup *setup, struct strip **strips,
                 uint32_t strip_count, const char *folder);

/* `explanations` may be NULL. False, with errno: a write failed. */
bool probes_close(struct probes *probes, struct panel_explanation *explanations);

/* Called by the strip's thread after each operation. */
void probes_observe(const struct strip *strip, const struct op *op);

void probes_note_gate(struct probes *probes, int32_t line, double time_ns, double volts);

#endif
