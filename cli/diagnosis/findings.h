/* What the diagnosis found in a run. */
#ifndef CLI_DIAGNOSIS_FINDINGS_H
#define CLI_DIAGNOSIS_FINDINGS_H

#include "diagnosis/evidence.h"
#include "metrics/finding_kinds.h"

struct finding {
    enum finding_kind kind;
    double size;    /* in 8-bit levels, or what is as bad */
    char text[320]; /* its evidence and its place */
    /* Settings that a trial has shown to help, parted by spaces, and what they did; or empty. */
    char advice[160], gain[160];
};

struct diagnosis {
    struct evidence evidence;
    struct finding findings[FINDING_KIND_COUNT]; /* the likeliest cause first */
    unsigned count;
    char doubt[200]; /* what the run was too short to judge; or empty */
};

/* NULL if there is none of that kind. */
const struct finding *diagnosis_find(const struct diagnosis *diagnosis, enum finding_kind kind);

void diagnosis_add(struct diagnosis *diagnosis, enum finding_kind kind, double size,
                   const char *format, ...) G_GNUC_PRINTF(4, 5);

#endif
