#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include "input/input.h"

#include <cmocka.h>

static void expect_last(const void *bytes, size_t size, const char *value, unsigned line)
{
    g_autoptr(GPtrArray) entries = ini_read_bytes("a.ini", bytes, size, NULL);
    assert_non_null(entries);
    const struct ini_entry *entry = entries->pdata[entries->len - 1];
    assert_string_equal(entry->section, "video");
    assert_string_equal(entry->key, "key");
    assert_string_equal(entry->value, value);
    assert_int_equal(entry->line, line);
}

static void decodes_every_encoding(G_GNUC_UNUSED void **state)
{
    static const char *const encodings[][2] = {
        {"UTF-8", ""},    {"UTF-8", "\ufeff"},    {"UTF-16LE", ""},       {"UTF-16LE", "\ufeff"},
        {"UTF-16BE", ""}, {"UTF-16BE", "\ufeff"}, {"UTF-32LE", "\ufeff"}, {"WINDOWS-1252", ""},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(encodings); i++) {
        g_autofree char *text = g_strconcat(
            encodings[i][1], "[ Video ] ; é\r\nother=1\r\r\n\t KEY = “1\u00a0µs”", NULL);
        gsize size = 0;
        g_autofree char *bytes = g_convert(text, -1, encodings[i][0], "UTF-8", NULL, &size, NULL);
        expect_last(bytes, size, "1 µs", 4);
    }
}

static void parts_values_from_quotes_and_comments(G_GNUC_UNUSED void **state)
{
    static const char *const cases[][2] = {
        {"5V ; volts", "5V"},
        {"5V\t# it's \"five\"", "5V"},
        {"5V;volts", "5V"},
        {"dot#best", "dot"},
        {"; nothing", ""},
        {"\"a ; b # c.png\" ; \"quoted\"", "a ; b # c.png"},
        {"'it's.png'", "it's.png"},
        {"shot#2.png", "shot#2.png"},
        {"a;b.png ; picture", "a;b.png"},
        {"45;46", "45;46"},
        {"flat:#ff0000", "flat:#ff0000"},
        {"\"8x12\" 1 8 10", "\"8x12\" 1 8 10"},
        {"\"Modeline \"8x12\" 1 8\"", "Modeline \"8x12\" 1 8"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text = g_strconcat("[video]\nkey = ", cases[i][0], "\n", NULL);
        expect_last(text, strlen(text), cases[i][1], 2);
    }
}

static void keeps_long_lines_whole(G_GNUC_UNUSED void **state)
{
    g_autofree char *value = g_strnfill(100000, '7');
    g_autofree char *text = g_strconcat("# ", value, "\n[video]\nkey = ", value, NULL);
    expect_last(text, strlen(text), value, 3);
}

static void names_the_line_that_is_wrong(G_GNUC_UNUSED void **state)
{
    static const char *const cases[][2] = {
        {"[a]\nx=1\n[b]\nx=1\n[A]\nX=2", "a.ini:6: a.x is repeated: line 2"},
        {"x = 1", "a.ini:1: x stands before any section"},
        {"[a]\n\nframes 4", "a.ini:3: cannot read 'frames 4'"},
        {"[a]\nx = 1\n  2", "a.ini:3: cannot read '2'"},
        {"[a\nx = 1", "a.ini:1: cannot read"},
        {"[a] x = 1", "a.ini:1: cannot read"},
        {"[a]\n= 1", "a.ini:2: cannot read"},
        {"\xff\xfe\x01\xd8", "a.ini: holds binary data"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        assert_null(ini_read_bytes("a.ini", cases[i][0], strlen(cases[i][0]), &error));
        assert_int_equal(error->code, STATUS_BAD_INPUT);
        if (!g_str_has_prefix(error->message, cases[i][1])) {
            fail_msg("%s", error->message);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(decodes_every_encoding),
        cmocka_unit_test(parts_values_from_quotes_and_comments),
        cmocka_unit_test(keeps_long_lines_whole),
        cmocka_unit_test(names_the_line_that_is_wrong),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
