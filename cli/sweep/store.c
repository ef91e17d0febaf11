#include "sweep/store.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/file.h>

#include "support/files.h"

#define PLAN_FILE "sweep.json"
#define PLAN_FORMAT 1
#define JOBS_FOLDER "jobs"
#define RUNS_FOLDER "runs"
#define JOB_FILE JOBS_FOLDER "/%06u.json"

static bool write_text(const char *folder, const char *name, const char *text, GError **error)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    g_autofree char *parent = g_path_get_dirname(path);
    g_autoptr(GError) cause = NULL;
    if (g_mkdir_with_parents(parent, 0777) != 0) {
        return fail(error, STATUS_MACHINE, "cannot make %s: %s", parent, g_strerror(errno));
    }
    return g_file_set_contents(path, text, -1, &cause) ||
           fail(error, STATUS_MACHINE, "cannot write %s: %s", path, cause->message);
}

static bool write_json(const char *folder, const char *name, const json_t *json, GError **error)
{
    char *text = json_dumps(json, JSON_INDENT(1) | JSON_REAL_PRECISION(15));
    g_autofree char *line = g_strconcat(text, "\n", NULL);
    free(text);
    return write_text(folder, name, line, error);
}

static json_t *read_json(const char *folder, const char *name)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    return g_file_test(path, G_FILE_TEST_IS_REGULAR) ? json_load_file(path, 0, NULL) : NULL;
}

/* The first of a sweep's names that is in use, or NULL. */
static const char *find_used_name(const char *folder)
{
    static const char *const names[] = {JOBS_FOLDER, RUNS_FOLDER, PLAN_FILE};
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autofree char *path = g_build_filename(folder, names[i], NULL);
        if (path_is_taken(path)) {
            return names[i];
        }
    }
    return NULL;
}

static bool belongs_to(const json_t *json, const struct plan *plan)
{
    return g_strcmp0(json_string_value(json_object_get(json, "sweep")), plan->fingerprint) == 0;
}

/* NULL if a text is not UTF-8. */
static json_t *pack_texts(char **texts)
{
    json_auto_t *array = json_array();
    for (; texts && *texts; texts++) {
        if (json_array_append_new(array, json_string(*texts)) != 0) {
            return NULL;
        }
    }
    return json_incref(array);
}

static GStrv unpack_texts(const json_t *array)
{
    GStrv texts = g_new0(char *, json_array_size(array) + 1);
    for (size_t i = 0; i < json_array_size(array); i++) {
        const char *text = json_string_value(json_array_get(array, i));
        texts[i] = g_strdup(text ? text : "");
    }
    return texts;
}

static bool write_plan(const char *folder, const struct plan *plan, GError **error)
{
    json_auto_t *json = json_pack(
        "{si ss ss ss? ss? so ss ss? so si si so sb}", "format", PLAN_FORMAT, "sweep",
        plan->fingerprint, "home", plan->home, "scenario", plan->request.file, "preset",
        plan->request.preset, "set", pack_texts(plan->request.assignments), "engine", plan->engine,
        "firmware", plan->firmware, "vary", pack_texts(plan->specs), "samples", plan->samples,
        "seed", plan->seed, "plot", pack_texts(plan->plotted), "keep", plan->keep);
    if (!json) {
        return fail(error, STATUS_BAD_INPUT, "a sweep's paths and values must be UTF-8");
    }
    return write_json(folder, PLAN_FILE, json, error);
}

bool store_claim(const char *folder, const struct plan *plan, GError **error)
{
    /* In this order, since a shard that starts meanwhile writes the plan before the rest. */
    const char *used = find_used_name(folder);
    json_auto_t *stored = read_json(folder, PLAN_FILE);
    if (!used || belongs_to(stored, plan)) {
        return write_plan(folder, plan, error);
    }
    if (!json_is_string(json_object_get(stored, "sweep")) || !json_object_get(stored, "vary")) {
        g_autofree char *path = g_build_filename(folder, used, NULL);
        return fail(error, STATUS_BAD_INPUT,
                    "%s is in the way: a sweep needs that name, and %s is not a sweep's folder. "
                    "Choose another --out",
                    path, folder);
    }
    return fail(error, STATUS_BAD_INPUT,
                "%s holds a different sweep: its keys, values, seed or input files are not these. "
                "Choose another --out, or go on with that sweep by --resume",
                folder);
}

static char *copy_text(const json_t *object, const char *key)
{
    return g_strdup(json_string_value(json_object_get(object, key)));
}

bool store_load(const char *folder, struct plan *plan, GError **error)
{
    json_auto_t *json = read_json(folder, PLAN_FILE);
    *plan = (struct plan){
        .request = {copy_text(json, "scenario"), copy_text(json, "preset"),
                    unpack_texts(json_object_get(json, "set"))},
        .engine = copy_text(json, "engine"),
        .firmware = copy_text(json, "firmware"),
        .specs = unpack_texts(json_object_get(json, "vary")),
        .samples = (int)json_integer_value(json_object_get(json, "samples")),
        .seed = (int)json_integer_value(json_object_get(json, "seed")),
        .plotted = unpack_texts(json_object_get(json, "plot")),
        .keep = json_is_true(json_object_get(json, "keep")),
        .home = copy_text(json, "home"),
        .fingerprint = copy_text(json, "sweep"),
    };
    if (json_integer_value(json_object_get(json, "format")) != PLAN_FORMAT || !plan->home ||
        !plan->fingerprint) {
        return fail(error, STATUS_BAD_INPUT,
                    "%s is not a sweep's folder: it has no " PLAN_FILE " that this version reads",
                    folder);
    }
    return plan_expand(plan, error);
}

bool store_lock(const char *folder, bool whole, GError **error)
{
    /* The folder's own lock is for whoever puts results in place. */
    g_autofree char *jobs = g_build_filename(folder, JOBS_FOLDER, NULL);
    if (g_mkdir_with_parents(jobs, 0777) != 0) {
        return fail_to_write(jobs, error);
    }
    /* Some network file systems have no locks. Only a lock that is held stops a sweep. */
    int descriptor = open(jobs, O_RDONLY | O_CLOEXEC);
    return flock(descriptor, (whole ? LOCK_EX : LOCK_SH) | LOCK_NB) == 0 || errno != EWOULDBLOCK ||
           fail(error, STATUS_MACHINE, "%s: another process is running this sweep", folder);
}

json_t *store_read_job(const char *folder, const struct plan *plan, unsigned job)
{
    g_autofree char *name = g_strdup_printf(JOB_FILE, job);
    json_auto_t *record = read_json(folder, name);
    bool sound = belongs_to(record, plan) && json_is_integer(json_object_get(record, "status")) &&
                 json_integer_value(json_object_get(record, "job")) == job;
    return sound ? json_incref(record) : NULL;
}

bool store_has_job(const char *folder, const struct plan *plan, unsigned job)
{
    json_auto_t *record = store_read_job(folder, plan, job);
    return record != NULL;
}

bool store_write_job(const char *folder, const struct plan *plan, unsigned job, json_t *record,
                     GError **error)
{
    g_autofree char *name = g_strdup_printf(JOB_FILE, job);
    json_object_set_new(record, "job", json_integer(job));
    json_object_set_new(record, "sweep", json_string(plan->fingerprint));
    return write_json(folder, name, record, error);
}

char *store_run_folder(const char *folder, unsigned job)
{
    return g_strdup_printf("%s/" RUNS_FOLDER "/%06u", folder, job);
}

bool store_merge(const char *folder, const struct plan *plan, const char *source, GError **error)
{
    json_auto_t *stored = read_json(source, PLAN_FILE);
    if (!belongs_to(stored, plan)) {
        return fail(error, STATUS_BAD_INPUT, "%s holds %s sweep, so it cannot be merged", source,
                    stored ? "a different" : "no");
    }
    for (unsigned job = 1; job <= plan->job_count; job++) {
        json_auto_t *record = store_read_job(source, plan, job);
        if (record && !store_has_job(folder, plan, job) &&
            !store_write_job(folder, plan, job, record, error)) {
            return false;
        }
    }
    return true;
}
