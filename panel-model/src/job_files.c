#include "job_files.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <unistd.h>

static bool join(char path[PATH_MAX], const char *folder, const char *name)
{
    if (snprintf(path, PATH_MAX, "%s/%s", folder, name) >= PATH_MAX) {
        errno = ENAMETOOLONG;
        return false;
    }
    return true;
}

bool job_file_open(struct job_file *file, const char *folder, const char *name)
{
    char path[PATH_MAX];

    *file = (struct job_file){0};
    if (folder && join(path, folder, name)) {
        file->stream = fopen(path, "wbe");
    }
    return !folder || file->stream;
}

void job_file_write(struct job_file *file, const void *data, size_t bytes)
{
    if (file->stream && !file->error && fwrite(data, 1, bytes, file->stream) != bytes) {
        file->error = errno;
    }
}

void job_file_empty(struct job_file *file)
{
    if (file->stream && !file->error && ftello(file->stream) > 0 &&
        (fseeko(file->stream, 0, SEEK_SET) != 0 || ftruncate(fileno(file->stream), 0) != 0)) {
        file->error = errno;
    }
}

bool job_file_close(struct job_file *file)
{
    if (file->stream && fclose(file->stream) != 0 && !file->error) {
        file->error = errno;
    }
    file->stream = NULL;
    if (file->error) {
        errno = file->error;
    }
    return !file->error;
}

bool job_file_put(const char *folder, const char *name, const void *data, size_t bytes)
{
    struct job_file file;

    if (!job_file_open(&file, folder, name)) {
        return false;
    }
    job_file_write(&file, data, bytes);
    return job_file_close(&file);
}

int job_file_open_to_read(const char *folder, const char *name)
{
    char path[PATH_MAX];

    if (!folder) {
        errno = ENOENT;
        return -1;
    }
    return join(path, folder, name) ? open(path, O_RDONLY | O_CLOEXEC) : -1;
}
