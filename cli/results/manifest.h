/* The record of which files in a results folder a command wrote, as opposed to the user. */
#ifndef CLI_RESULTS_MANIFEST_H
#define CLI_RESULTS_MANIFEST_H

#include "support/error.h"

/* Each kind of results has its own, so that they can share a folder. */
#define RUN_MANIFEST ".tconsim-results"
#define SWEEP_MANIFEST ".tconsim-sweep"
#define TABLES_MANIFEST ".tconsim-tables"

/* The text that records these files of `folder` as they are now. */
char *manifest_make(const char *folder, const GPtrArray *names);

/* The names that the folder's manifest records, and whose files have not been changed since. */
GPtrArray *manifest_unchanged(const char *folder, const char *manifest);

/* Fails if one of those is an input, since the folder's next results would replace it. */
bool manifest_check_inputs(const char *folder, const char *manifest, GError **error);

#endif
