#include "input/png_chunks.h"

#include <glib.h>
#include <libexif/exif-data.h>
#include <string.h>

#define SIGNATURE_BYTES 8
#define CRC_BYTES 4
#define EXIF_MARK "Exif\0"       /* with its terminator */
#define EXIF_MOST_BYTES 0x10000U /* as in a JPEG; libexif reads no further */
#define LAST_ORIENTATION 8

/* Leaves the stream at the data of the first such chunk. */
static bool find_chunk(FILE *stream, const char *type, guint32 *bytes)
{
    struct {
        guint32 length;
        char type[4];
    } chunk = {0};
    long skip = SIGNATURE_BYTES;
    bool goes_on = fseek(stream, 0, SEEK_SET) == 0;
    while (goes_on && fseek(stream, skip, SEEK_CUR) == 0 &&
           fread(&chunk, sizeof chunk, 1, stream) == 1) {
        *bytes = GUINT32_FROM_BE(chunk.length);
        if (memcmp(chunk.type, type, sizeof chunk.type) == 0) {
            return true;
        }
        goes_on = memcmp(chunk.type, "IEND", sizeof chunk.type) != 0;
        skip = (long)*bytes + CRC_BYTES;
    }
    return false;
}

bool png_has_its_end(FILE *stream)
{
    guint32 bytes = 0;
    return find_chunk(stream, "IEND", &bytes);
}

static unsigned orientation_in(const guchar *block, size_t bytes)
{
    ExifData *exif = exif_data_new_from_data(block, (unsigned)bytes);
    if (!exif) {
        return 0;
    }
    const ExifEntry *entry = exif_content_get_entry(exif->ifd[EXIF_IFD_0], EXIF_TAG_ORIENTATION);
    unsigned orientation = entry && entry->format == EXIF_FORMAT_SHORT && entry->size >= 2
                               ? exif_get_short(entry->data, exif_data_get_byte_order(exif))
                               : 0;
    exif_data_unref(exif);
    return orientation <= LAST_ORIENTATION ? orientation : 0;
}

/* libexif wants the mark that a JPEG has before its Exif data. A PNG should not have it, but some
 * writers leave it in. */
unsigned png_orientation(FILE *stream)
{
    guint32 length = 0;
    if (!find_chunk(stream, "eXIf", &length)) {
        return 0;
    }
    g_autofree guchar *block = g_malloc0(sizeof EXIF_MARK + EXIF_MOST_BYTES);
    guchar *data = block + sizeof EXIF_MARK;
    memcpy(block, EXIF_MARK, sizeof EXIF_MARK);
    size_t bytes = fread(data, 1, MIN(length, EXIF_MOST_BYTES), stream);
    return memcmp(data, EXIF_MARK, sizeof EXIF_MARK) == 0
               ? orientation_in(data, bytes)
               : orientation_in(block, sizeof EXIF_MARK + bytes);
}
