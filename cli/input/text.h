/* The one place where users' files are opened and their text is decoded. */
#ifndef CLI_INPUT_TEXT_H
#define CLI_INPUT_TEXT_H

#include <stdio.h>

#include "support/error.h"

#define TEXT_MAX_BYTES ((size_t)16 << 20)

/* Opens a regular file. Anything else is refused, since reading it might never end. */
FILE *input_open(const char *path, GError **error);

/* A regular file, or a pipe that something writes to, of at most TEXT_MAX_BYTES. */
GBytes *input_read(const char *path, GError **error);

/* UTF-8 with LF line ends and plain spaces, from UTF-8, UTF-16, UTF-32 or Windows-1252. */
char *text_decode(const char *name, const void *bytes, size_t size, GError **error);

/* The start of `text`, short and printable enough for a message. */
char *text_excerpt(const char *text);

/* `path` as seen from `folder`, which may be NULL; a leading ~/ is the home folder. */
char *input_path(const char *path, const char *folder);

/* A regular expression that ignores case, compiled on first use and kept in `cache`. */
const GRegex *text_regex(GRegex **cache, const char *pattern);

#endif
