/* Runs tcon and its register-level port natively. Time passes only while the firmware sleeps. */
#include <errno.h>
#include <setjmp.h>
#include <tconsim/hal_sequencer.h>
#include <tconsim/tcon.h>

#include "engine/engine.h"
#include "engine/host_memory.h"
#include "support/files.h"
#include "support/interrupt.h"

struct machine {
    struct panel *panel;
    uint64_t now_ns;
    struct host_memory memory;
    struct panel_host host;
    struct hal_host_bus bus;
    struct bus_watcher watcher;
    struct tcon_config config;
    bool out_of_memory;
    jmp_buf halt;
};

static void halt_if_over(struct machine *machine)
{
    if (panel_outcome(machine->panel) != PANEL_RUNNING || interrupt_pending()) {
        longjmp(machine->halt, 1);
    }
}

static uint32_t bus_read(void *context, uint32_t offset)
{
    struct machine *machine = context;
    uint32_t value = 0;
    panel_read(machine->panel, machine->now_ns, offset, &value);
    halt_if_over(machine);
    return value;
}

static void bus_write(void *context, uint32_t offset, uint32_t value)
{
    struct machine *machine = context;
    panel_write(machine->panel, machine->now_ns, offset, value);
    if (machine->watcher.wrote) {
        const struct bus_write write = {machine->now_ns, offset, value, machine->panel,
                                        &machine->host};
        machine->watcher.wrote(machine->watcher.context, &write);
    }
    halt_if_over(machine);
}

static void bus_wait(void *context)
{
    struct machine *machine = context;
    while (!panel_irq(machine->panel)) {
        uint64_t next_ns = panel_next_event_ns(machine->panel);
        machine->now_ns = MAX(machine->now_ns, next_ns);
        panel_advance(machine->panel, machine->now_ns);
        halt_if_over(machine);
    }
}

static uint32_t bus_address(void *context, const void *memory)
{
    return host_memory_address(&((struct machine *)context)->memory, memory);
}

static uint8_t *map_memory(void *context, uint32_t address, uint32_t bytes, bool write)
{
    return host_memory_map(&((struct machine *)context)->memory, address, bytes, write);
}

/* A configuration image may claim a larger frame buffer than the bench's picture fills. */
static bool allocate_for_firmware(struct machine *machine, const struct panel_video *video)
{
    const struct tcon_config *config = &machine->config;
    size_t pixels = MAX((size_t)config->width * (size_t)config->height,
                        (size_t)video->timing.hactive * video->timing.vactive);
    bool has_picture = video->source != PANEL_SOURCE_VIDEO || config->source != TCON_SOURCE_VIDEO;
    size_t bytes = MIN(tcon_memory_bytes(config), TCON_PICTURE_BASE - TCON_SDRAM_BASE);
    return host_region_allocate(&machine->memory.sdram, bytes) &&
           host_region_allocate(&machine->memory.picture, has_picture ? 3 * pixels : 0);
}

static enum tcon_status run_firmware(struct machine *machine, const struct panel_job *job)
{
    struct hal *hal = (struct hal *)machine->memory.sram.bytes;
    if (!hal_sequencer_init(hal, &machine->bus)) {
        return TCON_HAL_FAILED;
    }
    if (!tcon_load_config(hal, job->config, sizeof job->config, &machine->config)) {
        return TCON_BAD_CONFIG;
    }
    if (!allocate_for_firmware(machine, &job->setup.video)) {
        machine->out_of_memory = true;
        return TCON_NO_MEMORY;
    }
    panel_load_frame_buffer(machine->panel);
    const struct tcon_resources resources = {
        machine->memory.sdram.bytes, machine->memory.sdram.size, machine->memory.picture.bytes};
    return tcon_run(hal, &machine->config, &resources);
}

static void run_until_halted(struct machine *machine, const struct panel_job *job)
{
    if (setjmp(machine->halt) == 0) {
        bus_write(machine, TCON_REG_EXIT, run_firmware(machine, job));
    }
}

static bool finish(struct machine *machine, struct job *job, GError **error)
{
    if (machine->out_of_memory) {
        return fail(error, STATUS_MACHINE, "there is not enough memory for the firmware");
    }
    return interrupt_check(error) &&
           (panel_finish(machine->panel, &job->results) || fail_to_write(job->folder, error));
}

bool engine_watch_host(struct job *job, struct bus_watcher watcher, GError **error)
{
    g_autofree struct machine *machine = g_new0(struct machine, 1);
    machine->host = (struct panel_host){.context = machine, .map = map_memory};
    machine->watcher = watcher;
    machine->bus = (struct hal_host_bus){machine, bus_read, bus_write, bus_wait, bus_address};
    job->engine = "host";
    machine->panel = panel_create(&job->contents->setup, &machine->host, job->folder);
    if (!machine->panel) {
        return fail(error, STATUS_MACHINE, "cannot set the panel up: %s", g_strerror(errno));
    }
    machine->out_of_memory = !host_region_allocate(&machine->memory.sram, sizeof(struct hal));
    if (!machine->out_of_memory) {
        run_until_halted(machine, job->contents);
    }
    bool finished = finish(machine, job, error);
    job_follow_results(job);
    panel_destroy(machine->panel);
    host_memory_clear(&machine->memory);
    return finished;
}

bool engine_run_host(struct job *job, GError **error)
{
    return engine_watch_host(job, (struct bus_watcher){0}, error);
}
