#include "compare/runs.h"

#include <jansson.h>
#include <stdio.h>

#include "input/input.h"
#include "input/text.h"

static json_t *read_metrics(const char *folder, GError **error)
{
    g_autofree char *path = g_build_filename(folder, "metrics.json", NULL);
    g_autoptr(GBytes) text = input_read(path, error);
    if (!text) {
        return NULL;
    }
    json_error_t cause;
    json_auto_t *metrics =
        json_loadb(g_bytes_get_data(text, NULL), g_bytes_get_size(text), 0, &cause);
    if (!json_is_object(metrics)) {
        fail(error, STATUS_BAD_INPUT, "%s: is not what a run wrote: %s", path,
             metrics ? "it is no JSON object" : cause.text);
        return NULL;
    }
    return json_incref(metrics);
}

static json_t *read_settings(const char *folder, GError **error)
{
    g_autofree char *path = g_build_filename(folder, "settings.ini", NULL);
    g_autoptr(GPtrArray) entries = ini_read_file(path, error);
    json_t *settings = entries ? json_object() : NULL;
    for (guint i = 0; entries && i < entries->len; i++) {
        const struct ini_entry *entry = entries->pdata[i];
        g_autofree char *name = g_strconcat(entry->section, ".", entry->key, NULL);
        json_object_set_new(settings, name, json_string(entry->value));
    }
    return settings;
}

static char *cell(const json_t *value)
{
    if (!value || json_is_string(value)) {
        return g_strdup(value ? json_string_value(value) : "-");
    }
    char *text = json_dumps(value, JSON_ENCODE_ANY | JSON_COMPACT | JSON_REAL_PRECISION(6));
    char *excerpt = text_excerpt(text);
    free(text);
    return excerpt;
}

static void print_row(const char *name, const json_t *a, const json_t *b)
{
    g_autofree char *text_a = cell(a);
    g_autofree char *text_b = cell(b);
    printf("  %-32s %14s %14s", name, text_a, text_b);
    double before = json_number_value(a);
    double after = json_number_value(b);
    if (json_is_number(a) && json_is_number(b) && before != after &&
        !g_str_has_suffix(name, "_crc")) {
        printf(" %+12.4g", after - before);
        /* A ratio means nothing across zero, between decibels, or between places. */
        if (json_is_real(a) && before * after > 0 && !g_str_has_suffix(name, "_db")) {
            printf("  x %.3g", after / before);
        }
    }
    putchar('\n');
}

static void print_table(const char *title, const char *last_column, json_t *a, json_t *b, bool all)
{
    json_auto_t *names = json_copy(a);
    json_object_update_missing(names, b);
    size_t equal = 0;
    printf("\n%-34s %14s %14s%s\n", title, "A", "B", last_column);
    for (void *at = json_object_iter(names); at; at = json_object_iter_next(names, at)) {
        const char *name = json_object_iter_key(at);
        if (!all && json_equal(json_object_get(a, name), json_object_get(b, name))) {
            equal++;
        } else {
            print_row(name, json_object_get(a, name), json_object_get(b, name));
        }
    }
    if (equal > 0) {
        printf("  %s %zu are equal\n", equal == json_object_size(names) ? "all" : "another", equal);
    }
}

bool runs_print_settings(const char *folder_a, const char *folder_b, GError **error)
{
    json_auto_t *a = read_settings(folder_a, error);
    json_auto_t *b = a ? read_settings(folder_b, error) : NULL;
    if (b) {
        print_table("Settings", "", a, b, false);
    }
    return b != NULL;
}

bool runs_print_metrics(const char *folder_a, const char *folder_b, bool all, GError **error)
{
    json_auto_t *a = read_metrics(folder_a, error);
    json_auto_t *b = a ? read_metrics(folder_b, error) : NULL;
    if (b) {
        print_table("Metrics", "        B - A", a, b, all);
    }
    return b != NULL;
}
