#include "sweep/inputs.h"

#include <glib/gstdio.h>

#include "engine/locate.h"
#include "input/snapshot.h"
#include "support/files.h"

#define INPUTS_FOLDER ".tconsim-inputs"
#define FIRMWARE_FILE "firmware.elf"

/* A snapshot knows files by their paths. Shards that share the folder may name the same files in
 * other ways, so each way has a snapshot of its own. */
static char *snapshot_of(const char *folder, const struct plan *plan)
{
    g_autofree char *assignments =
        plan->request.assignments ? g_strjoinv("\n", plan->request.assignments) : g_strdup("");
    g_autofree char *naming =
        g_strjoin("\n", plan->home, assignments, plan->request.file, NULL); /* which may be NULL */
    g_autofree char *digest = g_compute_checksum_for_string(G_CHECKSUM_SHA1, naming, -1);
    return g_build_filename(folder, INPUTS_FOLDER, digest, NULL);
}

static bool is_as_at_start(const struct plan *plan, GPtrArray *named)
{
    g_autofree char *fingerprint = plan_fingerprint(plan, named, NULL);
    return g_strcmp0(fingerprint, plan->fingerprint) == 0;
}

/* NULL goes back to the user's files. */
static void read_from(const char *snapshot, struct plan *plan)
{
    snapshot_use(snapshot);
    g_free(plan->firmware_copy);
    plan->firmware_copy = snapshot && plan_has_firmware(plan)
                              ? g_build_filename(snapshot, FIRMWARE_FILE, NULL)
                              : NULL;
}

static bool is_sound(const char *snapshot, struct plan *plan)
{
    read_from(snapshot, plan);
    bool sound = is_as_at_start(plan, NULL);
    read_from(NULL, plan);
    return sound;
}

static bool copy_firmware(const char *snapshot, const struct plan *plan, GError **error)
{
    g_autofree char *firmware = locate_firmware(plan->firmware, error);
    g_autofree char *copy = g_build_filename(snapshot, FIRMWARE_FILE, NULL);
    return firmware && file_copy(firmware, copy, error);
}

static bool fill(const char *snapshot, const struct plan *plan, const GPtrArray *named,
                 GError **error)
{
    for (guint i = 0; i < named->len; i++) {
        if (!snapshot_add(snapshot, named->pdata[i], error)) {
            return false;
        }
    }
    return !plan_has_firmware(plan) || copy_firmware(snapshot, plan, error);
}

static bool refuse_changed(const char *folder, GError **error)
{
    return fail(error, STATUS_BAD_INPUT,
                "%s: the scenario, a file that it names or the firmware has changed since the "
                "sweep began, and the folder has no copy of it, so this is a different sweep; "
                "start it in another folder",
                folder);
}

/* It appears whole or not at all. Of shards that start together, the first one's stays. */
static bool take(const char *folder, const char *snapshot, struct plan *plan,
                 const GPtrArray *named, GError **error)
{
    g_autofree char *parent = g_path_get_dirname(snapshot);
    g_autofree char *draft = g_strconcat(snapshot, "-XXXXXX", NULL);
    if (g_mkdir_with_parents(parent, 0777) != 0 || !g_mkdtemp_full(draft, 0777)) {
        return fail_to_write(parent, error);
    }
    bool taken = fill(draft, plan, named, error) &&
                 (is_sound(draft, plan) || refuse_changed(folder, error)) &&
                 (g_rename(draft, snapshot) == 0 || path_is_taken(snapshot) ||
                  fail_to_write(snapshot, error));
    snapshot_remove(draft);
    return taken;
}

bool inputs_hold(const char *folder, struct plan *plan, GError **error)
{
    /* GLib spells the current folder as PWD does, and every job must spell it in the same way. */
    g_setenv("PWD", plan->home, TRUE);
    g_autofree char *snapshot = snapshot_of(folder, plan);
    g_autoptr(GPtrArray) named = g_ptr_array_new_with_free_func(g_free);
    const bool unchanged = is_as_at_start(plan, named);
    const bool stored = path_is_taken(snapshot);
    const bool sound = stored && is_sound(snapshot, plan);
    if (!unchanged && !sound) {
        return refuse_changed(folder, error);
    }
    if (!unchanged) {
        notice("the scenario, a file that it names or the firmware has changed since the sweep "
               "began; the jobs use them as they were");
    }
    if (stored && !sound) {
        snapshot_remove(snapshot);
    }
    if (!sound && !take(folder, snapshot, plan, named, error)) {
        return false;
    }
    read_from(snapshot, plan);
    return true;
}
