#include <sys/wait.h>

#include "engine/child.h"
#include "engine/crash.h"
#include "engine/engine.h"
#include "engine/locate.h"

#define LOOPBACK "127.0.0.1"

static void add_machine(GStrvBuilder *builder, const struct job *job)
{
    g_autoptr(GString) folder = g_string_new(job->folder);
    g_string_replace(folder, ",", ",,", 0);
    g_autofree char *machine = g_strconcat("tcon-board,job=", folder->str, NULL);
    g_strv_builder_add_many(builder, "-M", machine, "-icount", "shift=0,sleep=off,align=off",
                            "-nodefaults", "-display", "none", "-serial", "null", "-monitor",
                            "none", NULL);
}

static void add_live_view(GStrvBuilder *builder, int port)
{
    g_autofree char *display = g_strdup_printf(LOOPBACK ":%d", port - FIRST_VNC_PORT);
    g_strv_builder_add_many(builder, "-vnc", display, NULL);
    printf("Watch with:  vncviewer " LOOPBACK "::%d\nCtrl-C ends the run.\n", port);
}

static void add_debugger(GStrvBuilder *builder, int port, const char *firmware)
{
    g_autofree char *server = g_strdup_printf("tcp:" LOOPBACK ":%d", port);
    g_autofree char *quoted = g_shell_quote(firmware);
    g_strv_builder_add_many(builder, "-S", "-gdb", server, NULL);
    printf("Waiting for a debugger. Attach with:\n"
           "  gdb-multiarch %s -ex 'target remote " LOOPBACK ":%d'\n",
           quoted, port);
}

static char **make_arguments(const struct job *job, const struct qemu_options *options,
                             const char *qemu, const char *firmware)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_add_many(builder, qemu, "-kernel", firmware, NULL);
    add_machine(builder, job);
    if (options->live_port) {
        add_live_view(builder, options->live_port);
    }
    if (options->gdb_port) {
        add_debugger(builder, options->gdb_port, firmware);
    }
    if (options->semihosting) {
        g_strv_builder_add_many(builder, "-semihosting-config", "enable=on,target=native", NULL);
    }
    return g_strv_builder_end(builder);
}

static bool read_results(struct job *job, int wait_status, GError **error)
{
    if (WIFSIGNALED(wait_status)) {
        return fail(error, STATUS_MACHINE, "QEMU was ended by a signal: %s",
                    g_strsignal(WTERMSIG(wait_status)));
    }
    g_autoptr(GBytes) bytes = job_read(job, PANEL_RESULTS_FILE);
    if (g_bytes_get_size(bytes) != sizeof job->results) {
        return fail(error, STATUS_MACHINE, "QEMU ended with status %d, and left no results",
                    WEXITSTATUS(wait_status));
    }
    memcpy(&job->results, g_bytes_get_data(bytes, NULL), sizeof job->results);
    job_follow_results(job);
    return true;
}

bool engine_run_qemu(struct job *job, const struct qemu_options *options, GError **error)
{
    g_autofree char *firmware = locate_firmware(options->firmware, error);
    g_autofree char *qemu = firmware ? locate_qemu(error) : NULL;
    if (!qemu) {
        return false;
    }
    g_auto(GStrv) arguments = make_arguments(job, options, qemu, firmware);
    int wait_status = 0;
    job->engine = "qemu";
    if (!child_run(arguments, &wait_status, error) || !read_results(job, wait_status, error)) {
        return false;
    }
    job->crash = job->results.outcome == PANEL_CRASHED ? crash_explain(job, firmware) : NULL;
    return true;
}
