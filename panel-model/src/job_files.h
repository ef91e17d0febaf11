/* A file in the job folder. Without a folder, everything is quietly dropped. A failed write is
 * remembered until the file is closed. */
#ifndef PANEL_JOB_FILES_H
#define PANEL_JOB_FILES_H

#include <stdbool.h>
#include <stdio.h>

struct job_file {
    FILE *stream;
    int error;
};

/* These return false and set errno on failure. */
bool job_file_open(struct job_file *file, const char *folder, const char *name);
bool job_file_close(struct job_file *file);
bool job_file_put(const char *folder, const char *name, const void *data, size_t bytes);

void job_file_write(struct job_file *file, const void *data, size_t bytes);

/* Drops what has been written so far. */
void job_file_empty(struct job_file *file);

/* A descriptor, or -1 with errno. */
int job_file_open_to_read(const char *folder, const char *name);

#endif
