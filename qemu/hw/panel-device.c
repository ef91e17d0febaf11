/* SPDX-License-Identifier: GPL-2.0-or-later
 *
 * tcon-panel: panel-model's registers, interrupt and clock as a QEMU device.
 *
 * Not modelled: the time that DMA takes from the bus, DMA into code that has already run, and
 * migration. */
#include "qemu/osdep.h"

#include "hw/irq.h"
#include "hw/qdev-properties-system.h"
#include "hw/qdev-properties.h"
#include "migration/vmstate.h"
#include "qapi/error.h"
#include "qemu/error-report.h"
#include "qemu/host-utils.h"
#include "qemu/log.h"
#include "qemu/main-loop.h"

#include <tconsim/registers.h>

#include "crash.h"
#include "panel-device.h"
#include "trace.h"
#include "versions.h"

/* At this speed a nanosecond of panel time is one of virtual time: one instruction. */
#define VIRTUAL_MIPS 1000U
#define NEVER_NS UINT64_MAX

enum {
    STATUS_FIRMWARE_FAILED = 1,
    STATUS_CRASHED_OR_HUNG = 3,
    STATUS_CANNOT_WRITE = 4,
};

static uint64_t now_ns(const TconPanelState *s)
{
    uint64_t virtual_ns = qemu_clock_get_ns(QEMU_CLOCK_VIRTUAL) - s->reset_virtual_ns;
    return muldiv64(virtual_ns, VIRTUAL_MIPS, s->setup->run.cpu_mips);
}

static void arm_timer(TconPanelState *s, uint64_t panel_ns)
{
    uint32_t mips = s->setup->run.cpu_mips;

    s->armed_ns = panel_ns;
    if (panel_ns / VIRTUAL_MIPS >= INT64_MAX / 2 / MAX(mips, VIRTUAL_MIPS)) {
        timer_del(s->timer);
        return;
    }
    uint64_t virtual_ns =
        panel_ns / VIRTUAL_MIPS * mips + DIV_ROUND_UP(panel_ns % VIRTUAL_MIPS * mips, VIRTUAL_MIPS);
    timer_mod(s->timer, s->reset_virtual_ns + (int64_t)virtual_ns);
}

static int status_of(const struct panel_results *results)
{
    switch (results->outcome) {
    case PANEL_EXITED:
        return results->detail == 0 ? EXIT_SUCCESS : STATUS_FIRMWARE_FAILED;
    case PANEL_INTERRUPTED:
        return EXIT_SUCCESS;
    default:
        return STATUS_CRASHED_OR_HUNG;
    }
}

static void print_outcome(const struct panel_results *results)
{
    char text[256];

    panel_describe_outcome(results, text, sizeof text);
    printf("tcon-board: %s (%" PRIu32 " frames, %" PRIu64 " violations, %" PRIu64 " underruns)\n",
           text, results->frames, results->violations, results->underruns.count);
    fflush(stdout);
}

static void finish(TconPanelState *s)
{
    struct panel_results results;

    s->finished = true;
    timer_del(s->timer);
    if (!panel_finish(s->panel, &results)) {
        error_report("cannot write the results in '%s': %s", s->folder, strerror(errno));
        s->exit_status = STATUS_CANNOT_WRITE;
        return;
    }
    trace_tcon_panel_finish(results.outcome, results.detail);
    s->exit_status = status_of(&results);
    if (!s->folder) {
        print_outcome(&results);
    }
}

static void end_run(TconPanelState *s)
{
    finish(s);
    if (panel_outcome(s->panel) == PANEL_CRASHED && tcon_crash_has_debugger()) {
        tcon_crash_stop_for_debugger(s->exit_status);
        return;
    }
    if (s->hold && s->exit_status != STATUS_CANNOT_WRITE) {
        vm_stop(RUN_STATE_SHUTDOWN);
        return;
    }
    gdb_exit(s->exit_status);
    exit(s->exit_status);
}

static void follow_panel(TconPanelState *s)
{
    if (panel_outcome(s->panel) != PANEL_RUNNING) {
        end_run(s);
        return;
    }
    /* The interrupt comes first: arming a timer lets the clock of a sleeping CPU jump to it. */
    bool level = panel_irq(s->panel);
    if (level != s->irq_level) {
        s->irq_level = level;
        trace_tcon_panel_irq(level);
        qemu_set_irq(s->irq, level);
    }
    uint64_t event_ns = panel_next_event_ns(s->panel);
    if (event_ns != s->armed_ns) {
        arm_timer(s, event_ns);
    }
}

static void on_timer(void *opaque)
{
    TconPanelState *s = opaque;

    s->armed_ns = NEVER_NS;
    panel_advance(s->panel, now_ns(s));
    follow_panel(s);
}

static void on_shutdown(Notifier *notifier, void *cause G_GNUC_UNUSED)
{
    TconPanelState *s = container_of(notifier, TconPanelState, shutdown);

    if (!s->finished) {
        finish(s);
    }
    if (s->exit_status != EXIT_SUCCESS) {
        exit(s->exit_status);
    }
}

/* A debugger's "kill" leaves QEMU without a shutdown. */
static void on_sudden_exit(Notifier *notifier, void *data G_GNUC_UNUSED)
{
    TconPanelState *s = container_of(notifier, TconPanelState, exit);

    if (s->panel && !s->finished && bql_locked()) {
        finish(s);
    }
}

static uint64_t read_register(void *opaque, hwaddr offset, unsigned size G_GNUC_UNUSED)
{
    TconPanelState *s = opaque;
    uint32_t value = 0;

    if (s->finished) {
        return 0;
    }
    uint64_t time_ns = now_ns(s);
    if (!panel_read(s->panel, time_ns, offset, &value)) {
        qemu_log_mask(LOG_GUEST_ERROR, "tcon-panel: no register to read at 0x%" HWADDR_PRIx "\n",
                      offset);
    }
    trace_tcon_panel_read(time_ns, offset, value);
    follow_panel(s);
    return value;
}

/* Returns the crash's program counter. With a folder, the tool prints the cause once QEMU has
 * ended. Whoever has a debugger attached, or runs QEMU by hand, needs it now. */
static uint32_t note_crash(const TconPanelState *s, uint32_t pc)
{
    struct panel_crash crash = {0};
    g_autofree char *path = s->folder ? g_build_filename(s->folder, PANEL_CRASH_FILE, NULL) : NULL;

    pc = tcon_crash_describe(pc, &crash);
    if (!path || !g_file_set_contents(path, (const char *)&crash, sizeof crash, NULL) || s->hold ||
        tcon_crash_has_debugger()) {
        error_report("tcon-board: %s", crash.cause);
    }
    return pc;
}

static void write_register(void *opaque, hwaddr offset, uint64_t value, unsigned size G_GNUC_UNUSED)
{
    TconPanelState *s = opaque;

    if (s->finished) {
        return;
    }
    uint64_t time_ns = now_ns(s);
    trace_tcon_panel_write(time_ns, offset, value);
    if (offset == TCON_REG_CRASH) {
        value = note_crash(s, value);
    }
    if (!panel_write(s->panel, time_ns, offset, value)) {
        qemu_log_mask(LOG_GUEST_ERROR, "tcon-panel: no register to write at 0x%" HWADDR_PRIx "\n",
                      offset);
    }
    follow_panel(s);
}

static const MemoryRegionOps register_ops = {
    .read = read_register,
    .write = write_register,
    .endianness = DEVICE_LITTLE_ENDIAN,
    .valid = {.min_access_size = 4, .max_access_size = 4},
};

void tcon_panel_write(TconPanelState *s, uint32_t offset, uint32_t value)
{
    write_register(s, offset, value, sizeof value);
}

static uint8_t *map_memory(void *context, uint32_t address, uint32_t bytes, bool write)
{
    const TconPanelState *s = context;

    for (int i = 0; i < TCON_PANEL_MEMORIES; i++) {
        const TconPanelMemory *memory = &s->memories[i];
        uint32_t offset = address - memory->base;

        if (offset < memory->bytes) {
            bool fits = bytes <= memory->bytes - offset;
            return fits && (memory->writable || !write) ? memory->host + offset : NULL;
        }
    }
    return NULL;
}

static uint64_t count_instructions(void *context)
{
    const TconPanelState *s = context;
    return icount_get_raw() - s->reset_instructions;
}

static void print_character(void *context, char character)
{
    TconPanelState *s = context;

    if (qemu_chr_fe_backend_connected(&s->serial)) {
        qemu_chr_fe_write_all(&s->serial, (const uint8_t *)&character, 1);
        return;
    }
    putchar(character);
    if (character == '\n') {
        fflush(stdout);
    }
}

static void note_violation(void *context G_GNUC_UNUSED, enum panel_violation violation,
                           uint64_t time_ns)
{
    trace_tcon_panel_violation(time_ns, panel_violation_name(violation));
}

/* A reset begins the run again. The first one, at start-up, begins it. */
static void tcon_panel_reset(DeviceState *dev)
{
    TconPanelState *s = TCON_PANEL(dev);

    trace_tcon_panel_reset();
    if (s->panel) {
        panel_destroy(s->panel);
    }
    s->reset_virtual_ns = qemu_clock_get_ns(QEMU_CLOCK_VIRTUAL);
    s->reset_instructions = icount_get_raw();
    s->panel = panel_create(s->setup, &s->host, s->folder);
    if (!s->panel) {
        error_report("cannot set up the panel in '%s': %s", s->folder ?: ".", strerror(errno));
        exit(STATUS_CANNOT_WRITE);
    }
    panel_load_frame_buffer(s->panel);
    s->finished = false;
    s->exit_status = EXIT_SUCCESS;
    s->irq_level = false;
    qemu_irq_lower(s->irq);
    arm_timer(s, panel_next_event_ns(s->panel));
}

static void tcon_panel_realize(DeviceState *dev, Error **errp)
{
    TconPanelState *s = TCON_PANEL(dev);

    if (!s->setup) {
        error_setg(errp, "tcon-panel works only as a part of tcon-board");
        return;
    }
    s->host = (struct panel_host){
        .context = s,
        .map = map_memory,
        .instructions = count_instructions,
        .console = print_character,
        .violation = note_violation,
    };
    s->timer = timer_new_ns(QEMU_CLOCK_VIRTUAL, on_timer, s);
    s->shutdown.notify = on_shutdown;
    qemu_register_shutdown_notifier(&s->shutdown);
    s->exit.notify = on_sudden_exit;
    qemu_add_exit_notifier(&s->exit);
    tcon_panel_display_init(s);
}

static void tcon_panel_init(Object *object)
{
    TconPanelState *s = TCON_PANEL(object);

    memory_region_init_io(&s->registers, object, &register_ops, s, TYPE_TCON_PANEL,
                          TCON_REGISTER_BYTES);
    sysbus_init_mmio(SYS_BUS_DEVICE(s), &s->registers);
    sysbus_init_irq(SYS_BUS_DEVICE(s), &s->irq);
}

static const VMStateDescription tcon_panel_vmstate = {
    .name = TYPE_TCON_PANEL,
    .unmigratable = 1,
};

static PROPERTY_LIST(tcon_panel_properties, DEFINE_PROP_STRING("folder", TconPanelState, folder),
                     DEFINE_PROP_BOOL("hold", TconPanelState, hold, false),
                     DEFINE_PROP_CHR("chardev", TconPanelState, serial));

static void tcon_panel_class_init(ObjectClass *class, void *data G_GNUC_UNUSED)
{
    DeviceClass *dc = DEVICE_CLASS(class);

    dc->desc = "TFT-LCD panel with its driver ICs, a video source and a meter";
    dc->realize = tcon_panel_realize;
    device_class_set_legacy_reset(dc, tcon_panel_reset);
    dc->vmsd = &tcon_panel_vmstate;
    device_class_set_props(dc, tcon_panel_properties);
}

static const TypeInfo tcon_panel_types[] = {{
    .name = TYPE_TCON_PANEL,
    .parent = TYPE_SYS_BUS_DEVICE,
    .instance_size = sizeof(TconPanelState),
    .instance_init = tcon_panel_init,
    .class_init = tcon_panel_class_init,
}};

DEFINE_TYPES(tcon_panel_types)
