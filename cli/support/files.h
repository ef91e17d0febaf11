/* Writing files and clearing up. A failure to write is STATUS_MACHINE. */
#ifndef CLI_SUPPORT_FILES_H
#define CLI_SUPPORT_FILES_H

#include <stdio.h>

#include "support/error.h"

/* Fails with errno as the cause. */
bool fail_to_write(const char *path, GError **error);

FILE *file_create(const char *path, GError **error);

/* Closes the file, and fails if any write to it did. */
bool file_finish(FILE *file, const char *path, GError **error);

/* Writes a user's file whole or not at all. NULL or `-` is standard output. One of the
 * command's inputs is refused. */
bool file_replace(const char *path, const void *data, size_t bytes, GError **error);

bool file_copy(const char *from, const char *to, GError **error);

/* True of a link that leads nowhere, too. */
bool path_is_taken(const char *path);

/* Removes a folder of our own making, which holds only files. */
void folder_remove(const char *path);

/* NULL if the file cannot be read. */
GBytes *file_map(const char *folder, const char *name);

#endif
