#ifndef CLI_ENGINE_CHILD_H
#define CLI_ENGINE_CHILD_H

#include "support/error.h"

/* Runs a program to its end, with no input. It is stopped when this process is interrupted, and
 * killed if this process dies. `wait_status` is as from waitpid. */
bool child_run(char **arguments, int *wait_status, GError **error);

#endif
