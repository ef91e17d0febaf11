/* SPDX-License-Identifier: GPL-2.0-or-later
 *
 * What a board cannot say through QEMU's interfaces. The linker's --wrap puts these functions
 * between QEMU's own files, which therefore need no patch. */
#include "qemu/osdep.h"

#include "cpu.h"
#include "exec/exec-all.h"
#include "qemu/main-loop.h"
#include "qemu/seqlock.h"
#include "qemu/timer.h"
#include "ui/console.h"

#include "board.h"
#include "crash.h"
#include "versions.h"

#include TIMERS_STATE_HEADER

#define WRAPS(symbol) __asm__("__wrap_" #symbol)
#define WRAPPED(symbol) __asm__("__real_" #symbol)

G_NORETURN void lock_up(CPUState *cpu, const char *format, ...) WRAPS(cpu_abort)
    G_GNUC_PRINTF(2, 3);
void on_exception(CPUState *cpu) WRAPS(arm_v7m_cpu_do_interrupt);
void take_exception(CPUState *cpu) WRAPPED(arm_v7m_cpu_do_interrupt);
void before_exit(int code) WRAPS(gdb_exit);
void tell_debugger_of_exit(int code) WRAPPED(gdb_exit);
void after_cpu_ran(CPUState *cpu) WRAPS(icount_process_data);
void account_instructions(CPUState *cpu) WRAPPED(icount_process_data);
void warp_if_asleep(void) WRAPS(icount_start_warp_timer);
void warp(void) WRAPPED(icount_start_warp_timer);
bool choose_no_display(DisplayOptions *options) WRAPS(qemu_display_find_default);
bool keep_large_pages(int bits) WRAPS(set_preferred_target_page_bits);
bool prefer_pages(int bits) WRAPPED(set_preferred_target_page_bits);

/* Under the big lock. */
static bool skipping_sleep;

/* A fault's place is lost if the stack cannot take it, so it is noted here. */
void on_exception(CPUState *cpu)
{
    tcon_crash_before_exception();
    take_exception(cpu);
    tcon_crash_after_exception();
}

/* QEMU aborts when the CPU locks up. That is the firmware's crash, and the run has results. */
void lock_up(CPUState *cpu, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    char *reason = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    if (!bql_locked()) {
        bql_lock();
    }
    CPU_CAN_DO_IO(cpu) = true;
    tcon_board_crash(g_strchomp(reason));
    g_free(reason);
    cpu->halted = 1;
    cpu->exception_index = EXCP_HLT;
    cpu_loop_exit(cpu);
}

/* A firmware's exit through semihosting is the same as one through the EXIT register. */
void before_exit(int code)
{
    if (current_cpu) {
        CPU_CAN_DO_IO(current_cpu) = true;
        tcon_board_exit((uint32_t)code);
    }
    tell_debugger_of_exit(code);
}

static void skip_to_next_timer(void)
{
    int64_t wait_ns = qemu_clock_deadline_ns_all(QEMU_CLOCK_VIRTUAL, ~QEMU_TIMER_ATTR_EXTERNAL);

    if (wait_ns < 0) {
        return;
    }
    seqlock_write_lock(&timers_state.vm_clock_seqlock, &timers_state.vm_clock_lock);
    qatomic_set_i64(&timers_state.qemu_icount_bias, timers_state.qemu_icount_bias + wait_ns);
    seqlock_write_unlock(&timers_state.vm_clock_seqlock, &timers_state.vm_clock_lock);
    qemu_clock_run_timers(QEMU_CLOCK_VIRTUAL);
}

/* QEMU hands a sleeping CPU to the main thread, which moves the clock on and hands it back. Doing
 * the same on the CPU's own thread saves two thread switches for each interrupt. */
void after_cpu_ran(CPUState *cpu)
{
    /* Bounded, so that the main thread gets the lock even if the CPU never wakes. */
    enum {
        MAX_TIMERS = 16
    };
    bool sleeps_in_real_time = timers_state.icount_warp_timer != NULL;

    account_instructions(cpu);
    if (!cpu->halted || sleeps_in_real_time) {
        return;
    }
    bql_lock();
    skipping_sleep = true;
    for (int i = 0; i < MAX_TIMERS && runstate_is_running() && all_cpu_threads_idle(); i++) {
        skip_to_next_timer();
    }
    skipping_sleep = false;
    bql_unlock();
}

/* QEMU also takes a CPU that has just met a breakpoint for asleep. Time would jump, and a debugger
 * would cause underruns. */
void warp_if_asleep(void)
{
    if (first_cpu && first_cpu->halted && !skipping_sleep) {
        warp();
    }
}

/* With no window system compiled in, QEMU would open a VNC port that nobody asked for. */
bool choose_no_display(DisplayOptions *options)
{
    options->type = DISPLAY_TYPE_NONE;
    return true;
}

/* A loop that crosses a page's edge runs at half speed, and the CPU asks for pages of 1 KB. It does
 * so only to make small MPU regions fast; they work with any size. */
bool keep_large_pages(int bits)
{
    return prefer_pages(MAX(bits, TCON_BOARD_PAGE_BITS));
}
