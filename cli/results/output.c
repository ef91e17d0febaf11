#include "results/output.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <sys/file.h>
#include <unistd.h>

#include "results/manifest.h"
#include "support/files.h"
#include "support/guard.h"
#include "support/interrupt.h"

#define STAGE_PREFIX ".tconsim-stage-"

struct output {
    char *folder;
    const char *manifest;
    bool made_folder;
    char *stage;
    int stage_lock;
    GPtrArray *names; /* staged, in order */
    GPtrArray *moves; /* from, to, from, to, ... of a commit that is under way */
};

/* Returns a descriptor, whose closing unlocks, or -1 if another process holds the lock. */
static int lock_folder(const char *path, int flags)
{
    int descriptor = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC | (flags ? O_NOFOLLOW : 0));
    if (descriptor >= 0 && flock(descriptor, LOCK_EX | flags) != 0 && flags) {
        close(descriptor);
        return -1;
    }
    return descriptor;
}

static void unlock_folder(int descriptor)
{
    if (descriptor >= 0) {
        close(descriptor);
    }
}

/* A killed run leaves its staging folder behind. The kernel releases its lock, so an unlocked
 * staging folder can be removed. */
static void remove_abandoned_stages(const char *folder)
{
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    for (const char *name; listing && (name = g_dir_read_name(listing));) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        int lock = g_str_has_prefix(name, STAGE_PREFIX) ? lock_folder(path, LOCK_NB) : -1;
        if (lock >= 0) {
            folder_remove(path);
        }
        unlock_folder(lock);
    }
}

static bool make_stage(struct output *output, GError **error)
{
    if (g_mkdir_with_parents(output->folder, 0777) != 0) {
        return fail_to_write(output->folder, error);
    }
    int lock = lock_folder(output->folder, 0);
    remove_abandoned_stages(output->folder);
    g_autofree char *stage = g_build_filename(output->folder, STAGE_PREFIX "XXXXXX", NULL);
    if (g_mkdtemp(stage)) {
        output->stage_lock = lock_folder(stage, 0);
        output->stage = g_steal_pointer(&stage);
    } else {
        fail_to_write(output->folder, error);
    }
    unlock_folder(lock);
    return output->stage != NULL;
}

struct output *output_open_for(const char *folder, const char *manifest, GError **error)
{
    if (!manifest_check_inputs(folder, manifest, error)) {
        return NULL;
    }
    struct output *output = g_new(struct output, 1);
    *output = (struct output){.folder = g_strdup(folder),
                              .manifest = manifest,
                              .made_folder = !g_file_test(folder, G_FILE_TEST_EXISTS),
                              .stage_lock = -1,
                              .names = g_ptr_array_new_with_free_func(g_free),
                              .moves = g_ptr_array_new_with_free_func(g_free)};
    if (!make_stage(output, error)) {
        output_close(output);
        return NULL;
    }
    return output;
}

struct output *output_open(const char *folder, GError **error)
{
    return output_open_for(folder, RUN_MANIFEST, error);
}

bool output_check_name(const char *folder, const char *name, GError **error)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    return guard_check_removal(path, error);
}

static char *in_stage(const struct output *output, const char *name)
{
    return g_build_filename(output->stage, name, NULL);
}

static char *in_folder(const struct output *output, const char *name)
{
    return g_build_filename(output->folder, name, NULL);
}

FILE *output_create(struct output *output, const char *name, GError **error)
{
    g_autofree char *path = in_stage(output, name);
    g_ptr_array_add(output->names, g_strdup(name));
    return interrupt_check(error) && output_check_name(output->folder, name, error)
               ? file_create(path, error)
               : NULL;
}

bool output_finish(struct output *output, FILE *file, GError **error)
{
    g_autofree char *path = in_folder(output, output->names->pdata[output->names->len - 1]);
    return file_finish(file, path, error);
}

bool output_add(struct output *output, const char *name, const void *data, size_t bytes,
                GError **error)
{
    FILE *file = output_create(output, name, error);
    if (file && bytes > 0) {
        fwrite(data, 1, bytes, file);
    }
    return file && output_finish(output, file, error);
}

GBytes *output_read(const struct output *output, const char *name)
{
    return file_map(output->stage, name);
}

/* Takes ownership of both path strings. */
static bool move(struct output *output, char *from, char *to, GError **error)
{
    if (g_rename(from, to) != 0) {
        fail(error, STATUS_MACHINE, "cannot move %s to %s: %s", from, to, g_strerror(errno));
        g_free(from);
        g_free(to);
        return false;
    }
    g_ptr_array_add(output->moves, from);
    g_ptr_array_add(output->moves, to);
    return true;
}

static void undo_moves(const struct output *output)
{
    for (unsigned end = output->moves->len; end > 0; end -= 2) {
        g_rename(output->moves->pdata[end - 1], output->moves->pdata[end - 2]);
    }
}

static bool is_as_staged(const struct output *output, const char *name)
{
    g_autofree char *path = in_folder(output, name);
    GStatBuf status;
    if (g_lstat(path, &status) != 0 || !S_ISREG(status.st_mode)) {
        return false;
    }
    g_autoptr(GBytes) present = file_map(output->folder, name);
    g_autoptr(GBytes) staged = output_read(output, name);
    return present && staged && g_bytes_equal(present, staged);
}

static bool retire(struct output *output, const char *name, GError **error)
{
    g_autofree char *retired = g_strconcat("earlier-", name, NULL);
    return move(output, in_folder(output, name), in_stage(output, retired), error);
}

static bool retire_earlier_results(struct output *output, GError **error)
{
    g_autoptr(GPtrArray) earlier = manifest_unchanged(output->folder, output->manifest);
    for (unsigned end = earlier->len; end > 0; end--) {
        if (!retire(output, earlier->pdata[end - 1], error)) {
            return false;
        }
    }
    return true;
}

static bool set_users_file_aside(struct output *output, const char *name, GError **error)
{
    g_autofree char *path = in_folder(output, name);
    if (!path_is_taken(path)) {
        return true;
    }
    if (g_file_test(path, G_FILE_TEST_IS_DIR)) {
        return fail(error, STATUS_MACHINE, "cannot write %s: it is a folder", path);
    }
    if (is_as_staged(output, name)) { /* nothing in it would be lost */
        return retire(output, name, error);
    }
    char *backup = NULL;
    for (unsigned number = 1; !backup || path_is_taken(backup); number++) {
        g_free(backup);
        backup = g_strdup_printf("%s.~%u~", path, number);
    }
    notice("%s is not as tconsim left it, so it is kept as %s", path, backup);
    return move(output, g_steal_pointer(&path), backup, error);
}

static bool publish(struct output *output, const char *name, GError **error)
{
    return move(output, in_stage(output, name), in_folder(output, name), error);
}

static bool swap_results(struct output *output, unsigned count, GError **error)
{
    g_autofree char *manifest = in_folder(output, output->manifest);
    bool swapped = retire_earlier_results(output, error);
    for (unsigned end = count; swapped && end > 0; end--) {
        swapped = set_users_file_aside(output, output->names->pdata[end - 1], error);
    }
    if (swapped && path_is_taken(manifest)) {
        swapped = retire(output, output->manifest, error);
    }
    swapped = swapped && publish(output, output->manifest, error);
    for (unsigned index = 0; swapped && index < count; index++) {
        swapped = publish(output, output->names->pdata[index], error);
    }
    return swapped;
}

bool output_commit(struct output *output, GError **error)
{
    unsigned count = output->names->len;
    g_autofree char *manifest = manifest_make(output->stage, output->names);
    if (!output_add(output, output->manifest, manifest, strlen(manifest), error)) {
        return false;
    }
    int lock = lock_folder(output->folder, 0);
    bool swapped = swap_results(output, count, error);
    if (!swapped) {
        undo_moves(output);
    }
    unlock_folder(lock);
    return swapped;
}

void output_close(struct output *output)
{
    if (!output) {
        return;
    }
    if (output->stage) {
        folder_remove(output->stage);
    }
    unlock_folder(output->stage_lock);
    if (output->made_folder) {
        g_rmdir(output->folder); /* which fails if it holds results */
    }
    g_ptr_array_unref(output->names);
    g_ptr_array_unref(output->moves);
    g_free(output->stage);
    g_free(output->folder);
    g_free(output);
}

void output_withdraw(const char *folder)
{
    g_autoptr(GPtrArray) names = manifest_unchanged(folder, RUN_MANIFEST);
    g_ptr_array_add(names, g_strdup(RUN_MANIFEST));
    for (unsigned index = 0; index < names->len; index++) {
        g_autofree char *path = g_build_filename(folder, names->pdata[index], NULL);
        g_unlink(path);
    }
    remove_abandoned_stages(folder);
    g_rmdir(folder);
}
