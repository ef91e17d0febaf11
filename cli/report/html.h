/* Writing HTML in which users' text stays text. */
#ifndef CLI_REPORT_HTML_H
#define CLI_REPORT_HTML_H

#include <glib.h>
#include <stdio.h>

/* As fprintf, with every argument escaped. GLib, which does it, cannot take `*` as a precision. */
void html_printf(FILE *out, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* The value of a `src` attribute that holds the picture. */
void html_write_png(FILE *out, GBytes *png);

/* One of the files in report/assets, by its name without the extension. */
const char *html_asset(const char *name);

#endif
