/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef TCON_CRASH_H
#define TCON_CRASH_H

#include <tconsim/panel.h>

/* Around the CPU's entry into an exception, to remember where it stood. */
void tcon_crash_before_exception(void);
void tcon_crash_after_exception(void);

/* Why the board itself is about to end the run as a crash. */
void tcon_crash_set_reason(const char *reason);

/* Describes the crash that is being reported at `pc`. Returns `pc`, or the true one if the firmware
 * could not find it. */
uint32_t tcon_crash_describe(uint32_t pc, struct panel_crash *crash);

bool tcon_crash_has_debugger(void);

/* Stops the CPU at the instruction that crashed. QEMU exits with `status` once it is let go. */
void tcon_crash_stop_for_debugger(int status);

#endif
