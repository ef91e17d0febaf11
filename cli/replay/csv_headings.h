/* Works out from a CSV capture's first row what its columns hold. */
#ifndef CLI_REPLAY_CSV_HEADINGS_H
#define CLI_REPLAY_CSV_HEADINGS_H

#include <csv.h>

#include "replay/csv_clock.h"
#include "replay/recorder.h"

#define WORD_BITS 32U

struct table {
    struct lines *lines;
    struct recorder *recorder;
    struct csv_parser parser;
    struct csv_clock clock;
    char **listed_names; /* from sigrok's comment */
    bool states_rate;    /* if not, sigrok writes 0 for every time */
    GPtrArray *fields;   /* of GString; the first field_count are the line's */
    unsigned field_count, column_count, time_column;
    unsigned word_base; /* 0 unless Logic 1 has packed all channels into one number */
};

static inline char *field_at(const struct table *table, unsigned column)
{
    return ((GString *)table->fields->pdata[column])->str;
}

static inline unsigned listed_count(const struct table *table)
{
    return table->listed_names ? g_strv_length(table->listed_names) : 0;
}

/* The fields are those of the first row. Starts the clock, and names and connects the channels. If
 * the row is a sample, the lines give it once more. */
bool csv_headings_read(struct table *table);

#endif
