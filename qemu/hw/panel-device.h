/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef TCON_PANEL_DEVICE_H
#define TCON_PANEL_DEVICE_H

#include "chardev/char-fe.h"
#include "hw/sysbus.h"
#include "qemu/notify.h"
#include "qemu/timer.h"

#include <tconsim/panel.h>

#define TYPE_TCON_PANEL "tcon-panel"
OBJECT_DECLARE_SIMPLE_TYPE(TconPanelState, TCON_PANEL)

#define TCON_PANEL_MEMORIES 4

/* A memory that the panel's DMA reaches. */
typedef struct TconPanelMemory {
    uint32_t base;
    uint32_t bytes;
    uint8_t *host;
    bool writable;
} TconPanelMemory;

struct TconPanelState {
    SysBusDevice parent_obj;

    /* The board sets these before it realizes the device. */
    const struct panel_setup *setup;
    TconPanelMemory memories[TCON_PANEL_MEMORIES];
    char *folder;
    bool hold;
    CharBackend serial;

    MemoryRegion registers;
    qemu_irq irq;
    QEMUTimer *timer;
    QemuConsole *display;
    Notifier shutdown, exit;

    struct panel_host host;
    struct panel *panel;
    int64_t reset_virtual_ns;
    int64_t reset_instructions;
    uint64_t armed_ns; /* the panel time that the timer stands at */
    bool irq_level;
    bool finished;
    int exit_status;
};

/* Writes a register as the guest would. If that ends the run, returns only if the device holds. */
void tcon_panel_write(TconPanelState *s, uint32_t offset, uint32_t value);

void tcon_panel_display_init(TconPanelState *s);

#endif
