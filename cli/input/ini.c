/* inih finds the sections and keys. It is shown each line only up to the `=`, because the usual
 * builds of it cut lines at 200 bytes and know neither quotes nor a trailing # comment. */
#include <ini.h>
#include <string.h>

#include "input/input.h"
#include "input/text.h"

#define MAX_ENTRIES 10000U

struct reader {
    const char *name;
    char *rest;  /* the text not yet read */
    char *text;  /* of the current line */
    char *value; /* of the current line */
    unsigned line;
    GPtrArray *entries;
    GHashTable *seen; /* "section.key" to its entry */
    GError *error;
};

static void free_entry(void *pointer)
{
    struct ini_entry *entry = pointer;
    g_free(entry->section);
    g_free(entry->key);
    g_free(entry->value);
    g_free(entry);
}

static const char *skip_space(const char *text)
{
    return text + strspn(text, " \t");
}

static bool ends_line(const char *text)
{
    return strchr(";#", *skip_space(text)) != NULL;
}

/* What stands between quotes, when they enclose the whole value; else NULL. */
static char *unquote(const char *text)
{
    static const char *const pairs[][2] = {{"\"", "\""}, {"'", "'"}, {"“", "”"}, {"‘", "’"}};
    for (size_t i = 0; i < G_N_ELEMENTS(pairs); i++) {
        if (!g_str_has_prefix(text, pairs[i][0])) {
            continue;
        }
        const char *start = text + strlen(pairs[i][0]);
        for (const char *end = start; (end = strstr(end, pairs[i][1])); end++) {
            if (ends_line(end + strlen(pairs[i][1]))) {
                return g_strndup(start, (gsize)(end - start));
            }
        }
    }
    return NULL;
}

/* A mark with no space before it may belong to the value: 45;46, flat:#ff0000, shot#2.png. */
static bool starts_comment(const char *value, const char *mark)
{
    static GRegex *rest_of_value;
    if (mark == value || g_ascii_isspace(mark[-1])) {
        return true;
    }
    if (mark[-1] == ':') {
        return false;
    }
    text_regex(&rest_of_value, "^(?:; *[-+.]?\\d|[;#](?:\\d|\\S{0,255}(?:/|\\.[a-z])))");
    g_autofree char *ahead = g_strndup(mark, strnlen(mark, 260));
    return !g_regex_match(rest_of_value, ahead, 0, NULL);
}

static char *clean_value(const char *text)
{
    text = skip_space(text);
    char *value = unquote(text);
    if (!value) {
        const char *end = text + strcspn(text, ";#");
        while (*end && !starts_comment(text, end)) {
            end += 1 + strcspn(end + 1, ";#");
        }
        value = g_strndup(text, (gsize)(end - text));
    }
    return g_strstrip(value);
}

static char *clean_name(const char *text)
{
    char *name = unquote(text);
    g_autofree char *bare = g_strstrip(name ? name : g_strdup(text));
    return g_ascii_strdown(bare, -1);
}

static void reject_line(struct reader *reader)
{
    g_autofree char *excerpt = text_excerpt(reader->text);
    fail(&reader->error, STATUS_BAD_INPUT,
         "%s:%u: cannot read '%s'; a line is [section], key = value, or a comment after # or ;",
         reader->name, reader->line, excerpt);
}

/* The length of the part of a line that inih gets, or 0 if the line is malformed. */
static size_t head_length(const char *line)
{
    if (*line == '[') {
        const char *end = strchr(line, ']');
        return end && ends_line(end + 1) ? (size_t)(end - line) + 1 : 0;
    }
    size_t length = strcspn(line, "=:;#");
    return length > 0 && (line[length] == '=' || line[length] == ':') ? length + 1 : 0;
}

static char *next_head(char *buffer, int size, void *stream)
{
    struct reader *reader = stream;
    if (!reader->rest || reader->error) {
        return NULL;
    }
    reader->line++;
    reader->text = g_strstrip(strsep(&reader->rest, "\n"));
    buffer[0] = '\0';
    if (ends_line(reader->text)) {
        return buffer;
    }
    size_t length = head_length(reader->text);
    if (length == 0 || length + 3 > (size_t)size) {
        reject_line(reader);
        return NULL;
    }
    g_snprintf(buffer, (gulong)size, "%.*s\n", (int)length, reader->text);
    reader->value = reader->text + length;
    return buffer;
}

static bool check_entry(struct reader *reader, const struct ini_entry *entry)
{
    if (*entry->section == '\0') {
        return fail(&reader->error, STATUS_BAD_INPUT,
                    "%s:%u: %s stands before any section; put a line such as [panel] above it",
                    reader->name, entry->line, entry->key);
    }
    if (reader->entries->len > MAX_ENTRIES) {
        return fail(&reader->error, STATUS_BAD_INPUT, "%s:%u: too many keys; the limit is %u",
                    reader->name, entry->line, MAX_ENTRIES);
    }
    g_autofree char *name = g_strjoin(".", entry->section, entry->key, NULL);
    const struct ini_entry *first = g_hash_table_lookup(reader->seen, name);
    if (first) {
        return fail(&reader->error, STATUS_BAD_INPUT,
                    "%s:%u: %s is repeated: line %u sets it already, and a key may appear once",
                    reader->name, entry->line, name, first->line);
    }
    g_hash_table_insert(reader->seen, g_steal_pointer(&name), (void *)entry);
    return true;
}

static int add_entry(void *user, const char *section, const char *key, const char *unused_value)
{
    (void)unused_value;
    struct reader *reader = user;
    struct ini_entry *entry = g_new(struct ini_entry, 1);
    *entry = (struct ini_entry){clean_name(section), clean_name(key), clean_value(reader->value),
                                reader->line};
    g_ptr_array_add(reader->entries, entry);
    return check_entry(reader, entry);
}

GPtrArray *ini_read_bytes(const char *name, const void *bytes, size_t size, GError **error)
{
    g_autofree char *text = text_decode(name, bytes, size, error);
    if (!text) {
        return NULL;
    }
    g_autoptr(GPtrArray) entries = g_ptr_array_new_with_free_func(free_entry);
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    struct reader reader = {.name = name, .rest = text, .entries = entries, .seen = seen};
    int bad_line = ini_parse_stream(next_head, &reader, add_entry, &reader);
    if (reader.error) {
        g_propagate_error(error, reader.error);
        return NULL;
    }
    if (bad_line != 0) {
        fail(error, STATUS_BAD_INPUT, "%s:%d: expected [section] or key = value", name, bad_line);
        return NULL;
    }
    return g_steal_pointer(&entries);
}

GPtrArray *ini_read_file(const char *path, GError **error)
{
    g_autoptr(GBytes) content = input_read(path, error);
    if (!content) {
        return NULL;
    }
    GPtrArray *entries =
        ini_read_bytes(path, g_bytes_get_data(content, NULL), g_bytes_get_size(content), error);
    if (entries && entries->len == 0) {
        notice("%s sets no key", path);
    }
    return entries;
}
