/* What a finished run amounts to, in words that the terminal and the report share. */
#ifndef CLI_RESULTS_VERDICT_H
#define CLI_RESULTS_VERDICT_H

#include "engine/job.h"
#include "metrics/metrics.h"

enum remark_kind {
    REMARK_FAILURE,
    REMARK_HELD,    /* an expectation held, or allows a violation */
    REMARK_FINDING, /* a cause of a bad picture; no failure unless [expect] bounds them */
    REMARK_ADVICE,  /* for the finding before it */
    REMARK_NOTE,
};

struct remark {
    enum remark_kind kind;
    char *text;
};

/* One word for its kind. */
const char *remark_mark(const struct remark *remark);

struct verdict {
    bool passed;
    unsigned findings; /* that were not foreseen */
    json_t *metrics;
    GArray *remarks;        /* of struct remark */
    uint8_t *saved_picture; /* what [expect] names, if the panel's differs from it */
};

/* A pass, until a failure is remarked. It takes `metrics` over. */
struct verdict *verdict_new(json_t *metrics, unsigned findings);
void verdict_free(struct verdict *verdict);

void verdict_remark(struct verdict *verdict, enum remark_kind kind, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* `Passed`, `FAILED`, or what qualifies a pass. */
char *verdict_words(const struct verdict *verdict);

#endif
