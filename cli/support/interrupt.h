/* Ctrl-C and its kin, put off until the command has cleaned up after itself. */
#ifndef CLI_SUPPORT_INTERRUPT_H
#define CLI_SUPPORT_INTERRUPT_H

#include "support/error.h"

/* From here on SIGINT, SIGTERM and SIGHUP are only noted, and a write that would raise a signal
 * fails instead. */
void interrupt_defer(void);
bool interrupt_pending(void);

/* Fails if a signal is pending. */
bool interrupt_check(GError **error);

/* Ends the process by the pending signal, if there is one. */
void interrupt_deliver(void);

#endif
