/* A sweep's folder: sweep.json holds the plan, jobs/ a record for each finished job, and runs/ the
 * results of the runs under way or kept. Each file appears whole or not at all. */
#ifndef CLI_SWEEP_STORE_H
#define CLI_SWEEP_STORE_H

#include <jansson.h>

#include "sweep/plan.h"

/* Makes the folder this plan's. Refuses one that holds another sweep, or something of the user's
 * under one of these names. */
bool store_claim(const char *folder, const struct plan *plan, GError **error);

/* Reads and expands the plan. */
bool store_load(const char *folder, struct plan *plan, GError **error);

/* Parts of a sweep may share the folder; a whole one needs it alone. Holds until the process ends.
 */
bool store_lock(const char *folder, bool whole, GError **error);

/* An object with `status`, `message` and `metrics`, or NULL if the job is yet to run. */
json_t *store_read_job(const char *folder, const struct plan *plan, unsigned job);
bool store_write_job(const char *folder, const struct plan *plan, unsigned job, json_t *record,
                     GError **error);
bool store_has_job(const char *folder, const struct plan *plan, unsigned job);

char *store_run_folder(const char *folder, unsigned job);

/* Copies the records that `folder` lacks from another folder of the same sweep. */
bool store_merge(const char *folder, const struct plan *plan, const char *source, GError **error);

#endif
