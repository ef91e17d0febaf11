/* A few built-in glyphs, so that a label needs no font and is the same on every machine. */
#ifndef CLI_RESULTS_LETTERING_H
#define CLI_RESULTS_LETTERING_H

#include <stdbool.h>

#define LETTER_WIDTH 6 /* with the gap */
#define LETTER_HEIGHT 7

/* Whether a dot of the text, counted from its top left, is inked. Knows digits, signs and the
 * letters of the error map's caption. */
bool lettering_inked(const char *text, int x, int y);

#endif
