/* Finds EDIDs written in hex: bare, as a C array, from xxd or hexdump -C, or inside the output of
 * edid-decode, xrandr or Xorg. */
#include <string.h>

#include "input/modes.h"
#include "input/text.h"

#define ROW_BYTES 16U
#define MAX_EDID_BYTES 32768U

struct dump {
    const char *name;
    GArray *modes;
    GByteArray *bytes; /* of the EDID being read; empty between EDIDs */
    unsigned first_line;
    bool rows_left_out;
};

/* The part of a line that may be hex bytes. */
static char *payload(const char *line)
{
    static GRegex *with_offset;
    g_autoptr(GMatchInfo) match = NULL;
    text_regex(&with_offset, "^[0-9a-f]{4,8}(?|: ((?:[0-9a-f]{2,4} ?){1,16})(?:  |$)|"
                             "  ((?:[0-9a-f]{2} {1,2}){1,16}) *\\|)");
    if (g_regex_match(with_offset, line, 0, &match)) {
        return g_match_info_fetch(match, 1);
    }
    const char *start = line;
    for (const char *at = line; *at; at++) {
        if (strchr("={", *at) || (*at == ':' && (at[1] == ' ' || at[1] == '\t'))) {
            start = at + 1;
        }
    }
    return g_strdup(start);
}

static bool parse_hex(const char *text, GByteArray *bytes)
{
    for (const char *at = text; *(at += strspn(at, " \t,:;}\"'"));) {
        if (at[0] == '0' && g_ascii_tolower(at[1]) == 'x') {
            at += 2;
        }
        if (!g_ascii_isxdigit(at[0]) || !g_ascii_isxdigit(at[1])) {
            return false;
        }
        guint8 byte = (guint8)(g_ascii_xdigit_value(at[0]) << 4 | g_ascii_xdigit_value(at[1]));
        g_byte_array_append(bytes, &byte, 1);
        at += 2;
    }
    return true;
}

/* A damaged EDID is an error unless an earlier display's has already given modes. */
static bool finish_edid(struct dump *dump, GError **error)
{
    g_autoptr(GError) damage = NULL;
    if (dump->bytes->len > 0) {
        edid_add_modes(dump->bytes->data, dump->bytes->len, dump->first_line, dump->modes, &damage);
    }
    g_byte_array_set_size(dump->bytes, 0);
    if (damage && dump->modes->len == 0) {
        return fail(error, STATUS_BAD_INPUT, "%s:%u: %s", dump->name, dump->first_line,
                    damage->message);
    }
    if (damage) {
        notice("%s:%u: skipped: %s", dump->name, dump->first_line, damage->message);
    }
    return true;
}

/* hexdump prints a * for rows that repeat the one above, up to the next row's offset. */
static void restore_rows(GByteArray *bytes, const char *next_row)
{
    guint64 offset = MIN(g_ascii_strtoull(next_row, NULL, 16), MAX_EDID_BYTES);
    while (bytes->len >= ROW_BYTES && bytes->len < offset) {
        guint8 byte = bytes->data[bytes->len - ROW_BYTES];
        g_byte_array_append(bytes, &byte, 1);
    }
}

static bool read_line(struct dump *dump, const char *text, unsigned line, GError **error)
{
    if (dump->rows_left_out) {
        restore_rows(dump->bytes, text);
    }
    dump->rows_left_out = g_str_equal(text, "*");
    if (dump->rows_left_out) {
        return true;
    }
    g_autofree char *hex = payload(text);
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    if (!parse_hex(hex, bytes)) {
        return finish_edid(dump, error);
    }
    if (edid_has_header(bytes->data, bytes->len)) {
        if (!finish_edid(dump, error)) {
            return false;
        }
        dump->first_line = line;
    } else if (dump->bytes->len == 0) {
        return true;
    }
    g_byte_array_append(dump->bytes, bytes->data, bytes->len);
    return true;
}

bool edid_dump_add_modes(const char *name, const char *text, GArray *modes, GError **error)
{
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    g_autofree char *copy = g_strdup(text);
    struct dump dump = {name, modes, bytes, 0, false};
    char *rest = copy;
    for (unsigned line = 1; rest; line++) {
        const char *current = strsep(&rest, "\n");
        if (*current && !read_line(&dump, current, line, error)) {
            return false;
        }
    }
    return finish_edid(&dump, error);
}
