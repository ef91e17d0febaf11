/* The results folder. Files are staged out of sight and put in place together, so that a run that
 * fails leaves the earlier results whole. A file that we did not write is never lost, and an input
 * is never replaced. */
#ifndef CLI_RESULTS_OUTPUT_H
#define CLI_RESULTS_OUTPUT_H

#include <stdio.h>

#include "support/error.h"

struct output;

/* Makes the folder if need be, and finds out at once whether it can be written, and whether an
 * input is among the earlier results. */
struct output *output_open(const char *folder, GError **error);

/* The same for results other than a run's. `manifest` is one of the names in manifest.h. */
struct output *output_open_for(const char *folder, const char *manifest, GError **error);

/* Fails if a result of this name would take an input's place. Staging checks this too, but only
 * once the work is done. */
bool output_check_name(const char *folder, const char *name, GError **error);

/* Stages one file. Each output_create needs its output_finish before the next. */
FILE *output_create(struct output *output, const char *name, GError **error);
bool output_finish(struct output *output, FILE *file, GError **error);
bool output_add(struct output *output, const char *name, const void *data, size_t bytes,
                GError **error);

/* A file that has been staged; NULL if it has not. */
GBytes *output_read(const struct output *output, const char *name);

/* Replaces the earlier results. The file staged last vanishes first and appears last. */
bool output_commit(struct output *output, GError **error);

/* Drops whatever was not committed. */
void output_close(struct output *output);

/* Removes a run's results, and then the folder unless it holds more. */
void output_withdraw(const char *folder);

#endif
