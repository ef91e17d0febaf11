/* The time of each row of a CSV capture, in whichever way the analyser's software gives it. */
#ifndef CLI_REPLAY_CSV_CLOCK_H
#define CLI_REPLAY_CSV_CLOCK_H

#include "replay/lines.h"

struct csv_clock {
    double sample_rate_hz; /* 0: not known */
    bool has_column;       /* the first; without it each row is a sample */
    bool has_decimal_comma;
    long double unit_ns;
    guint64 rows;
    gint64 first_date_s;
};

bool csv_clock_is_time(const char *heading);

/* Looks at the first column's heading. */
bool csv_clock_start(struct csv_clock *clock, const char *heading, struct lines *lines);

/* `field` is the next row's first. */
bool csv_clock_read(struct csv_clock *clock, char *field, long double *time_ns,
                    struct lines *lines);

#endif
