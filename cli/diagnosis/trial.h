/* A trial runs the scenario again with other settings, on the host engine, on a narrow strip. The
 * strip keeps the rows, the timing and the loads, and has columns from all across the picture. */
#ifndef CLI_DIAGNOSIS_TRIAL_H
#define CLI_DIAGNOSIS_TRIAL_H

#include "diagnosis/findings.h"

struct trial {
    struct diagnosis diagnosis;
    struct panel_figures figures;
    uint64_t violations;
};

/* `assignments` are section.key=value, parted by spaces. False: they are refused, or the run
 * failed. */
bool trial_run(const struct job *job, const char *assignments, struct trial *trial);

#endif
