/* The macros of the C preprocessor. They stand for text, not for values. */
#ifndef CLI_INPUT_C_MACROS_H
#define CLI_INPUT_C_MACROS_H

#include "support/error.h"

struct c_macros {
    GHashTable *by_name;
    size_t work_left; /* bounds macros that multiply each other */
};

void c_macros_init(struct c_macros *macros);
void c_macros_clear(struct c_macros *macros);

/* `definition` is what follows #define. */
void c_macros_define(struct c_macros *macros, const char *definition);

/* Appends `text`, which has no comments, with its macros replaced and all its line ends kept.
 * False: the macros nest too deeply or grow too large. */
bool c_macros_expand(struct c_macros *macros, const char *text, GString *out);

/* The end of the word, number, string or single byte at `text`. */
const char *c_token_end(const char *text);

#endif
