/* random_host JOB_FOLDER SEED COUNT: the random accesses against panel-model alone, where the
 * sanitizers see them. */
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include <tconsim/panel.h>

#include "random_accesses.h"

static struct panel *panel;
static uint64_t now_ns;
static uint8_t arena[ARENA_BYTES];

static uint8_t *map(void *context, uint32_t address, uint32_t bytes, bool write)
{
    uint32_t offset = address - ARENA_BASE;

    (void)context;
    (void)write;
    return offset < ARENA_BYTES && bytes <= ARENA_BYTES - offset ? arena + offset : NULL;
}

uint32_t machine_read(uint32_t offset)
{
    uint32_t value = 0;

    panel_read(panel, now_ns, offset, &value);
    return value;
}

void machine_write(uint32_t offset, uint32_t value)
{
    panel_write(panel, now_ns, offset, value);
}

void machine_sleep(uint32_t duration_ns)
{
    uint64_t end_ns = now_ns + duration_ns;

    while (now_ns < end_ns && panel_outcome(panel) == PANEL_RUNNING) {
        uint64_t event_ns = panel_next_event_ns(panel);

        if (event_ns > now_ns) {
            now_ns = event_ns < end_ns ? event_ns : end_ns;
        }
        panel_advance(panel, now_ns);
    }
}

static bool read_job(const char *folder, struct panel_job *job)
{
    FILE *file = chdir(folder) == 0 ? fopen(PANEL_JOB_FILE, "rb") : NULL;
    bool read = file != NULL && fread(job, sizeof *job, 1, file) == 1;

    if (file != NULL) {
        fclose(file);
    }
    return read;
}

int main(int argc, char **argv)
{
    static struct panel_job job;
    static const struct panel_host host = {.map = map};

    if (argc != 4 || !read_job(argv[1], &job)) {
        fputs("usage: random_host JOB_FOLDER SEED COUNT\n", stderr);
        return 2;
    }
    panel = panel_create(&job.setup, &host, ".");
    if (panel == NULL) {
        perror("panel_create");
        return 1;
    }
    make_random_accesses(arena, (uint32_t)strtoul(argv[2], NULL, 0),
                         (uint32_t)strtoul(argv[3], NULL, 0));
    machine_write(TCON_REG_EXIT, 0);
    bool written = panel_finish(panel, NULL);
    panel_destroy(panel);
    return written ? 0 : 1;
}
