/* The record of which files in a results folder a run wrote, as opposed to the user. */
#ifndef CLI_RESULTS_MANIFEST_H
#define CLI_RESULTS_MANIFEST_H

#include "support/error.h"

#define MANIFEST_FILE ".tconsim-results"

/* The text that records these files of `folder` as they are now. */
char *manifest_make(const char *folder, const GPtrArray *names);

/* The names that the folder's manifest records, and whose files have not been changed since. */
GPtrArray *manifest_unchanged(const char *folder);

/* Fails if the file is one of those, which the folder's next results would replace. */
bool manifest_check_input(const char *folder, const char *path, GError **error);

#endif
