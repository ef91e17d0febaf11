#include "sweep/runner.h"

#include <signal.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

#include "sweep/job.h"
#include "sweep/store.h"

#define GRACE_US (5 * G_USEC_PER_SEC)
#define POLL_US 10000
#define LOGGED_STEPS 20U

struct child {
    GPid pid;
    unsigned job;
};

struct runner {
    const char *folder;
    const struct plan *plan;
    GArray *waiting;            /* job numbers */
    GArray *children;           /* of struct child */
    unsigned started, finished; /* among `waiting` */
    unsigned earlier;           /* jobs that had a record already */
    gint64 start_us;
};

/* A terminal gets one line that changes; a log gets a line for each twentieth. */
static void show_progress(const struct runner *runner)
{
    unsigned count = runner->waiting->len;
    unsigned left = count - runner->finished;
    bool live = isatty(STDERR_FILENO);
    if (runner->earlier + count == 1 || (!live && left % MAX(1, count / LOGGED_STEPS) != 0)) {
        return;
    }
    gint64 left_s = (g_get_monotonic_time() - runner->start_us) / MAX(1, runner->finished) * left /
                    G_USEC_PER_SEC;
    fprintf(stderr, "%s%u of %u jobs done", live ? "\r\033[K" : "",
            runner->earlier + runner->finished, runner->earlier + count);
    if (left > 0) {
        fprintf(stderr, ", about %d:%02d left", (int)(left_s / 60), (int)(left_s % 60));
    }
    fputs(live && left > 0 ? "" : "\n", stderr);
}

static bool start_more(struct runner *runner, unsigned at_once, GError **error)
{
    while (runner->children->len < at_once && runner->started < runner->waiting->len) {
        struct child child = {.job = g_array_index(runner->waiting, unsigned, runner->started++)};
        child.pid = process_start(runner->folder, runner->plan, child.job, error);
        if (!child.pid) {
            return false;
        }
        g_array_append_val(runner->children, child);
    }
    return true;
}

static bool collect(struct runner *runner, GError **error)
{
    for (guint i = runner->children->len; i-- > 0;) {
        struct child child = g_array_index(runner->children, struct child, i);
        int wait_status = 0;
        if (waitpid(child.pid, &wait_status, WNOHANG) == 0) {
            continue;
        }
        g_array_remove_index_fast(runner->children, i);
        if (!process_record(runner->folder, runner->plan, child.job, wait_status, error)) {
            return false;
        }
        runner->finished++;
        show_progress(runner);
    }
    return true;
}

static void stop_children(const struct runner *runner)
{
    gint64 deadline_us = g_get_monotonic_time() + GRACE_US;
    for (guint i = 0; i < runner->children->len; i++) {
        kill(-g_array_index(runner->children, struct child, i).pid, SIGTERM);
    }
    for (guint i = 0; i < runner->children->len; i++) {
        struct child child = g_array_index(runner->children, struct child, i);
        while (waitpid(child.pid, NULL, WNOHANG) == 0) {
            if (g_get_monotonic_time() > deadline_us) {
                kill(-child.pid, SIGKILL);
            }
            g_usleep(POLL_US);
        }
        process_discard(runner->folder, child.job);
    }
}

static void end_by_signal(const struct runner *runner, int number, const sigset_t *signals)
{
    g_autofree char *quoted = g_shell_quote(runner->folder);
    fprintf(stderr,
            "\ntconsim: stopped with %u of %u jobs done. To go on, repeat the command or run\n"
            "  tconsim sweep --resume %s\n",
            runner->earlier + runner->finished, runner->earlier + runner->waiting->len, quoted);
    signal(number, SIG_DFL);
    raise(number);
    sigprocmask(SIG_UNBLOCK, signals, NULL);
}

static sigset_t awaited_signals(void)
{
    sigset_t signals;
    struct sigaction hangup;
    sigemptyset(&signals);
    sigaddset(&signals, SIGCHLD);
    sigaddset(&signals, SIGINT);
    sigaddset(&signals, SIGTERM);
    sigaction(SIGHUP, NULL, &hangup);
    if (hangup.sa_handler != SIG_IGN) { /* as it is under nohup */
        sigaddset(&signals, SIGHUP);
    }
    return signals;
}

static bool run_waiting(struct runner *runner, unsigned at_once, GError **error)
{
    sigset_t signals = awaited_signals();
    sigset_t before;
    signal(SIGCHLD, SIG_DFL);
    sigprocmask(SIG_BLOCK, &signals, &before);
    bool sound = start_more(runner, at_once, error);
    while (sound && runner->children->len > 0) {
        int number = sigwaitinfo(&signals, NULL);
        if (number > 0 && number != SIGCHLD) {
            stop_children(runner);
            end_by_signal(runner, number, &signals);
        }
        sound = collect(runner, error) && start_more(runner, at_once, error);
    }
    stop_children(runner);
    sigprocmask(SIG_SETMASK, &before, NULL);
    return sound;
}

bool runner_run(const char *folder, const struct plan *plan, struct job_range range,
                unsigned at_once, GError **error)
{
    g_autoptr(GArray) waiting = g_array_new(FALSE, FALSE, sizeof(unsigned));
    g_autoptr(GArray) children = g_array_new(FALSE, FALSE, sizeof(struct child));
    struct runner runner = {folder, plan, waiting, children, .start_us = g_get_monotonic_time()};
    for (unsigned job = range.first; job <= range.last; job += range.stride) {
        if (store_has_job(folder, plan, job)) {
            runner.earlier++;
        } else {
            g_array_append_val(waiting, job);
        }
    }
    if (runner.earlier > 0) {
        notice("%u of %u jobs were done already", runner.earlier, runner.earlier + waiting->len);
    }
    return run_waiting(&runner, at_once, error);
}
