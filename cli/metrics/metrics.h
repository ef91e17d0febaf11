/* The flat set of figures in metrics.json. */
#ifndef CLI_METRICS_METRICS_H
#define CLI_METRICS_METRICS_H

#include <jansson.h>
#include <tconsim/panel.h>

#include "support/error.h"

/* Adds what the panel measured. The worst frame is sought from `first_frame` on. */
void metrics_add(json_t *metrics, const struct panel_setup *setup,
                 const struct panel_results *results, GBytes *frame_records, size_t first_frame);

/* NaN if it is null. A list counts as its length. */
double metrics_number(const json_t *metrics, const char *name);

/* Fails, with the nearest name, unless metrics.json has such a number. */
bool metrics_check_name(const char *name, GError **error);

/* The metric that counts one cause of violations. */
char *metrics_violation_name(enum panel_violation violation);

#endif
