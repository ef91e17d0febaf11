/* SPDX-License-Identifier: GPL-2.0-or-later
 *
 * All that differs between QEMU 7.2 and 10.0. The other files use the names of 10.0. */
#ifndef TCON_VERSIONS_H
#define TCON_VERSIONS_H

#if QEMU_VERSION_MAJOR >= 10

#include "gdbstub/syscalls.h"
#include "system/cpu-timers.h"
#include "system/cpus.h"
#include "system/runstate.h"
#include "system/system.h"

#define TIMERS_STATE_HEADER "system/cpu-timers-internal.h"
#define CPU_CAN_DO_IO(cpu) ((cpu)->neg.can_do_io)
#define PROPERTY_LIST(name, ...) const Property name[] = {__VA_ARGS__}

#else

#include "exec/gdbstub.h"
#include "sysemu/cpu-timers.h"
#include "sysemu/cpus.h"
#include "sysemu/runstate.h"
#include "sysemu/sysemu.h"

#define TIMERS_STATE_HEADER "softmmu/timers-state.h"
#define CPU_CAN_DO_IO(cpu) ((cpu)->can_do_io)
#define PROPERTY_LIST(name, ...) Property name[] = {__VA_ARGS__, DEFINE_PROP_END_OF_LIST()}

#define bql_lock qemu_mutex_lock_iothread
#define bql_locked qemu_mutex_iothread_locked
#define bql_unlock qemu_mutex_unlock_iothread
#define device_class_set_legacy_reset(class, function) ((class)->reset = (function))
#define surface_is_placeholder is_placeholder

#endif

#endif
