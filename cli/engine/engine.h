/* The two ways to run a job. Each fills its results, and succeeds whatever the firmware did. */
#ifndef CLI_ENGINE_ENGINE_H
#define CLI_ENGINE_ENGINE_H

#include "engine/job.h"

#define FIRST_VNC_PORT 5900

struct qemu_options {
    char *firmware; /* an ELF file, or `newlib`, `picolibc` or `gpio` for ours; NULL is newlib */
    int live_port;  /* for VNC; 0 for none */
    int gdb_port;   /* 0 for none */
    gboolean semihosting;
};

/* A register write that the panel has just taken. */
struct bus_write {
    uint64_t time_ns;
    uint32_t offset, value;
    struct panel *panel;
    const struct panel_host *host;
};

struct bus_watcher {
    void *context;
    void (*wrote)(void *context, const struct bus_write *write); /* may be NULL */
};

bool engine_watch_host(struct job *job, struct bus_watcher watcher, GError **error);
bool engine_run_host(struct job *job, GError **error);
bool engine_run_qemu(struct job *job, const struct qemu_options *options, GError **error);

#endif
