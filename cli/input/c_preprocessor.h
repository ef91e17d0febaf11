/* The C preprocessor, for one file. cpp cannot do this for us: it stops at the first #include that
 * the user does not have. */
#ifndef CLI_INPUT_C_PREPROCESSOR_H
#define CLI_INPUT_C_PREPROCESSOR_H

#include "support/error.h"

/* The text without comments, directives and the branches that #if leaves out, and with its macros
 * replaced. Every line keeps its number. #include is not followed, so an #if that an included file
 * might decide is refused if a line within it matches `vital`, and otherwise gets a notice. */
char *c_preprocess(const char *name, const char *text, const GRegex *vital, GError **error);

#endif
