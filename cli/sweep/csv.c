#include <string.h>

#include "sweep/table.h"

/* A spreadsheet would run a text that starts like a formula; an apostrophe keeps it text. */
static void append_text(GString *out, const char *text)
{
    g_autoptr(GString) cell = g_string_new(*text && strchr("=+-@\t\r", *text) ? "'" : "");
    g_string_append(cell, text);
    g_string_replace(cell, "\"", "\"\"", 0);
    const char *quote = strpbrk(text, ",;\"\t\r\n") ? "\"" : "";
    g_string_append_printf(out, ",%s%s%s", quote, cell->str, quote);
}

static void append_metric(GString *out, const json_t *value)
{
    if (json_is_number(value)) {
        g_string_append_printf(out, ",%.15g", json_number_value(value));
    } else if (json_is_string(value)) {
        append_text(out, json_string_value(value));
    } else if (value && !json_is_null(value)) {
        char *text = json_dumps(value, JSON_ENCODE_ANY | JSON_REAL_PRECISION(15));
        append_text(out, text);
        free(text);
    } else {
        g_string_append_c(out, ',');
    }
}

static void append_row(GString *out, const struct table *table, unsigned index, json_t *columns)
{
    const struct row *row = &table->rows[index];
    g_string_append_printf(out, "%u", index + 1);
    for (guint i = 0; row->values[i]; i++) {
        const struct axis *axis = table->plan->axes->pdata[i];
        if (axis->numeric && !*axis->prefix) {
            g_string_append_printf(out, ",%.15g", axis_number(axis, row->values[i]));
        } else {
            append_text(out, row->values[i]);
        }
    }
    g_string_append_printf(out, ",%d", row_status(row));
    const json_t *metrics = json_object_get(row->record, "metrics");
    for (void *at = json_object_iter(columns); at; at = json_object_iter_next(columns, at)) {
        append_metric(out, json_object_get(metrics, json_object_iter_key(at)));
    }
    append_text(out, row_message(row));
    g_string_append_c(out, '\n');
}

char *table_csv(const struct table *table)
{
    json_auto_t *columns = json_object();
    for (unsigned i = 0; i < table->count; i++) {
        json_object_update_missing(columns, json_object_get(table->rows[i].record, "metrics"));
    }
    GString *out = g_string_new("job");
    for (guint i = 0; i < table->plan->axes->len; i++) {
        append_text(out, ((const struct axis *)table->plan->axes->pdata[i])->name);
    }
    append_text(out, "status");
    for (void *at = json_object_iter(columns); at; at = json_object_iter_next(columns, at)) {
        append_text(out, json_object_iter_key(at));
    }
    g_string_append(out, ",message\n");
    for (unsigned i = 0; i < table->count; i++) {
        append_row(out, table, i, columns);
    }
    return g_string_free(out, FALSE);
}
