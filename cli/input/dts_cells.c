/* A property's value as 32-bit cells. A value is only bytes, so dtc may print cells as <numbers>,
 * as [bytes], or as "strings" if they happen to look like text. */
#include <string.h>

#include "input/c_expression.h"
#include "input/dts.h"

#define CELL_BYTES 4U

static bool take(const char **text, const char *mark)
{
    *text += strspn(*text, " \t");
    const bool present = strncmp(*text, mark, strlen(mark)) == 0;
    *text += present ? strlen(mark) : 0;
    return present;
}

static void add_byte(GByteArray *bytes, unsigned value)
{
    const guint8 byte = (guint8)value;
    g_byte_array_append(bytes, &byte, 1);
}

static bool read_numbers(const char **text, GByteArray *bytes)
{
    while (!take(text, ">")) {
        gint64 value = 0;
        if (!c_expression_read_sum(text, &value) || value < 0 || value > G_MAXUINT32) {
            return false;
        }
        const guint32 cell = GUINT32_TO_BE((guint32)value);
        g_byte_array_append(bytes, (const guint8 *)&cell, sizeof cell);
    }
    return true;
}

static unsigned read_digits(const char **text, int base, unsigned most)
{
    int value = 0;
    for (; most > 0 && g_ascii_isxdigit(**text) && g_ascii_xdigit_value(**text) < base; most--) {
        value = value * base + g_ascii_xdigit_value(*(*text)++);
    }
    return (unsigned)value;
}

static bool read_bytes(const char **text, GByteArray *bytes)
{
    while (!take(text, "]")) {
        if (!g_ascii_isxdigit((*text)[0]) || !g_ascii_isxdigit((*text)[1])) {
            return false;
        }
        add_byte(bytes, read_digits(text, 16, 2));
    }
    return true;
}

static unsigned read_escape(const char **text, unsigned octal_digits)
{
    static const char letters[] = "abtnvfr";
    if (**text >= '0' && **text <= '7') {
        return read_digits(text, 8, octal_digits);
    }
    const char mark = *(*text)++;
    if (mark == 'x') {
        return read_digits(text, 16, 2);
    }
    const char *letter = strchr(letters, mark);
    return letter ? '\a' + (unsigned)(letter - letters) : (guint8)mark;
}

static bool read_string(const char **text, unsigned octal_digits, GByteArray *bytes)
{
    while (**text && **text != '"') {
        const char mark = *(*text)++;
        add_byte(bytes, mark == '\\' && **text ? read_escape(text, octal_digits) : (guint8)mark);
    }
    add_byte(bytes, 0);
    return take(text, "\"");
}

static bool read_part(const char **text, unsigned octal_digits, GByteArray *bytes)
{
    if (take(text, "/bits/") && !take(text, "32")) {
        return false;
    }
    if (take(text, "<")) {
        return read_numbers(text, bytes);
    }
    if (take(text, "[")) {
        return read_bytes(text, bytes);
    }
    return take(text, "\"") && read_string(text, octal_digits, bytes);
}

static bool read_value(const char *text, unsigned octal_digits, GByteArray *bytes)
{
    g_byte_array_set_size(bytes, 0);
    do {
        if (!read_part(&text, octal_digits, bytes)) {
            return false;
        }
    } while (take(&text, ","));
    return *text == '\0' && bytes->len % CELL_BYTES == 0;
}

size_t dts_cells(const char *value, uint32_t *cells, size_t capacity)
{
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    /* dtc 1.6 prints a zero byte as \0 even before a digit, where it looks like a longer escape. */
    if ((!read_value(value, 3, bytes) && !read_value(value, 1, bytes)) ||
        bytes->len / CELL_BYTES > capacity) {
        return 0;
    }
    for (size_t i = 0; i < bytes->len / CELL_BYTES; i++) {
        memcpy(&cells[i], bytes->data + i * CELL_BYTES, CELL_BYTES);
        cells[i] = GUINT32_FROM_BE(cells[i]);
    }
    return bytes->len / CELL_BYTES;
}
