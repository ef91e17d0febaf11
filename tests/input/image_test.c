#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include "input/input.h"
#include "support/files.h"

#include <cmocka.h>

static int make_folder(void **state)
{
    *state = g_dir_make_tmp("tconsim-test.XXXXXX", NULL);
    return *state == NULL;
}

static int remove_folder(void **state)
{
    folder_remove(*state);
    g_free(*state);
    return 0;
}

static char *write_file(const char *folder, const char *name, const char *text)
{
    char *path = g_build_filename(folder, name, NULL);
    assert_true(g_file_set_contents(path, text, -1, NULL));
    return path;
}

static void fits_another_size_on_black(void **state)
{
    g_autofree char *path = write_file(*state, "square.ppm", "P3 1 1 255 10 20 30\n");
    static const uint8_t row[12] = {0, 0, 0, 10, 20, 30, 10, 20, 30, 0, 0, 0};
    uint8_t rgb[2][12];
    memset(rgb, 0xff, sizeof rgb);
    assert_true(image_read(path, 4, 2, rgb[0], NULL));
    assert_memory_equal(rgb[0], row, sizeof row);
    assert_memory_equal(rgb[1], row, sizeof row);
}

static void expect_list(const char *folder, const char *value, const char *expected)
{
    g_autoptr(GPtrArray) paths = image_list(value, folder, NULL);
    g_autoptr(GString) names = g_string_new(NULL);
    for (guint i = 0; paths && i < paths->len; i++) {
        g_string_append(names, strrchr(paths->pdata[i], '/'));
    }
    assert_string_equal(names->str, expected);
}

static void lists_sequences_in_natural_order(void **state)
{
    static const char *const names[] = {"f10.png",  "f009.png", "f2.png",    "fx.png",
                                        "f[2].png", "g1.BMP",   "notes.txt", ".hidden.png"};
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        g_free(write_file(*state, names[i], ""));
    }
    expect_list(*state, ".", "/f2.png/f009.png/f10.png/f[2].png/fx.png/g1.BMP");
    expect_list(*state, "f%03d.png", "/f2.png/f009.png/f10.png");
    expect_list(*state, "f?.png", "/f2.png/fx.png");
    expect_list(*state, "f[2].png", "/f[2].png");
    expect_list(*state, "f%s%n.png", "");
    expect_list(*state, "h*.png", "");
    expect_list(*state, "", "");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(fits_another_size_on_black, make_folder, remove_folder),
        cmocka_unit_test_setup_teardown(lists_sequences_in_natural_order, make_folder,
                                        remove_folder),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
