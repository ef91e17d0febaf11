#include "log.h"

#include <stddef.h>

#define LONGEST_NUMBER 11U

static char *append_number(char *end, int32_t number)
{
    uint32_t magnitude = number < 0 ? 0 - (uint32_t)number : (uint32_t)number;
    uint32_t place = 1;

    if (number < 0) {
        *end++ = '-';
    }
    while (magnitude / place >= 10) {
        place *= 10;
    }
    for (; place > 0; place /= 10) {
        *end++ = (char)('0' + magnitude / place % 10);
    }
    return end;
}

void log_numbers(struct hal *hal, const char *format, int32_t first, int32_t second)
{
    char text[128];
    char *end = text;

    for (; *format && end < text + sizeof text - LONGEST_NUMBER - 1; format++) {
        if (*format == '#') {
            end = append_number(end, first);
            first = second;
        } else {
            *end++ = *format;
        }
    }
    *end = '\0';
    log_text(hal, text);
}

void log_text(struct hal *hal, const char *text)
{
    log_parts(hal, (const char *[]){text, NULL});
}

void log_parts(struct hal *hal, const char *const *parts)
{
    hal_log(hal, "tcon: ");
    for (; *parts; parts++) {
        hal_log(hal, *parts);
    }
    hal_log(hal, "\n");
}
