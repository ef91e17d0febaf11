/* Readers of users' files. Every failure is a STATUS_BAD_INPUT error whose message names the file,
 * the line where there is one, and what is allowed. */
#ifndef CLI_INPUT_INPUT_H
#define CLI_INPUT_INPUT_H

#include <tconsim/panel_setup.h>

#include "support/error.h"

/* One `key = value` of a scenario. Section and key are lower case; the value is UTF-8, without
 * its quotes, its comment or the space around it. */
struct ini_entry {
    char *section;
    char *key;
    char *value;
    unsigned line;
};

/* These return an array of struct ini_entry that frees its elements. A repeated key is an error. */
GPtrArray *ini_read_file(const char *path, GError **error);
GPtrArray *ini_read_bytes(const char *name, const void *bytes, size_t size, GError **error);

enum unit {
    UNIT_NONE,
    UNIT_VOLT,
    UNIT_FARAD,
    UNIT_OHM,
    UNIT_SECOND,
    UNIT_PERCENT,
    UNIT_AMPERE,
    UNIT_HERTZ,
    UNIT_INCH
};

/* A finite number with an optional SI prefix and unit, in the base unit; `50%` and `0.5` are both
 * 0.5. The message names the value alone: the caller adds file, line and key. */
bool quantity_parse(const char *text, enum unit unit, double *value, GError **error);

#define QUANTITY_MAX_LIST_BYTES 262144U

/* Quantities parted by spaces, or by commas where that is not ambiguous: an array of double. */
GArray *quantity_parse_list(const char *text, enum unit unit, GError **error);

/* The shortest text with a prefix and unit that quantity_parse reads back, such as `300fF`. */
char *quantity_format(double value, enum unit unit);

/* `source` is a modeline, WIDTHxHEIGHT@HZ, or a file, which a relative path looks for in `folder`
 * (NULL: the current one). `mode` picks one of a file's modes by number or name; NULL picks the
 * preferred one. */
bool timing_read(const char *source, const char *folder, const char *mode,
                 struct panel_timing *timing, GError **error);

struct curve_point {
    double volts, light;
};

/* Light against voltage from a CSV file, as an array of struct curve_point by rising voltage. The
 * light is on the file's own scale. */
GArray *curve_read(const char *path, GError **error);

#define IMAGE_MAX_SIDE 16384
#define IMAGE_MAX_PIXELS 67108864

/* Fills `rgb` with the image as width x height R, G, B bytes. An image of another size is fitted,
 * with a notice. */
bool image_read(const char *path, uint32_t width, uint32_t height, uint8_t *rgb, GError **error);

/* The image at its own size; the caller frees it with g_free. */
uint8_t *image_read_whole(const char *path, uint32_t *width, uint32_t *height, GError **error);

/* The files that `value` names, relative to `folder`: one file; or a sequence, as a folder, a glob
 * or a numbered name such as frame%03d.png, in natural order. An array of paths that frees them. */
GPtrArray *image_list(const char *value, const char *folder, GError **error);

#endif
