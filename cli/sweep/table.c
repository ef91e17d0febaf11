#include "sweep/table.h"

#include <math.h>

#include "metrics/metrics.h"
#include "sweep/store.h"

#define JOBS_NAMED 5U

bool table_load(const char *folder, const struct plan *plan, struct table *table, GError **error)
{
    g_autoptr(GString) names = g_string_new(NULL);
    unsigned missing = 0;
    *table = (struct table){plan, g_new(struct row, plan->job_count), plan->job_count};
    for (unsigned job = 1; job <= plan->job_count; job++) {
        table->rows[job - 1] =
            (struct row){plan_values(plan, job), store_read_job(folder, plan, job)};
        if (!table->rows[job - 1].record && missing++ < JOBS_NAMED) {
            g_string_append_printf(names, "%s%u", names->len ? ", " : "", job);
        }
    }
    return missing == 0 ||
           fail(error, STATUS_FAILED,
                "%s: %u of %u jobs have not run (%s%s); merge the other shards, or use --resume",
                folder, missing, plan->job_count, names->str, missing > JOBS_NAMED ? ", ..." : "");
}

void table_clear(struct table *table)
{
    for (unsigned i = 0; i < table->count; i++) {
        g_strfreev(table->rows[i].values);
        json_decref(table->rows[i].record);
    }
    g_free(table->rows);
}

int row_status(const struct row *row)
{
    return (int)json_integer_value(json_object_get(row->record, "status"));
}

const char *row_message(const struct row *row)
{
    const char *message = json_string_value(json_object_get(row->record, "message"));
    return message ? message : "";
}

double row_metric(const struct row *row, const char *name)
{
    return metrics_number(json_object_get(row->record, "metrics"), name);
}

const char *const *table_chosen_metrics(const struct table *table)
{
    static const char *const usual[] = {"luminance_error_rms", "flicker_db", "dc_max_mv", NULL};
    char **chosen = table->plan->plotted;
    return chosen && *chosen ? (const char *const *)chosen : usual;
}

static void append_extreme(GString *out, const struct table *table, const char *word,
                           const char *metric, unsigned index)
{
    g_autofree char *values = plan_describe(table->plan, index + 1);
    g_string_append_printf(out, "  %-5s %-11.5g job %u: %s\n", word,
                           row_metric(&table->rows[index], metric), index + 1, values);
}

static void append_statistics(GString *out, const struct table *table, const char *metric)
{
    unsigned count = 0;
    unsigned least = 0;
    unsigned most = 0;
    double mean = 0;
    double squares = 0;
    for (unsigned i = 0; i < table->count; i++) {
        double value = row_metric(&table->rows[i], metric);
        if (!isnan(value)) {
            least = count == 0 || value < row_metric(&table->rows[least], metric) ? i : least;
            most = count == 0 || value > row_metric(&table->rows[most], metric) ? i : most;
            double step = value - mean;
            mean += step / ++count;
            squares += step * (value - mean);
        }
    }
    g_string_append_printf(out, "%s%s\n", metric, count ? "" : ": no values");
    if (count > 0) {
        append_extreme(out, table, "least", metric, least);
        append_extreme(out, table, "most", metric, most);
    }
    if (count > 1 && table->plan->samples > 1) {
        g_string_append_printf(out, "  mean  %-11.5g standard deviation %.3g\n", mean,
                               sqrt(squares / (count - 1)));
    }
}

char *table_summary(const struct table *table)
{
    GString *out = g_string_new(NULL);
    unsigned failed = 0;
    for (const char *const *metric = table_chosen_metrics(table); *metric; metric++) {
        append_statistics(out, table, *metric);
    }
    for (unsigned i = 0; i < table->count; i++) {
        const struct row *row = &table->rows[i];
        if (row_status(row) != STATUS_OK && failed++ < JOBS_NAMED) {
            g_autofree char *values = plan_describe(table->plan, i + 1);
            g_string_append_printf(out, "job %u (%s) ended with status %d: %s\n", i + 1, values,
                                   row_status(row), row_message(row));
        }
    }
    g_string_append_printf(out, "%u of %u jobs passed\n", table->count - failed, table->count);
    return g_string_free(out, FALSE);
}
