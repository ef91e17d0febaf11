/* The outcome of a whole sweep: a row for each job. */
#ifndef CLI_SWEEP_TABLE_H
#define CLI_SWEEP_TABLE_H

#include <jansson.h>

#include "sweep/plan.h"

struct row {
    GStrv values; /* of the axes */
    json_t *record;
};

struct table {
    const struct plan *plan;
    struct row *rows; /* job 1 first */
    unsigned count;
};

/* Fails, with STATUS_FAILED, unless every job has a record. Clear it either way. */
bool table_load(const char *folder, const struct plan *plan, struct table *table, GError **error);
void table_clear(struct table *table);

int row_status(const struct row *row);
const char *row_message(const struct row *row);

/* NAN if the job gave no such number. */
double row_metric(const struct row *row, const char *name);

/* The metrics to plot and to sum up. */
const char *const *table_chosen_metrics(const struct table *table);

char *table_csv(const struct table *table);
char *table_summary(const struct table *table);
char *table_plot_svg(const struct table *table);

#endif
