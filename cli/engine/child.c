#include "engine/child.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "support/interrupt.h"

static void tie_to_parent(void *parent)
{
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != *(pid_t *)parent) {
        _exit(STATUS_MACHINE);
    }
}

/* Waits in short intervals, so that a signal which arrives just before a wait is still seen
 * soon. */
static bool wait_for(pid_t child, const sigset_t *child_signal, int *wait_status, GError **error)
{
    const struct timespec spell = {.tv_nsec = 100000000};
    pid_t ended;
    while ((ended = waitpid(child, wait_status, WNOHANG)) == 0) {
        if (interrupt_pending()) {
            kill(child, SIGKILL);
        }
        sigtimedwait(child_signal, NULL, &spell);
    }
    return ended == child || fail(error, STATUS_MACHINE, "lost QEMU: %s", g_strerror(errno));
}

bool child_run(char **arguments, int *wait_status, GError **error)
{
    sigset_t child_signal;
    sigset_t before;
    sigemptyset(&child_signal);
    sigaddset(&child_signal, SIGCHLD);
    signal(SIGCHLD, SIG_DFL); /* were it ignored, there would be no status to wait for */
    pthread_sigmask(SIG_BLOCK, &child_signal, &before);
    pid_t parent = getpid();
    GPid child;
    fflush(NULL);
    bool ran = g_spawn_async(NULL, arguments, NULL,
                             G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_STDIN_FROM_DEV_NULL, tie_to_parent,
                             &parent, &child, error) &&
               wait_for(child, &child_signal, wait_status, error);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return ran && interrupt_check(error);
}
