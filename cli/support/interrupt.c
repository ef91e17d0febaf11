#include "support/interrupt.h"

#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>

static atomic_int pending;

static void note_signal(int number)
{
    pending = number;
}

void interrupt_defer(void)
{
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP};
    for (size_t index = 0; index < G_N_ELEMENTS(numbers); index++) {
        struct sigaction action;
        sigaction(numbers[index], NULL, &action);
        if (numbers[index] != SIGHUP || action.sa_handler != SIG_IGN) { /* as nohup leaves it */
            action = (struct sigaction){.sa_handler = note_signal};
            sigaction(numbers[index], &action, NULL);
        }
    }
    signal(SIGXFSZ, SIG_IGN);
    signal(SIGPIPE, SIG_IGN);
}

bool interrupt_pending(void)
{
    return pending != 0;
}

bool interrupt_check(GError **error)
{
    return !interrupt_pending() ||
           fail(error, STATUS_MACHINE, "interrupted; no results were written");
}

void interrupt_deliver(void)
{
    if (interrupt_pending()) {
        fflush(NULL);
        signal(pending, SIG_DFL);
        raise(pending);
    }
}
