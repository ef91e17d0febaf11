#include "input/image_format.h"

#include <glib.h>
#include <string.h>

#define PNG_SIGNATURE_BYTES 8
#define PNG_CRC_BYTES 4
#define JPEG_FIRST_RESTART 0xd0
#define JPEG_START 0xd8
#define JPEG_END 0xd9

static bool png_is_whole(FILE *stream)
{
    struct {
        guint32 length;
        char type[4];
    } chunk;
    long skip = PNG_SIGNATURE_BYTES;
    while (fseek(stream, skip, SEEK_CUR) == 0 && fread(&chunk, sizeof chunk, 1, stream) == 1) {
        if (memcmp(chunk.type, "IEND", sizeof chunk.type) == 0) {
            return true;
        }
        skip = (long)GUINT32_FROM_BE(chunk.length) + PNG_CRC_BYTES;
    }
    return false;
}

/* Segments are skipped by their length, since a thumbnail inside one has an end marker too. */
static bool jpeg_is_whole(FILE *stream)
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

const struct image_format *image_format_of(FILE *stream)
{
    static const struct image_format formats[] = {
        {"png", "\x89PNG", png_is_whole},
        {"jpeg", "\xff\xd8\xff", jpeg_is_whole},
        {"bmp", "BM", NULL},
        {"pnm", "P1", NULL},
        {"pnm", "P2", NULL},
        {"pnm", "P3", NULL},
        {"pnm", "P4", NULL},
        {"pnm", "P5", NULL},
        {"pnm", "P6", NULL},
    };
    char start[5] = "";
    size_t count = fread(start, 1, sizeof start - 1, stream);
    rewind(stream);
    for (size_t i = 0; count > 0 && i < G_N_ELEMENTS(formats); i++) {
        if (g_str_has_prefix(start, formats[i].magic)) {
            return &formats[i];
        }
    }
    return NULL;
}
