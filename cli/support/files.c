#include "support/files.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <stdlib.h>

#include "support/guard.h"

bool fail_to_write(const char *path, GError **error)
{
    return fail(error, STATUS_MACHINE, "cannot write %s: %s", path, g_strerror(errno));
}

FILE *file_create(const char *path, GError **error)
{
    FILE *file = fopen(path, "wbe");
    if (!file) {
        fail_to_write(path, error);
    }
    return file;
}

bool file_finish(FILE *file, const char *path, GError **error)
{
    bool written = !ferror(file);
    return (fclose(file) == 0 && written) || fail_to_write(path, error);
}

bool file_replace(const char *path, const void *data, size_t bytes, GError **error)
{
    if (!path || g_str_equal(path, "-")) {
        return (fwrite(data, 1, bytes, stdout) == bytes && fflush(stdout) == 0) ||
               fail_to_write("the output", error);
    }
    if (!guard_check_write(path, error)) {
        return false;
    }
    if (!g_file_test(path, G_FILE_TEST_EXISTS) || g_file_test(path, G_FILE_TEST_IS_REGULAR)) {
        g_autofree char *target = realpath(path, NULL); /* a link stays a link */
        return g_file_set_contents(target ? target : path, data, (gssize)bytes, error);
    }
    FILE *device = file_create(path, error); /* a pipe or a device must not be renamed over */
    if (device) {
        fwrite(data, 1, bytes, device);
    }
    return device && file_finish(device, path, error);
}

static bool copy_stream(FILE *source, const char *to, GError **error)
{
    FILE *target = file_create(to, error);
    char chunk[16384];
    while (target && !ferror(target) && !feof(source) && !ferror(source)) {
        fwrite(chunk, 1, fread(chunk, 1, sizeof chunk, source), target);
    }
    return target && file_finish(target, to, error);
}

bool file_copy(const char *from, const char *to, GError **error)
{
    FILE *source = fopen(from, "rbe");
    if (!source) {
        return fail(error, STATUS_MACHINE, "cannot read %s: %s", from, g_strerror(errno));
    }
    bool copied = copy_stream(source, to, error) &&
                  (!ferror(source) || fail(error, STATUS_MACHINE, "cannot read all of %s", from));
    fclose(source);
    return copied;
}

bool path_is_taken(const char *path)
{
    GStatBuf status;
    return g_lstat(path, &status) == 0;
}

void folder_remove(const char *path)
{
    g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);
    for (const char *name; folder && (name = g_dir_read_name(folder));) {
        g_autofree char *file = g_build_filename(path, name, NULL);
        g_unlink(file);
    }
    g_rmdir(path);
}

GBytes *file_map(const char *folder, const char *name)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    g_autoptr(GMappedFile) file = g_mapped_file_new(path, false, NULL);
    return file ? g_mapped_file_get_bytes(file) : NULL;
}
