/* Two results folders side by side, on standard output. */
#ifndef CLI_COMPARE_RUNS_H
#define CLI_COMPARE_RUNS_H

#include "support/error.h"

bool runs_print_settings(const char *folder_a, const char *folder_b, GError **error);

/* Leaves out the metrics that are equal, unless `all`. */
bool runs_print_metrics(const char *folder_a, const char *folder_b, bool all, GError **error);

#endif
