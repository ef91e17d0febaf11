/* Errors travel as GError, and an error's code is the exit status that it leads to. */
#ifndef CLI_SUPPORT_ERROR_H
#define CLI_SUPPORT_ERROR_H

#include <glib.h>
#include <stdbool.h>

enum exit_status {
    STATUS_OK = 0,
    STATUS_FAILED = 1,
    STATUS_BAD_INPUT = 2,
    STATUS_FIRMWARE = 3,
    STATUS_MACHINE = 4,
};

/* Sets the error and returns false, so that a check can end in `return fail(...)`. */
bool fail(GError **error, enum exit_status status, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* Prints the error, frees it and returns its exit status. */
int report_error(GError *error);

/* Tells the user something that does not stop the command, on standard error. */
void notice(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* For work that reads again what has been remarked on already. */
void notices_hush(bool hushed);

#endif
