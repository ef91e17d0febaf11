/* What gdk-pixbuf leaves undone: telling a file's kind from its bytes, seeing it cut short, and
 * finding which way is up. */
#ifndef CLI_INPUT_IMAGE_FORMAT_H
#define CLI_INPUT_IMAGE_FORMAT_H

#include <stdbool.h>
#include <stdio.h>

#define IMAGE_HEADER_BYTES 256

struct image_format {
    const char *loader; /* gdk-pixbuf's name for it */
    const char *magic;  /* a glob for the first bytes */
    /* These may be NULL. */
    bool (*has_its_end)(FILE *stream);
    size_t (*mend_header)(FILE *stream, unsigned char *header); /* reads it; returns its size */
    unsigned (*orientation)(FILE *stream); /* for a loader that reads no Exif data */
};

/* NULL if the file is no PNG, JPEG, BMP or PNM. Leaves the stream at its start. */
const struct image_format *image_format_of(FILE *stream);

#endif
