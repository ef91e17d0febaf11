/* Tells one sweep from another. Where its files lie, and the scenario's comments, do not count. */
#include <string.h>

#include "engine/locate.h"
#include "input/text.h"
#include "scenario/all_keys.h"
#include "scenario/named_files.h"
#include "sweep/plan.h"

/* Part of every stored fingerprint. With another value, older sweeps could not be resumed. */
#define FINGERPRINT_VERSION "0.1.0"

struct digest {
    GChecksum *sum;
    GPtrArray *named; /* may be NULL */
};

static void note_path(struct digest *digest, const char *path)
{
    if (digest->named) {
        g_ptr_array_add(digest->named, g_strdup(path));
    }
}

static void note_files(struct digest *digest, const char *value, const char *folder,
                       const GPtrArray *paths)
{
    g_autofree char *path = input_path(value, folder);
    note_path(digest, path);
    for (guint i = 0; paths && i < paths->len; i++) {
        note_path(digest, paths->pdata[i]);
    }
}

static void add_text(struct digest *digest, const char *text)
{
    text = text ? text : "";
    g_checksum_update(digest->sum, (const guchar *)text, (gssize)strlen(text) + 1);
}

static bool add_file(struct digest *digest, const char *path, GError **error)
{
    FILE *stream = input_open(path, error);
    if (!stream) {
        return false;
    }
    guchar chunk[16384];
    for (size_t count; (count = fread(chunk, 1, sizeof chunk, stream)) > 0;) {
        g_checksum_update(digest->sum, chunk, (gssize)count);
    }
    fclose(stream);
    return true;
}

/* A value that names files is hashed by their content. A missing file is left for the job to
 * report. */
static void add_setting(struct digest *digest, const char *name, const char *value,
                        const char *folder)
{
    const struct key *key = key_find(name);
    g_autoptr(GPtrArray) paths = key_may_name_files(key) ? image_list(value, folder, NULL) : NULL;
    const bool by_content = paths && key->is_path; /* as in the stored fingerprints */
    if (key_may_name_files(key)) {
        note_files(digest, value, folder, paths);
    }
    add_text(digest, name);
    add_text(digest, by_content ? "file" : value);
    for (guint i = 0; by_content && i < paths->len; i++) {
        add_file(digest, paths->pdata[i], NULL);
    }
}

static bool add_scenario(struct digest *digest, const char *path, GError **error)
{
    /* Each job reads the file again, which a pipe would not allow. */
    FILE *stream = input_open(path, error);
    if (!stream) {
        return false;
    }
    fclose(stream);
    note_path(digest, path);
    g_autofree char *folder = g_path_get_dirname(path);
    g_autoptr(GPtrArray) entries = ini_read_file(path, error);
    for (guint i = 0; entries && i < entries->len; i++) {
        const struct ini_entry *entry = entries->pdata[i];
        g_autofree char *name = g_strconcat(entry->section, ".", entry->key, NULL);
        add_setting(digest, name, entry->value, folder);
    }
    return entries != NULL;
}

static bool add_firmware(struct digest *digest, const struct plan *plan, GError **error)
{
    g_autofree char *path = plan->firmware_copy ? g_strdup(plan->firmware_copy)
                                                : locate_firmware(plan->firmware, error);
    return path && add_file(digest, path, error);
}

static void add_assignment(struct digest *digest, const char *assignment)
{
    g_autofree char *copy = g_strdup(assignment);
    char *value = copy;
    g_autofree char *name = g_ascii_strdown(g_strstrip(strsep(&value, "=")), -1);
    add_setting(digest, name, value ? g_strstrip(value) : "", NULL);
}

static void add_axis(struct digest *digest, const struct axis *axis, const char *spec)
{
    add_text(digest, spec);
    for (guint i = 0; i < axis->values->len; i++) {
        add_setting(digest, axis->name, axis->values->pdata[i], NULL);
    }
}

char *plan_fingerprint(const struct plan *plan, GPtrArray *named, GError **error)
{
    g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_SHA256);
    struct digest *digest = &(struct digest){sum, named};
    g_autofree char *basics = g_strdup_printf("%s %s %d %d", FINGERPRINT_VERSION, plan->engine,
                                              plan->samples, plan->seed);
    add_text(digest, basics);
    add_text(digest, plan->request.preset);
    if ((plan->request.file && !add_scenario(digest, plan->request.file, error)) ||
        (plan_has_firmware(plan) && !add_firmware(digest, plan, error))) {
        return NULL;
    }
    for (char **assignment = plan->request.assignments; assignment && *assignment; assignment++) {
        add_assignment(digest, *assignment);
    }
    for (guint i = 0; i < plan->axes->len; i++) {
        add_axis(digest, plan->axes->pdata[i], plan->specs[i]);
    }
    return g_strdup(g_checksum_get_string(sum));
}
