#include "replay/lines.h"

#include <errno.h>

#include "input/text.h"
#include "support/interrupt.h"

#define LONGEST_LINE_BYTES (1U << 20)
#define DOS_END_OF_FILE 0x1a

void lines_open(struct lines *lines, FILE *stream, const char *name)
{
    char start[4] = {1, 1, 1, 1};
    const bool has_start = fread(start, 1, sizeof start, stream) >= 3;
    const bool marked = memcmp(start, "\xff\xfe", 2) == 0 || memcmp(start, "\xfe\xff", 2) == 0;
    const bool unmarked = !start[0] != !start[1] && !start[0] == !start[2];
    *lines = (struct lines){.stream = stream,
                            .name = name,
                            .text = g_string_new(NULL),
                            .is_utf16 = has_start && (marked || unmarked),
                            .is_big_endian = start[0] == '\xfe' || start[0] == 0};
    fseek(stream, marked ? 2 : memcmp(start, "\xef\xbb\xbf", 3) == 0 ? 3 : 0, SEEK_SET);
}

void lines_close(struct lines *lines)
{
    g_string_free(lines->text, true);
    g_clear_error(&lines->error);
}

static int read_unit(struct lines *lines)
{
    const int first = getc_unlocked(lines->stream);
    if (!lines->is_utf16 || first == EOF) {
        return first;
    }
    const int second = getc_unlocked(lines->stream);
    if (second == EOF) {
        return EOF;
    }
    return lines->is_big_endian ? first << 8 | second : second << 8 | first;
}

static void append(struct lines *lines, int unit)
{
    if (unit >= 0x80 && lines->is_utf16) {
        g_string_append_unichar(lines->text,
                                g_unichar_validate((gunichar)unit) ? (gunichar)unit : '?');
    } else if (unit != DOS_END_OF_FILE) {
        g_string_append_c(lines->text, (char)unit);
    }
}

static bool read_line(struct lines *lines, int unit)
{
    g_string_truncate(lines->text, 0);
    lines->number++;
    for (; unit != EOF && unit != '\n' && unit != '\r'; unit = read_unit(lines)) {
        if (unit == 0 || lines->text->len >= LONGEST_LINE_BYTES) {
            return lines_fail(lines, "this is not text; export the capture as VCD or CSV");
        }
        append(lines, unit);
    }
    lines->after_return = unit == '\r';
    return true;
}

bool lines_next(struct lines *lines)
{
    if (lines->error || !interrupt_check(&lines->error)) {
        return false;
    }
    if (lines->repeats) {
        lines->repeats = false;
        return true;
    }
    int unit = read_unit(lines);
    if (unit == '\n' && lines->after_return) {
        unit = read_unit(lines);
    }
    if (unit == EOF) {
        return ferror(lines->stream) && lines_fail(lines, "cannot be read: %s", g_strerror(errno));
    }
    return read_line(lines, unit);
}

char *lines_peek(struct lines *lines, unsigned count)
{
    const off_t place = ftello(lines->stream);
    struct lines ahead = *lines;
    ahead.text = g_string_new(NULL);
    ahead.repeats = false;
    ahead.error = NULL;
    while (count > 0 && lines_next(&ahead)) {
        count--;
    }
    fseeko(lines->stream, place, SEEK_SET);
    g_clear_error(&ahead.error);
    return g_string_free(ahead.text, count > 0);
}

bool lines_fail(struct lines *lines, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return !lines->error && fail(&lines->error, STATUS_BAD_INPUT, "%s:%" G_GUINT64_FORMAT ": %s",
                                 lines->name, MAX(lines->number, 1), message);
}

bool lines_refuse(struct lines *lines, const char *text, const char *complaint)
{
    g_autofree char *excerpt = text_excerpt(text);
    return lines_fail(lines, "\"%s\" %s", excerpt, complaint);
}
