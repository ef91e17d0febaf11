#include "sweep/job.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "input/text.h"
#include "results/output.h"
#include "sweep/store.h"

#define LOG_FILE "messages.txt"
#define MESSAGE_BYTES 1000U

char *job_program(void)
{
    char *path = g_file_read_link("/proc/self/exe", NULL);
    return path ? path : g_strdup("tconsim");
}

void process_discard(const char *folder, unsigned job)
{
    g_autofree char *out = store_run_folder(folder, job);
    g_autofree char *log_path = g_build_filename(out, LOG_FILE, NULL);
    unlink(log_path);
    output_withdraw(out);
}

/* The job gets its own process group, so Ctrl-C reaches only the sweep, and an interrupted job is
 * not recorded as failed. The job still ends if the sweep is killed. */
static void set_up_child(G_GNUC_UNUSED void *user)
{
    sigset_t none;
    sigemptyset(&none);
    setpgid(0, 0);
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    sigprocmask(SIG_SETMASK, &none, NULL);
}

GPid process_start(const char *folder, const struct plan *plan, unsigned job, GError **error)
{
    g_autofree char *out = store_run_folder(folder, job);
    g_autofree char *log_path = g_build_filename(out, LOG_FILE, NULL);
    process_discard(folder, job);
    int log = g_mkdir_with_parents(out, 0777) == 0
                  ? open(log_path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666)
                  : -1;
    if (log < 0) {
        fail(error, STATUS_MACHINE, "cannot write in %s: %s", out, g_strerror(errno));
        return 0;
    }
    g_autofree char *program = job_program();
    g_auto(GStrv) arguments = plan_arguments(plan, job, out);
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_add(builder, program);
    g_strv_builder_addv(builder, (const char **)arguments);
    g_auto(GStrv) argv = g_strv_builder_end(builder);
    GPid pid = 0;
    g_spawn_async_with_fds(plan->home, argv, NULL, G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_SEARCH_PATH,
                           set_up_child, NULL, &pid, -1, log, log, error);
    close(log);
    return pid;
}

/* Why the run failed, as one line: its error, or what its summary marks as failed. */
static char *read_message(const char *out)
{
    static GRegex *reason;
    g_autofree char *path = g_build_filename(out, LOG_FILE, NULL);
    g_autofree char *log = NULL;
    g_file_get_contents(path, &log, NULL, NULL);
    g_autoptr(GString) message = g_string_new(NULL);
    g_autoptr(GMatchInfo) match = NULL;
    text_regex(&reason, "^(?:tconsim: (?!note:)|  FAILED: |  (?=allowed:))(.*)");
    for (g_regex_match(reason, log ? log : "", 0, &match); g_match_info_matches(match);
         g_match_info_next(match, NULL)) {
        g_autofree char *text = g_match_info_fetch(match, 1);
        g_string_append_printf(message, "%s%s", message->len ? "; " : "", text);
    }
    return g_utf8_make_valid(message->str, (gssize)MIN(message->len, MESSAGE_BYTES));
}

bool process_record(const char *folder, const struct plan *plan, unsigned job, int wait_status,
                    GError **error)
{
    g_autofree char *out = store_run_folder(folder, job);
    g_autofree char *path = g_build_filename(out, "metrics.json", NULL);
    g_autofree char *message = read_message(out);
    int status = WIFEXITED(wait_status) ? WEXITSTATUS(wait_status) : STATUS_MACHINE;
    json_auto_t *metrics = status <= STATUS_FAILED ? json_load_file(path, 0, NULL) : NULL;
    if (!plan->keep) {
        process_discard(folder, job);
    }
    if (status >= STATUS_MACHINE || (status <= STATUS_FAILED && !metrics)) {
        g_autofree char *values = plan_describe(plan, job);
        return fail(error, STATUS_MACHINE, "job %u (%s) could not finish: %s", job, values,
                    WIFSIGNALED(wait_status) ? g_strsignal(WTERMSIG(wait_status)) : message);
    }
    json_auto_t *record =
        json_pack("{si ss sO?}", "status", status, "message", message, "metrics", metrics);
    return store_write_job(folder, plan, job, record, error);
}
