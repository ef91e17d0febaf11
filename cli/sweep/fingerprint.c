/* Tells one sweep from another. Where its files lie, and the scenario's comments, do not count. */
#include <string.h>

#include "engine/locate.h"
#include "input/text.h"
#include "scenario/all_keys.h"
#include "sweep/plan.h"

/* Part of every stored fingerprint. With another value, older sweeps could not be resumed. */
#define FINGERPRINT_VERSION "0.1.0"

static void add_text(GChecksum *digest, const char *text)
{
    text = text ? text : "";
    g_checksum_update(digest, (const guchar *)text, (gssize)strlen(text) + 1);
}

static bool add_file(GChecksum *digest, const char *path, GError **error)
{
    FILE *stream = input_open(path, error);
    if (!stream) {
        return false;
    }
    guchar chunk[16384];
    for (size_t count; (count = fread(chunk, 1, sizeof chunk, stream)) > 0;) {
        g_checksum_update(digest, chunk, (gssize)count);
    }
    fclose(stream);
    return true;
}

/* A value that names files is hashed by their content. A missing file is left for the job to
 * report. */
static void add_setting(GChecksum *digest, const char *name, const char *value, const char *folder)
{
    const struct key *key = key_find(name);
    g_autoptr(GPtrArray) paths = key && key->is_path ? image_list(value, folder, NULL) : NULL;
    add_text(digest, name);
    add_text(digest, paths ? "file" : value);
    for (guint i = 0; paths && i < paths->len; i++) {
        add_file(digest, paths->pdata[i], NULL);
    }
}

static bool add_scenario(GChecksum *digest, const char *path, GError **error)
{
    /* Each job reads the file again, which a pipe would not allow. */
    FILE *stream = input_open(path, error);
    if (!stream) {
        return false;
    }
    fclose(stream);
    g_autofree char *folder = g_path_get_dirname(path);
    g_autoptr(GPtrArray) entries = ini_read_file(path, error);
    for (guint i = 0; entries && i < entries->len; i++) {
        const struct ini_entry *entry = entries->pdata[i];
        g_autofree char *name = g_strconcat(entry->section, ".", entry->key, NULL);
        add_setting(digest, name, entry->value, folder);
    }
    return entries != NULL;
}

static bool add_firmware(GChecksum *digest, const char *name, GError **error)
{
    g_autofree char *path = locate_firmware(name, error);
    return path && add_file(digest, path, error);
}

static void add_assignment(GChecksum *digest, const char *assignment)
{
    g_autofree char *copy = g_strdup(assignment);
    char *value = copy;
    g_autofree char *name = g_ascii_strdown(g_strstrip(strsep(&value, "=")), -1);
    add_setting(digest, name, value ? g_strstrip(value) : "", NULL);
}

static void add_axis(GChecksum *digest, const struct axis *axis, const char *spec)
{
    add_text(digest, spec);
    for (guint i = 0; i < axis->values->len; i++) {
        add_setting(digest, axis->name, axis->values->pdata[i], NULL);
    }
}

char *plan_fingerprint(const struct plan *plan, GError **error)
{
    g_autoptr(GChecksum) digest = g_checksum_new(G_CHECKSUM_SHA256);
    g_autofree char *basics = g_strdup_printf("%s %s %d %d", FINGERPRINT_VERSION, plan->engine,
                                              plan->samples, plan->seed);
    add_text(digest, basics);
    add_text(digest, plan->request.preset);
    if ((plan->request.file && !add_scenario(digest, plan->request.file, error)) ||
        (g_str_equal(plan->engine, "qemu") && !add_firmware(digest, plan->firmware, error))) {
        return NULL;
    }
    for (char **assignment = plan->request.assignments; assignment && *assignment; assignment++) {
        add_assignment(digest, *assignment);
    }
    for (guint i = 0; i < plan->axes->len; i++) {
        add_axis(digest, plan->axes->pdata[i], plan->specs[i]);
    }
    return g_strdup(g_checksum_get_string(digest));
}
