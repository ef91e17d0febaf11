/* The flat set of figures in metrics.json. */
#ifndef CLI_RESULTS_METRICS_H
#define CLI_RESULTS_METRICS_H

#include <jansson.h>

#include "diagnosis/findings.h"

json_t *metrics_collect(const struct job *job, const struct diagnosis *diagnosis);

/* NaN if it is null. A list counts as its length. */
double metrics_number(const json_t *metrics, const char *name);

/* Fails, with the nearest name, unless metrics.json has such a number. */
bool metrics_check_name(const char *name, GError **error);

/* The metric that counts one cause of violations. */
char *metrics_violation_name(enum panel_violation violation);

#endif
