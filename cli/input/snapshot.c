/* A snapshot has a stand-in for each folder that files were taken from, named by a digest of that
 * folder's path. It holds the copies under their own names, so a glob finds the same ones. */
#include "input/snapshot.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <unistd.h>

#include "support/files.h"

#define SNAPSHOT_VARIABLE "TCONSIM_SNAPSHOT"

/* Absolute, without `.` and spare slashes. `..` stays, since it may follow a link. */
static char *plain_path(const char *path)
{
    g_autofree char *here = g_path_is_absolute(path) ? g_strdup("") : g_get_current_dir();
    g_autofree char *whole = g_strconcat(here, "/", path, NULL);
    g_auto(GStrv) parts = g_strsplit(whole, "/", -1);
    GString *plain = g_string_new(NULL);
    for (char **part = parts; *part; part++) {
        if (**part && !g_str_equal(*part, ".")) {
            g_string_append_printf(plain, "/%s", *part);
        }
    }
    return g_string_free(plain->len ? plain : g_string_append_c(plain, '/'), FALSE);
}

static char *stand_in_of(const char *snapshot, const char *plain_folder)
{
    g_autofree char *digest = g_compute_checksum_for_string(G_CHECKSUM_SHA1, plain_folder, -1);
    return g_build_filename(snapshot, digest, NULL);
}

static bool add_folder(const char *snapshot, const char *plain, GError **error)
{
    g_autofree char *stand_in = stand_in_of(snapshot, plain);
    int status = 0;
    if (g_file_test(plain, G_FILE_TEST_IS_DIR)) {
        status = g_mkdir(stand_in, 0777);
    } else if (!g_file_test(plain, G_FILE_TEST_EXISTS)) {
        status = symlink("none", stand_in); /* leads nowhere, so it reads as missing */
    }
    /* EPERM is a file system without links, which is no reason to give up the copies. */
    return status == 0 || errno == EEXIST || errno == EPERM || fail_to_write(stand_in, error);
}

static bool add_file(const char *stand_in, const char *plain, GError **error)
{
    g_autofree char *name = g_path_get_basename(plain);
    g_autofree char *copy = g_build_filename(stand_in, name, NULL);
    if (path_is_taken(copy)) {
        return true;
    }
    if (g_file_test(plain, G_FILE_TEST_IS_REGULAR) && g_access(plain, R_OK) == 0) {
        return file_copy(plain, copy, error);
    }
    /* What cannot be copied is linked, so that its reader names the true cause. */
    return symlink(plain, copy) == 0 || fail_to_write(copy, error);
}

bool snapshot_add(const char *snapshot, const char *path, GError **error)
{
    g_autofree char *plain = plain_path(path);
    g_autofree char *parent = g_path_get_dirname(plain);
    g_autofree char *stand_in = stand_in_of(snapshot, parent);
    bool is_file =
        g_file_test(plain, G_FILE_TEST_EXISTS) && !g_file_test(plain, G_FILE_TEST_IS_DIR);
    return add_folder(snapshot, parent, error) &&
           (is_file ? add_file(stand_in, plain, error) : add_folder(snapshot, plain, error));
}

void snapshot_remove(const char *snapshot)
{
    g_autoptr(GDir) listing = g_dir_open(snapshot, 0, NULL);
    for (const char *name; listing && (name = g_dir_read_name(listing));) {
        g_autofree char *entry = g_build_filename(snapshot, name, NULL);
        if (g_unlink(entry) != 0) {
            folder_remove(entry);
        }
    }
    g_rmdir(snapshot);
}

void snapshot_use(const char *snapshot)
{
    if (snapshot) {
        g_setenv(SNAPSHOT_VARIABLE, snapshot, TRUE);
    } else {
        g_unsetenv(SNAPSHOT_VARIABLE);
    }
}

char *snapshot_locate(const char *path)
{
    const char *snapshot = g_getenv(SNAPSHOT_VARIABLE);
    if (!snapshot) {
        return g_strdup(path);
    }
    g_autofree char *plain = plain_path(path);
    g_autofree char *as_folder = stand_in_of(snapshot, plain);
    if (path_is_taken(as_folder)) {
        return g_steal_pointer(&as_folder);
    }
    g_autofree char *parent = g_path_get_dirname(plain);
    g_autofree char *name = g_path_get_basename(plain);
    g_autofree char *stand_in = stand_in_of(snapshot, parent);
    /* A folder without a stand-in holds no input, but perhaps a run's working files. */
    return path_is_taken(stand_in) ? g_build_filename(stand_in, name, NULL) : g_strdup(path);
}

bool input_test(const char *path, GFileTest test)
{
    g_autofree char *place = snapshot_locate(path);
    return g_file_test(place, test);
}
