/* What a finished run amounts to, in words that the terminal and the report share. */
#ifndef CLI_RESULTS_VERDICT_H
#define CLI_RESULTS_VERDICT_H

#include "results/metrics.h"

enum remark_kind {
    REMARK_FAILURE,
    REMARK_HELD,    /* an expectation held, or allows a violation */
    REMARK_FINDING, /* worth knowing, and no failure */
};

struct remark {
    enum remark_kind kind;
    char *text;
};

/* One word for its kind. */
const char *remark_mark(const struct remark *remark);

struct verdict {
    bool passed;
    json_t *metrics;
    GArray *remarks;        /* of struct remark */
    uint8_t *saved_picture; /* what [expect] names, if the panel's differs from it */
};

struct verdict *verdict_reach(const struct job *job);
void verdict_free(struct verdict *verdict);

void verdict_remark(struct verdict *verdict, enum remark_kind kind, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* Adds the likely causes of what the meter saw. */
void verdict_add_findings(struct verdict *verdict, const struct job *job);

#endif
