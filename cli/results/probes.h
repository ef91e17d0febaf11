/* Where a probed sub-pixel's voltage came from. */
#ifndef CLI_RESULTS_PROBES_H
#define CLI_RESULTS_PROBES_H

#include "engine/job.h"

#define PROBE_TERMS 10U

struct probe_term {
    const char *name; /* the column of probes.csv */
    const char *label;
    double volts;
};

/* The first term is what the driver sent, and the seventh is the sum of those before it. The rest
 * are parts of those. */
struct probe_account {
    uint32_t row, column;
    char title[80];
    struct probe_term terms[PROBE_TERMS];
};

/* An array of struct probe_account, one for each probe on a sub-pixel. */
GArray *probes_explain(const struct job *job);

void probes_print(const struct job *job);
void probes_write_csv(const struct job *job, FILE *out);

#endif
