/* What gdk-pixbuf does not tell: a file's kind from its bytes, and whether it was cut short. */
#ifndef CLI_INPUT_IMAGE_FORMAT_H
#define CLI_INPUT_IMAGE_FORMAT_H

#include <stdbool.h>
#include <stdio.h>

struct image_format {
    const char *loader; /* gdk-pixbuf's name for it */
    const char *magic;
    bool (*is_whole)(FILE *stream); /* NULL: whole when the decoder has delivered every row */
};

/* NULL if the file is no PNG, JPEG, BMP or PNM. Leaves the stream at its start. */
const struct image_format *image_format_of(FILE *stream);

#endif
