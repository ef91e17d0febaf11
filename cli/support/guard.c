#include "support/guard.h"

#include <glib/gstdio.h>
#include <stdint.h>
#include <stdlib.h>

/* Each input by its content, by the name that it was given, and by the name that this leads to. */
#define MARKS 3U

/* NULL unless the path leads to a regular file. */
static char *mark_of_content(const char *path)
{
    GStatBuf status;
    return g_stat(path, &status) == 0 && S_ISREG(status.st_mode)
               ? g_strdup_printf("%ju:%ju", (uintmax_t)status.st_dev, (uintmax_t)status.st_ino)
               : NULL;
}

/* The same for every spelling of the folder. A link in the last place is not followed. */
static char *mark_of_name(const char *path)
{
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *name = g_path_get_basename(path);
    g_autofree char *real_folder = realpath(folder, NULL);
    return real_folder ? g_build_filename(real_folder, name, NULL) : NULL;
}

static GHashTable *known_marks(void)
{
    static GHashTable *marks;
    if (!marks) {
        marks = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    }
    return marks;
}

static void set_input(const char *path, bool is_input)
{
    char *marks[MARKS] = {mark_of_content(path), mark_of_name(path), realpath(path, NULL)};
    const bool is_file = marks[0] != NULL;
    for (unsigned index = 0; index < MARKS; index++) {
        if (is_file && marks[index] && is_input) {
            g_hash_table_add(known_marks(), g_strdup(marks[index]));
        } else if (is_file && marks[index]) {
            g_hash_table_remove(known_marks(), marks[index]);
        }
        g_free(marks[index]);
    }
}

void guard_add_input(const char *path)
{
    set_input(path, true);
}

void guard_drop_input(const char *path)
{
    set_input(path, false);
}

static bool check(const char *path, const char *mark, GError **error)
{
    return !mark || !g_hash_table_contains(known_marks(), mark) ||
           fail(error, STATUS_BAD_INPUT,
                "%s is an input, and the new results would replace it; copy it elsewhere, or "
                "choose another --out",
                path);
}

bool guard_check_write(const char *path, GError **error)
{
    g_autofree char *mark = mark_of_content(path);
    return check(path, mark, error);
}

bool guard_check_removal(const char *path, GError **error)
{
    g_autofree char *mark = mark_of_name(path);
    return check(path, mark, error);
}
