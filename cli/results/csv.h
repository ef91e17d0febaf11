/* The run's tables. A failed write shows on the stream. */
#ifndef CLI_RESULTS_CSV_H
#define CLI_RESULTS_CSV_H

#include "engine/job.h"

void csv_write_frames(const struct job *job, FILE *out);
void csv_write_light(const struct job *job, FILE *out);
void csv_write_pixels(const struct job *job, FILE *out);

#endif
