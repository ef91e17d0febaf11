/* SPDX-License-Identifier: GPL-2.0-or-later
 *
 * tcon-board: a Cortex-M7, the memories of registers.h and a tcon-panel.
 *
 * Not modelled: caches and wait states (every instruction takes one cycle), writes to flash, and
 * a reset that the firmware asks for, which ends the run. */
#include "qemu/osdep.h"

#include "cpu.h"
#include "exec/address-spaces.h"
#include "hw/arm/armv7m.h"
#include "hw/arm/boot.h"
#include "hw/boards.h"
#include "hw/irq.h"
#include "hw/qdev-clock.h"
#include "hw/qdev-properties-system.h"
#include "hw/qdev-properties.h"
#include "qapi/error.h"
#include "qemu/config-file.h"
#include "qemu/error-report.h"
#include "qemu/option.h"

#include <tconsim/registers.h>

#include "board.h"
#include "crash.h"
#include "panel-device.h"
#include "versions.h"

#define TYPE_TCON_BOARD MACHINE_TYPE_NAME("tcon-board")
OBJECT_DECLARE_SIMPLE_TYPE(TconBoardState, TCON_BOARD)

#define INTERRUPT_LINES 32
#define STATUS_BAD_INPUT 2

enum {
    SRAM,
    SDRAM,
    FLASH,
    CONFIG
};

struct TconBoardState {
    MachineState parent_obj;

    char *folder;
    bool hold;

    struct panel_job job;
    ARMv7MState armv7m;
    TconPanelState panel;
    MemoryRegion memories[TCON_PANEL_MEMORIES];
};

/* From default-job.S. */
extern const char tcon_default_job[];
extern const uint32_t tcon_default_job_bytes;

static G_NORETURN void refuse(const char *reason)
{
    error_report("tcon-board: %s", reason);
    exit(STATUS_BAD_INPUT);
}

static void take_job(TconBoardState *s, const char *data, size_t bytes)
{
    if (bytes == sizeof s->job) {
        memcpy(&s->job, data, bytes);
    }
    if (s->job.job_bytes != sizeof s->job || s->job.config_bytes > sizeof s->job.config ||
        s->job.setup.run.cpu_mips == 0) {
        refuse("the job is damaged, or was written by a tconsim of another build");
    }
}

static void load_job(TconBoardState *s)
{
    if (!s->folder) {
        take_job(s, tcon_default_job, tcon_default_job_bytes);
        return;
    }
    g_autofree char *path = g_build_filename(s->folder, PANEL_JOB_FILE, NULL);
    g_autofree char *data = NULL;
    g_autoptr(GError) error = NULL;
    gsize bytes = 0;

    if (!g_file_get_contents(path, &data, &bytes, &error)) {
        refuse(error->message);
    }
    take_job(s, data, bytes);
}

static void add_memory(TconBoardState *s, int index, const char *name, TconPanelMemory memory)
{
    MemoryRegion *region = &s->memories[index];

    memory_region_init_ram(region, NULL, name, memory.bytes, &error_fatal);
    memory_region_set_readonly(region, !memory.writable);
    memory_region_add_subregion(get_system_memory(), memory.base, region);
    memory.host = memory_region_get_ram_ptr(region);
    s->panel.memories[index] = memory;
}

#define ADD_MEMORY(s, name, is_ram)                                                                \
    add_memory(s, name, "tcon." #name,                                                             \
               (TconPanelMemory){TCON_##name##_BASE, TCON_##name##_BYTES, NULL, is_ram})

static void add_memories(TconBoardState *s)
{
    ADD_MEMORY(s, SRAM, true);
    ADD_MEMORY(s, SDRAM, true);
    ADD_MEMORY(s, FLASH, false);
    ADD_MEMORY(s, CONFIG, false);

    QEMU_BUILD_BUG_ON(sizeof s->job.config > TCON_CONFIG_BYTES);
    memset(s->panel.memories[CONFIG].host, 0xff, TCON_CONFIG_BYTES);
    memcpy(s->panel.memories[CONFIG].host, s->job.config, s->job.config_bytes);
}

void tcon_board_crash(const char *reason)
{
    TconBoardState *s = TCON_BOARD(current_machine);

    tcon_crash_set_reason(reason);
    tcon_panel_write(&s->panel, TCON_REG_CRASH, s->armv7m.cpu->env.regs[15]);
}

void tcon_board_exit(uint32_t code)
{
    tcon_panel_write(&TCON_BOARD(current_machine)->panel, TCON_REG_EXIT, code);
}

/* QEMU would carry the reset out at a moment of the host's choosing, and a firmware that resets
 * again and again would never end. */
static void on_reset_request(void *opaque G_GNUC_UNUSED, int line G_GNUC_UNUSED, int level)
{
    if (level) {
        tcon_board_crash("the firmware asked for a system reset");
    }
}

static void add_cpu(TconBoardState *s)
{
    DeviceState *cpu = DEVICE(&s->armv7m);
    Clock *clock = clock_new(OBJECT(s), "cpuclk");

    /* SysTick counts instructions, whatever speed the job gives them. */
    clock_set_ns(clock, 1);
    qdev_connect_clock_in(cpu, "cpuclk", clock);
    qdev_prop_set_string(cpu, "cpu-type", MACHINE(s)->cpu_type);
    qdev_prop_set_uint32(cpu, "num-irq", INTERRUPT_LINES);
    object_property_set_link(OBJECT(cpu), "memory", OBJECT(get_system_memory()), &error_abort);
    sysbus_realize(SYS_BUS_DEVICE(cpu), &error_fatal);
    qdev_connect_gpio_out_named(cpu, "SYSRESETREQ", 0, qemu_allocate_irq(on_reset_request, s, 0));
}

static void add_panel(TconBoardState *s)
{
    DeviceState *panel = DEVICE(&s->panel);

    s->panel.setup = &s->job.setup;
    if (s->folder) {
        qdev_prop_set_string(panel, "folder", s->folder);
    }
    qdev_prop_set_bit(panel, "hold", s->hold);
    qdev_prop_set_chr(panel, "chardev", serial_hd(0));
    sysbus_realize(SYS_BUS_DEVICE(panel), &error_fatal);
    sysbus_mmio_map(SYS_BUS_DEVICE(panel), 0, TCON_REGISTER_BASE);
    sysbus_connect_irq(SYS_BUS_DEVICE(panel), 0,
                       qdev_get_gpio_in(DEVICE(&s->armv7m), TCON_IRQ_NUMBER));
}

static void tcon_board_init(MachineState *machine)
{
    TconBoardState *s = TCON_BOARD(machine);

    if (!machine->kernel_filename) {
        refuse("name a firmware with -kernel");
    }
    load_job(s);
    object_initialize_child(OBJECT(s), "armv7m", &s->armv7m, TYPE_ARMV7M);
    object_initialize_child(OBJECT(s), "panel", &s->panel, TYPE_TCON_PANEL);
    add_memories(s);
    add_cpu(s);
    add_panel(s);
    armv7m_load_kernel(s->armv7m.cpu, machine->kernel_filename, TCON_FLASH_BASE, TCON_FLASH_BYTES);
}

static void set_job(Object *object, const char *folder, Error **errp G_GNUC_UNUSED)
{
    g_free(TCON_BOARD(object)->folder);
    TCON_BOARD(object)->folder = g_strdup(folder);
}

static void set_hold(Object *object, bool hold, Error **errp G_GNUC_UNUSED)
{
    TCON_BOARD(object)->hold = hold;
}

/* Panel time is made of instructions, so they are counted unless the user has said how. */
static void count_instructions_by_default(Object *object G_GNUC_UNUSED)
{
    QemuOptsList *icount = qemu_find_opts("icount");

    if (!qemu_opts_find(icount, NULL)) {
        qemu_opts_parse(icount, "shift=0,sleep=off,align=off", false, &error_abort);
    }
}

static void tcon_board_class_init(ObjectClass *class, void *data G_GNUC_UNUSED)
{
    MachineClass *mc = MACHINE_CLASS(class);

    mc->desc = "tconsim's timing-controller board with a TFT-LCD panel (Cortex-M7)";
    mc->init = tcon_board_init;
    mc->default_cpu_type = ARM_CPU_TYPE_NAME("cortex-m7");
    mc->minimum_page_bits = TCON_BOARD_PAGE_BITS;
    mc->no_serial = 1;
    mc->no_parallel = 1;
    object_class_property_add_str(class, "job", NULL, set_job);
    object_class_property_set_description(class, "job",
                                          "Folder that holds the job and gets the results");
    object_class_property_add_bool(class, "hold", NULL, set_hold);
    object_class_property_set_description(class, "hold", "Keep QEMU alive when the run has ended");
}

static const TypeInfo tcon_board_types[] = {{
    .name = TYPE_TCON_BOARD,
    .parent = TYPE_MACHINE,
    .instance_size = sizeof(TconBoardState),
    .instance_init = count_instructions_by_default,
    .class_init = tcon_board_class_init,
}};

DEFINE_TYPES(tcon_board_types)
