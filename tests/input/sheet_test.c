#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <unistd.h>

#include "input/sheet.h"

#include <cmocka.h>

static struct sheet *read_text(const char *text, GError **error)
{
    g_autofree char *path = NULL;
    close(g_file_open_tmp("sheet-XXXXXX.csv", &path, NULL));
    assert_true(g_file_set_contents_full(path, text, -1, G_FILE_SET_CONTENTS_NONE, 0600, NULL));
    struct sheet *sheet = sheet_read(path, 2, error);
    unlink(path);
    return sheet;
}

static void expect_number(const struct sheet *sheet, unsigned row, unsigned column, double wanted)
{
    double value = 0;
    assert_true(sheet_number(sheet, row, column, -1e6, 1e6, &value, NULL));
    assert_true(value == wanted);
}

static void reads_a_curve_under_any_heading(G_GNUC_UNUSED void **state)
{
    static const char *const texts[] = {
        "0,0.25\n1.5,80",
        "volts,light\r\n0,0.25\r\n1.5,80\r\n",
        "\ufeffsep=;\nSpannung;\"Licht; rel.\"\n0;0,25;;\n;;\n1,5;80\n",
        "\"V\",\"two\nlines\"\n\"0\",\"0,25\"\n\"1,5\",\"80\"\n",
        "Cell 7\n\n\tV\tT\n\t[V]\t[%]\n\t0\t0,25\n\t1,5\t8e1\nmeasured at 25 C\n",
        "# 1,2,3\n0;0.25\n# 4,5,6\n1.5,80\n",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++) {
        struct sheet *sheet = read_text(texts[i], NULL);
        assert_non_null(sheet);
        assert_int_equal(sheet_rows(sheet), 2);
        assert_int_equal(sheet_columns(sheet), 2);
        expect_number(sheet, 0, 1, 0.25);
        expect_number(sheet, 1, 0, 1.5);
        expect_number(sheet, 1, 1, 80);
        sheet_free(sheet);
    }
}

static void finds_columns_by_name(G_GNUC_UNUSED void **state)
{
    struct sheet *sheet = read_text("note,Light (%),RMS volts,note\n,%,V,\na,1,2,b\n", NULL);
    unsigned column = 0;
    assert_int_equal(sheet_find_column(sheet, "rms_volts", &column), 1);
    assert_int_equal(column, 2);
    assert_int_equal(sheet_find_column(sheet, "light", &column), 1);
    assert_int_equal(column, 1);
    assert_int_equal(sheet_find_column(sheet, "note", &column), 2);
    assert_int_equal(sheet_find_column(sheet, "amps", &column), 0);
    assert_string_equal(sheet_heading(sheet, 2), "V");
    assert_string_equal(sheet_cell(sheet, 0, 3), "b");
    sheet_free(sheet);
}

static void expect_refusal(const char *text, const char *message)
{
    g_autoptr(GError) error = NULL;
    double value = 0;
    struct sheet *sheet = read_text(text, &error);
    assert_false(sheet && sheet_number(sheet, 0, 1, 0, 5000, &value, &error));
    assert_non_null(strstr(error->message, message));
    sheet_free(sheet);
}

static void refuses_what_is_no_number(G_GNUC_UNUSED void **state)
{
    expect_refusal("v,t\n\n0,oops\n1,2\n", ":3: column 2: \"oops\" is not a number");
    expect_refusal("0,\n1,2\n", ":1: column 2: \"\" is not a number");
    expect_refusal("0,nan\n1,2\n", "\"nan\" is not a number");
    expect_refusal("0,5001\n", "from 0 to 5000");
    expect_refusal("0,\"1,500\"\n", "is ambiguous");
    expect_refusal("words only\n", "has no row of 2 numbers");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reads_a_curve_under_any_heading),
        cmocka_unit_test(finds_columns_by_name),
        cmocka_unit_test(refuses_what_is_no_number),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
