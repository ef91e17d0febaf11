/* Copies of users' files that are read in their place, so that a later edit changes nothing.
 * Readers and their messages keep the user's paths. */
#ifndef CLI_INPUT_SNAPSHOT_H
#define CLI_INPUT_SNAPSHOT_H

#include "support/error.h"

/* Adds a file to the snapshot in the folder `snapshot`. A folder is added without its files, and a
 * path that is missing stays missing. */
bool snapshot_add(const char *snapshot, const char *path, GError **error);

void snapshot_remove(const char *snapshot);

/* From here on, this process and its children read from that snapshot, whose path is absolute. NULL
 * goes back to the files themselves. The current folder must be the one that it was taken in. */
void snapshot_use(const char *snapshot);

/* Where to look for a user's file or folder. */
char *snapshot_locate(const char *path);

/* g_file_test, for a user's file or folder. */
bool input_test(const char *path, GFileTest test);

#endif
