/* Reads a text of any length line by line, and keeps the first error with its line. */
#ifndef CLI_REPLAY_LINES_H
#define CLI_REPLAY_LINES_H

#include <stdio.h>

#include "support/error.h"

struct lines {
    FILE *stream;
    const char *name;
    GString *text; /* without its line end */
    guint64 number;
    bool repeats; /* lines_next gives the same line once more */
    bool is_utf16, is_big_endian, after_return;
    GError *error;
};

/* The stream must be able to seek. */
void lines_open(struct lines *lines, FILE *stream, const char *name);
void lines_close(struct lines *lines);

/* False at the end, and after an error. */
bool lines_next(struct lines *lines);

/* The line that comes `count` after the current one, which stays current. NULL if there is none. */
char *lines_peek(struct lines *lines, unsigned count);

/* Blames the current line, unless there is an error already. Returns false. */
bool lines_fail(struct lines *lines, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* The same for a piece of the line: `"TEXT" complaint`. */
bool lines_refuse(struct lines *lines, const char *text, const char *complaint);

#endif
