/* Turns the value of an image key into the files that it names. */
#include <fnmatch.h>
#include <string.h>

#include "input/input.h"
#include "input/snapshot.h"
#include "input/text.h"

static bool has_image_suffix(const char *name, G_GNUC_UNUSED const char *pattern)
{
    static GRegex *suffix;
    return g_regex_match(text_regex(&suffix, "^[^.].*\\.(?:png|jpe?g|bmp|p[bgpn]m)$"), name, 0,
                         NULL);
}

static bool matches_glob(const char *name, const char *pattern)
{
    return fnmatch(pattern, name, FNM_PERIOD) == 0;
}

/* Where the %d or %03d of a numbered name ends; NULL if it has none. */
static const char *after_number_field(const char *pattern)
{
    const char *field = strchr(pattern, '%');
    const char *letter = field ? field + 1 + strspn(field + 1, G_CSET_DIGITS) : NULL;
    return letter && *letter == 'd' ? letter + 1 : NULL;
}

static bool matches_numbered(const char *name, const char *pattern)
{
    size_t head = strcspn(pattern, "%");
    const char *tail = after_number_field(pattern);
    if (!tail || strncmp(name, pattern, head) != 0 || !g_str_has_suffix(name + head, tail)) {
        return false;
    }
    size_t digits = strlen(name + head) - strlen(tail);
    return digits > 0 && strspn(name + head, G_CSET_DIGITS) >= digits;
}

/* Runs of digits compare by value, whatever zeros lead them, so frame9 comes before frame010. */
static int natural_order(const void *first, const void *second)
{
    const char *a = *(const char *const *)first;
    const char *b = *(const char *const *)second;
    while (*a && (*a == *b || (g_ascii_isdigit(*a) && g_ascii_isdigit(*b)))) {
        if (!g_ascii_isdigit(*a)) {
            a++;
            b++;
            continue;
        }
        guint64 number_a = g_ascii_strtoull(a, (char **)&a, 10);
        guint64 number_b = g_ascii_strtoull(b, (char **)&b, 10);
        if (number_a != number_b) {
            return number_a < number_b ? -1 : 1;
        }
    }
    return *a != *b ? (guchar)*a - (guchar)*b
                    : strcmp(*(const char *const *)first, *(const char *const *)second);
}

static void add_matches(GPtrArray *paths, const char *folder, const char *pattern,
                        bool (*matches)(const char *name, const char *pattern))
{
    g_autofree char *place = snapshot_locate(folder);
    g_autoptr(GDir) entries = g_dir_open(place, 0, NULL);
    for (const char *name; entries && (name = g_dir_read_name(entries));) {
        if (matches(name, pattern)) {
            g_ptr_array_add(paths, g_build_filename(folder, name, NULL));
        }
    }
    g_ptr_array_sort(paths, natural_order);
}

GPtrArray *image_list(const char *value, const char *folder, GError **error)
{
    g_autoptr(GPtrArray) paths = g_ptr_array_new_with_free_func(g_free);
    g_autofree char *path = input_path(value, folder);
    g_autofree char *parent = g_path_get_dirname(path);
    g_autofree char *name = g_path_get_basename(path);
    const char *lack = "no file matches";
    if (*value && input_test(path, G_FILE_TEST_IS_DIR)) {
        add_matches(paths, path, NULL, has_image_suffix);
        lack = "the folder holds no PNG, JPEG, BMP or PNM file";
    } else if (*value && input_test(path, G_FILE_TEST_EXISTS)) {
        g_ptr_array_add(paths, g_strdup(path));
    } else if (after_number_field(name)) {
        add_matches(paths, parent, name, matches_numbered);
    } else if (strpbrk(name, "*?[")) {
        add_matches(paths, parent, name, matches_glob);
    } else {
        lack = "no such file";
    }
    if (paths->len == 0) {
        fail(error, STATUS_BAD_INPUT,
             "%s: %s; expected an image, a folder of them, frames/*.png or frame%%03d.png", path,
             lack);
        return NULL;
    }
    return g_steal_pointer(&paths);
}
