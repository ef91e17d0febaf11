#ifndef TCON_LOG_H
#define TCON_LOG_H

#include <tconsim/hal.h>

/* One line on the console. Each '#' in `format` takes the next of the two numbers. */
void log_numbers(struct hal *hal, const char *format, int32_t first, int32_t second);

void log_text(struct hal *hal, const char *text);

/* One line, from parts that end with NULL. */
void log_parts(struct hal *hal, const char *const *parts);

#endif
