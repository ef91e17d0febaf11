#include "input/text.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "input/snapshot.h"
#include "support/guard.h"

#define EXCERPT_CHARACTERS 60
#define DOS_END_OF_FILE 0x1a

static FILE *open_stream(const char *path, bool allow_pipe, GError **error)
{
    g_autofree char *place = snapshot_locate(path);
    guard_add_input(path);
    /* Without O_NONBLOCK, opening a pipe waits for a writer that may never come. */
    int descriptor = open(place, O_RDONLY | O_NONBLOCK | O_CLOEXEC | O_NOCTTY);
    struct stat status;
    if (descriptor < 0) {
        fail(error, STATUS_BAD_INPUT, "%s: cannot be read: %s", path, g_strerror(errno));
        return NULL;
    }
    if (fstat(descriptor, &status) != 0 ||
        !(S_ISREG(status.st_mode) || (allow_pipe && S_ISFIFO(status.st_mode)))) {
        close(descriptor);
        fail(error, STATUS_BAD_INPUT, "%s: is %s, not a file", path,
             input_test(path, G_FILE_TEST_IS_DIR) ? "a folder" : "a device or a pipe");
        return NULL;
    }
    fcntl(descriptor, F_SETFL, 0);
    FILE *stream = fdopen(descriptor, "rb");
    if (!stream) {
        fail(error, STATUS_MACHINE, "%s: cannot be read: %s", path, g_strerror(errno));
        close(descriptor);
    }
    return stream;
}

FILE *input_open(const char *path, GError **error)
{
    return open_stream(path, false, error);
}

static bool read_to_end(const char *path, FILE *stream, GByteArray *content, GError **error)
{
    guint8 chunk[16384];
    for (size_t count; (count = fread(chunk, 1, sizeof chunk, stream)) > 0;) {
        if (content->len + count > TEXT_MAX_BYTES) {
            return fail(error, STATUS_BAD_INPUT, "%s: is too large; the limit is %zu MB", path,
                        TEXT_MAX_BYTES >> 20);
        }
        g_byte_array_append(content, chunk, (guint)count);
    }
    if (ferror(stream)) {
        return fail(error, STATUS_BAD_INPUT, "%s: cannot be read: %s", path, g_strerror(errno));
    }
    if (content->len == 0 && !input_test(path, G_FILE_TEST_IS_REGULAR)) {
        return fail(error, STATUS_BAD_INPUT, "%s: is a pipe with nothing in it", path);
    }
    return true;
}

GBytes *input_read(const char *path, GError **error)
{
    FILE *stream = open_stream(path, true, error);
    if (!stream) {
        return NULL;
    }
    g_autoptr(GByteArray) content = g_byte_array_sized_new(1);
    bool complete = read_to_end(path, stream, content, error);
    fclose(stream);
    return complete ? g_byte_array_free_to_bytes(g_steal_pointer(&content)) : NULL;
}

static const char *encoding_from_mark(const guint8 *bytes, size_t size)
{
    static const struct {
        const char *mark;
        size_t size;
        const char *encoding;
    } marks[] = {
        {"\xff\xfe\0\0", 4, "UTF-32LE"},
        {"\0\0\xfe\xff", 4, "UTF-32BE"},
        {"\xff\xfe", 2, "UTF-16LE"},
        {"\xfe\xff", 2, "UTF-16BE"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(marks); i++) {
        if (size >= marks[i].size && memcmp(bytes, marks[i].mark, marks[i].size) == 0) {
            return marks[i].encoding;
        }
    }
    return NULL;
}

/* In unmarked UTF-16 that is mostly ASCII, every other byte is zero. */
static const char *encoding_from_content(const guint8 *bytes, size_t size)
{
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < size; i++) {
        zeros[i % 2] += bytes[i] == 0;
    }
    if (zeros[0] + zeros[1] > size / 8) {
        return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
    }
    if (g_utf8_validate_len((const char *)bytes, size, NULL)) {
        return "UTF-8";
    }
    /* Bytes that Windows-1252 lacks come from comments in another code page, and do no harm. */
    for (const char *lacking = "\x81\x8d\x8f\x90\x9d"; *lacking; lacking++) {
        if (memchr(bytes, *lacking, size)) {
            return "ISO-8859-1";
        }
    }
    return "WINDOWS-1252";
}

static char *normalise(const char *text)
{
    GString *plain = g_string_new(NULL);
    for (const char *at = text; *at; at = g_utf8_next_char(at)) {
        gunichar character = g_utf8_get_char(at);
        GUnicodeType type = g_unichar_type(character);
        if (character == '\r' && at[1] != '\n') {
            g_string_append_c(plain, '\n');
        } else if (type == G_UNICODE_SPACE_SEPARATOR) {
            g_string_append_c(plain, ' ');
        } else if (character != '\r' && character != DOS_END_OF_FILE && type != G_UNICODE_FORMAT) {
            g_string_append_unichar(plain, character);
        }
    }
    return g_string_free(plain, FALSE);
}

char *text_decode(const char *name, const void *bytes, size_t size, GError **error)
{
    if (size == 0) {
        return g_strdup("");
    }
    const char *encoding = encoding_from_mark(bytes, size);
    if (!encoding) {
        encoding = encoding_from_content(bytes, size);
    }
    gsize length = 0;
    g_autofree char *text = g_convert(bytes, (gssize)size, "UTF-8", encoding, NULL, &length, NULL);
    if (!text || !g_utf8_validate_len(text, length, NULL)) {
        fail(error, STATUS_BAD_INPUT,
             "%s: holds binary data; expected text in UTF-8, UTF-16 or Windows-1252", name);
        return NULL;
    }
    return normalise(text);
}

char *text_excerpt(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    GString *excerpt = g_string_new(NULL);
    const char *at = valid;
    for (int count = 0; *at && count < EXCERPT_CHARACTERS; count++, at = g_utf8_next_char(at)) {
        gunichar character = g_utf8_get_char(at);
        g_string_append_unichar(excerpt, g_unichar_iscntrl(character) ? ' ' : character);
    }
    return g_string_free(g_string_append(excerpt, *at ? "..." : ""), FALSE);
}

char *input_path(const char *path, const char *folder)
{
    if (g_str_has_prefix(path, "~/")) {
        return g_build_filename(g_get_home_dir(), path + 2, NULL);
    }
    if (!folder || g_path_is_absolute(path) || g_str_equal(folder, ".")) {
        return g_strdup(path);
    }
    return g_build_filename(folder, path, NULL);
}

const GRegex *text_regex(GRegex **cache, const char *pattern)
{
    if (!*cache) {
        *cache = g_regex_new(pattern, G_REGEX_CASELESS | G_REGEX_MULTILINE | G_REGEX_RAW, 0, NULL);
    }
    return *cache;
}
