#include "input/image_format.h"

#include <fnmatch.h>
#include <glib.h>
#include <string.h>

#include "input/png_chunks.h"

#define JPEG_FIRST_RESTART 0xd0
#define JPEG_START 0xd8
#define JPEG_END 0xd9
#define BMP_OFFSET_AT 10U
#define BMP_INFO_AT 14U
#define BMP_INFO_BYTES 40U
#define BMP_COMPRESSION_AT 30U
#define BMP_BIT_FIELDS 3U
#define BMP_SHORTEST_HEADER 66U /* with the three colour masks */

/* Segments are skipped by their length, since a thumbnail inside one has an end marker too. */
static bool jpeg_has_its_end(FILE *stream)
{
    for (int before = 0, byte; (byte = getc(stream)) != EOF; before = byte) {
        if (before != 0xff || byte <= 1 || byte == 0xff ||
            (byte >= JPEG_FIRST_RESTART && byte <= JPEG_START)) {
            continue;
        }
        guint16 length;
        if (byte == JPEG_END || fread(&length, sizeof length, 1, stream) != 1) {
            return byte == JPEG_END;
        }
        fseek(stream, MAX(GUINT16_FROM_BE(length), 2) - 2, SEEK_CUR);
    }
    return false;
}

static guint32 word_at(const unsigned char *bytes)
{
    guint32 word = 0;
    memcpy(&word, bytes, sizeof word);
    return GUINT32_FROM_LE(word);
}

/* gdk-pixbuf takes the unused palette of a bit-field BMP for pixels, so it is cut out. */
static size_t bmp_mend_header(FILE *stream, unsigned char *header)
{
    size_t count = fread(header, 1, IMAGE_HEADER_BYTES, stream);
    if (count < BMP_SHORTEST_HEADER) {
        return count;
    }
    guint32 pixels_at = word_at(header + BMP_OFFSET_AT);
    guint32 info_bytes = word_at(header + BMP_INFO_AT);
    size_t size = MAX(BMP_INFO_AT + (size_t)info_bytes, BMP_SHORTEST_HEADER);
    if (info_bytes < BMP_INFO_BYTES || size > count || pixels_at <= size ||
        word_at(header + BMP_COMPRESSION_AT) != BMP_BIT_FIELDS) {
        return count;
    }
    guint32 offset = GUINT32_TO_LE((guint32)size);
    memcpy(header + BMP_OFFSET_AT, &offset, sizeof offset);
    fseek(stream, pixels_at, SEEK_SET);
    return size;
}

const struct image_format *image_format_of(FILE *stream)
{
    static const struct image_format formats[] = {
        {"png", "\x89PNG*", png_has_its_end, NULL, png_orientation},
        {"jpeg", "\xff\xd8\xff*", jpeg_has_its_end, NULL, NULL},
        {"bmp", "BM*", NULL, bmp_mend_header, NULL},
        {"pnm", "P[1-6][[:space:]#]*", NULL, NULL, NULL},
    };
    char start[5] = "";
    size_t count = fread(start, 1, sizeof start - 1, stream);
    rewind(stream);
    for (size_t i = 0; count > 0 && i < G_N_ELEMENTS(formats); i++) {
        if (fnmatch(formats[i].magic, start, 0) == 0) {
            return &formats[i];
        }
    }
    return NULL;
}
