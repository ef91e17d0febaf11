#include "support/error.h"

#include <stdio.h>

static GQuark error_domain(void)
{
    return g_quark_from_static_string("tconsim");
}

bool fail(GError **error, enum exit_status status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_propagate_error(error, g_error_new_valist(error_domain(), (int)status, format, arguments));
    va_end(arguments);
    return false;
}

int report_error(GError *error)
{
    int status = STATUS_MACHINE;
    if (error->domain == error_domain()) {
        status = error->code;
    } else if (error->domain == G_OPTION_ERROR) {
        status = STATUS_BAD_INPUT;
    }
    fprintf(stderr, "tconsim: %s\n", error->message);
    g_error_free(error);
    return status;
}

static bool notices_are_hushed;

void notices_hush(bool hushed)
{
    notices_are_hushed = hushed;
}

void notice(const char *format, ...)
{
    if (notices_are_hushed) {
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    fprintf(stderr, "tconsim: note: %s\n", text);
}
