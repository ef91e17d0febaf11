/* Remembers the files that a command takes as input, so that it replaces none of them. */
#ifndef CLI_SUPPORT_GUARD_H
#define CLI_SUPPORT_GUARD_H

#include "support/error.h"

void guard_add_input(const char *path);

/* For a file that the command exists to renew. */
void guard_drop_input(const char *path);

/* Before a write to `path`. Fails if it is an input, by any spelling or link. */
bool guard_check_write(const char *path, GError **error);

/* Before the name `path` is moved or removed. Fails if an input is reached by that name. A link
 * that merely shares an input's content may go. */
bool guard_check_removal(const char *path, GError **error);

#endif
