/* Integer expressions as C writes them, which device-tree cells and #if lines share. */
#ifndef CLI_INPUT_C_EXPRESSION_H
#define CLI_INPUT_C_EXPRESSION_H

#include "support/error.h"

/* Each reads as much of `*text` as it can, and moves it on. False: there is no valid expression,
 * or it overflows. */
bool c_expression_read(const char **text, gint64 *value);

/* Takes + - * / and % only, unless in brackets, so it stops at the > that ends a list of cells. */
bool c_expression_read_sum(const char **text, gint64 *value);

#endif
