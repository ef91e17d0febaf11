/* What gdk-pixbuf does not tell of a PNG file. The stream may stand anywhere. */
#ifndef CLI_INPUT_PNG_CHUNKS_H
#define CLI_INPUT_PNG_CHUNKS_H

#include <stdbool.h>
#include <stdio.h>

bool png_has_its_end(FILE *stream);

/* The Exif orientation, from 1 to 8; 0 if the file gives none. */
unsigned png_orientation(FILE *stream);

#endif
