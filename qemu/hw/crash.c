/* SPDX-License-Identifier: GPL-2.0-or-later
 *
 * Reads the cause of a crash from the CPU, so that it is known for any firmware, and even when the
 * stack is lost. */
#include "qemu/osdep.h"

#include "chardev/char.h"
#include "cpu.h"

#include "crash.h"
#include "versions.h"

#define PC_UNKNOWN 0xffffffffU
#define FIRST_INTERRUPT 16
#define LINK_REGISTER 14
#define PROGRAM_COUNTER 15
#define REGISTERS 16

/* Under the big lock. */
static struct {
    uint32_t before[REGISTERS];  /* the exception that is being entered */
    uint32_t entered[REGISTERS]; /* the last one that was */
    uint32_t exception;          /* its number */
    bool is_at_entry;            /* the crash lies where `entered` says */
    char *reason;
    int exit_status;
} last;

static CPUARMState *cpu_state(void)
{
    return &ARM_CPU(first_cpu)->env;
}

void tcon_crash_before_exception(void)
{
    memcpy(last.before, cpu_state()->regs, sizeof last.before);
}

void tcon_crash_after_exception(void)
{
    memcpy(last.entered, last.before, sizeof last.entered);
    last.exception = cpu_state()->v7m.exception;
}

void tcon_crash_set_reason(const char *reason)
{
    g_free(last.reason);
    last.reason = g_strdup(reason);
}

static void append_exception(GString *text, uint32_t number)
{
    static const char *const names[FIRST_INTERRUPT] = {
        [ARMV7M_EXCP_NMI] = "NMI",          [ARMV7M_EXCP_HARD] = "HardFault",
        [ARMV7M_EXCP_MEM] = "MemManage",    [ARMV7M_EXCP_BUS] = "BusFault",
        [ARMV7M_EXCP_USAGE] = "UsageFault", [ARMV7M_EXCP_SVC] = "SVC",
        [ARMV7M_EXCP_DEBUG] = "DebugMon",   [ARMV7M_EXCP_PENDSV] = "PendSV",
        [ARMV7M_EXCP_SYSTICK] = "SysTick",
    };

    if (number >= FIRST_INTERRUPT) {
        g_string_append_printf(text, "unhandled interrupt IRQ %u (no Interrupt%u_Handler)",
                               number - FIRST_INTERRUPT, number - FIRST_INTERRUPT);
    } else if (!names[number]) {
        g_string_append(text, "the firmware reported a crash");
    } else if (number >= ARMV7M_EXCP_HARD && number <= ARMV7M_EXCP_USAGE) {
        g_string_append(text, names[number]);
    } else {
        g_string_append_printf(text, "unhandled exception %s (no %s_Handler)", names[number],
                               names[number]);
    }
}

/* A fault whose own handler is not enabled comes as a HardFault. CFSR still tells its kind. */
static void append_faults(GString *text, const CPUARMState *env)
{
    static const struct {
        uint32_t mask;
        const char *words;
    } faults[] = {
        {R_V7M_CFSR_STKERR_MASK | R_V7M_CFSR_MSTKERR_MASK, "the stack overflowed"},
        {R_V7M_CFSR_IACCVIOL_MASK, "MemManage, no code may run at this address"},
        {R_V7M_CFSR_DACCVIOL_MASK, "MemManage, the MPU forbids the access"},
        {R_V7M_CFSR_IBUSERR_MASK, "BusFault, there is no memory to fetch code from"},
        {R_V7M_CFSR_PRECISERR_MASK, "BusFault, a load or store failed"},
        {R_V7M_CFSR_UNSTKERR_MASK | R_V7M_CFSR_MUNSTKERR_MASK, "a return found no stack"},
        {R_V7M_CFSR_UNDEFINSTR_MASK, "UsageFault, undefined instruction"},
        {R_V7M_CFSR_INVSTATE_MASK, "UsageFault, a jump to an even address such as NULL"},
        {R_V7M_CFSR_INVPC_MASK, "UsageFault, a bad return from an exception"},
        {R_V7M_CFSR_NOCP_MASK, "UsageFault, the FPU is not enabled"},
        {R_V7M_CFSR_UNALIGNED_MASK, "UsageFault, unaligned access"},
        {R_V7M_CFSR_DIVBYZERO_MASK, "UsageFault, division by zero"},
    };
    const uint32_t status = env->v7m.cfsr[M_REG_NS];
    const char *separator = ": ";

    for (size_t index = 0; index < ARRAY_SIZE(faults); index++) {
        if (status & faults[index].mask) {
            g_string_append_printf(text, "%s%s", separator, faults[index].words);
            separator = "; ";
        }
    }
    if (status & (R_V7M_CFSR_BFARVALID_MASK | R_V7M_CFSR_MMARVALID_MASK)) {
        g_string_append_printf(text, " (address 0x%08x)",
                               status & R_V7M_CFSR_BFARVALID_MASK ? env->v7m.bfar
                                                                  : env->v7m.mmfar[M_REG_NS]);
    }
    if (env->v7m.hfsr & R_V7M_HFSR_DEBUGEVT_MASK) {
        g_string_append_printf(text, "%sa BKPT instruction", separator);
    }
}

uint32_t tcon_crash_describe(uint32_t pc, struct panel_crash *crash)
{
    const CPUARMState *env = cpu_state();
    const uint32_t entry_pc = last.entered[PROGRAM_COUNTER];
    g_autofree char *reason = g_steal_pointer(&last.reason);
    g_autoptr(GString) text = g_string_new(reason);

    if (!reason) {
        append_exception(text, env->v7m.exception);
    }
    append_faults(text, env);
    g_strlcpy(crash->cause, text->str, sizeof crash->cause);
    last.is_at_entry = !reason && env->v7m.exception != 0 && env->v7m.exception == last.exception &&
                       (pc == entry_pc || pc == PC_UNKNOWN);
    crash->return_address = last.is_at_entry ? last.entered[LINK_REGISTER] : 0;
    return last.is_at_entry ? entry_pc : pc;
}

/* The debugger is to see the code that crashed, not the handler that reported it. */
static void on_run_state(void *opaque G_GNUC_UNUSED, bool running, RunState state G_GNUC_UNUSED)
{
    if (running) {
        gdb_exit(last.exit_status);
        exit(last.exit_status);
    }
    if (last.is_at_entry) {
        memcpy(cpu_state()->regs, last.entered, sizeof last.entered);
    }
}

bool tcon_crash_has_debugger(void)
{
    const Chardev *link = qemu_chr_find("gdb");

    return link && link->be_open;
}

void tcon_crash_stop_for_debugger(int status)
{
    last.exit_status = status;
    qemu_add_vm_change_state_handler(on_run_state, NULL);
    vm_stop(RUN_STATE_DEBUG);
}
