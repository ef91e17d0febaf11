/* CSV as Saleae's Logic 1 and 2 write it (a row for each change), and as sigrok does (a row for
 * each sample, with the channels' names and the sample rate in comments). */
#include <csv.h>

#include "input/input.h"
#include "input/text.h"
#include "replay/csv_headings.h"
#include "replay/readers.h"

static char *find(GRegex **cache, const char *pattern, const char *text)
{
    g_autoptr(GMatchInfo) match = NULL;
    return g_regex_match(text_regex(cache, pattern), text, 0, &match) ? g_match_info_fetch(match, 1)
                                                                      : NULL;
}

bool csv_note_sample_rate(const char *text, double *sample_rate_hz)
{
    static GRegex *regex;
    g_autofree char *rate =
        find(&regex, "^[ \"]*(?:META|[;#]) *samplerate: *([0-9.]+ ?[kMG]?)", text);
    if (rate && *sample_rate_hz <= 0) {
        quantity_parse(g_strchomp(rate), UNIT_NONE, sample_rate_hz, NULL);
    }
    return rate != NULL;
}

/* A spreadsheet may have saved sigrok's comments as cells. */
static void note_comment(struct table *table, const char *text)
{
    static GRegex *regex;
    g_autofree char *names =
        find(&regex, "^[ \"]*[;#] *Channels \\(\\d+/\\d+\\): *(.*[^,;\t \"])", text);
    table->states_rate |= csv_note_sample_rate(text, &table->clock.sample_rate_hz);
    if (names && !table->listed_names) {
        table->listed_names = g_regex_split_simple(" *\"?[,;\t]\"? *", names, G_REGEX_RAW, 0);
    }
}

static bool is_row(const char *text)
{
    text += strspn(text, " \t\"");
    return text[strspn(text, ",;\t \"")] && *text != ';' && *text != '#' &&
           !g_str_has_prefix(text, "META ") && !g_str_has_prefix(text, "FRAME-");
}

static void take_field(void *text, size_t length, void *context)
{
    struct table *table = context;
    if (table->field_count == table->fields->len) {
        g_ptr_array_add(table->fields, g_string_new(NULL));
    }
    GString *field = table->fields->pdata[table->field_count++];
    g_string_append_len(g_string_truncate(field, 0), text, (gssize)length);
}

/* Empty fields at the end, as a spreadsheet leaves them, do not count. The time moves to the
 * front, if it is elsewhere. */
static void split(struct table *table)
{
    const GString *text = table->lines->text;
    table->field_count = 0;
    csv_parse(&table->parser, text->str, text->len, take_field, NULL, table);
    csv_fini(&table->parser, take_field, NULL, table);
    while (table->field_count > 0 && !*field_at(table, table->field_count - 1)) {
        table->field_count--;
    }
    if (table->time_column > 0 && table->time_column < table->field_count) {
        g_ptr_array_insert(table->fields, 0,
                           g_ptr_array_steal_index(table->fields, table->time_column));
    }
}

static bool split_with_best_delimiter(struct table *table)
{
    unsigned char best = ',';
    unsigned most = 0;
    for (const char *delimiter = ",;\t"; *delimiter; delimiter++) {
        csv_set_delim(&table->parser, (unsigned char)*delimiter);
        split(table);
        best = table->field_count > most ? (unsigned char)*delimiter : best;
        most = MAX(most, table->field_count);
    }
    csv_set_delim(&table->parser, best);
    split(table);
    return most > 1;
}

/* A line of one field is a title, unless sigrok has listed just one channel. */
static bool find_first_row(struct table *table)
{
    while (lines_next(table->lines)) {
        if (!is_row(table->lines->text->str)) {
            note_comment(table, table->lines->text->str);
        } else if (split_with_best_delimiter(table) ||
                   (listed_count(table) == 1 && table->field_count == 1)) {
            return true;
        }
    }
    return lines_fail(table->lines, "expected a VCD file, or CSV with a column for each channel");
}

static void find_time_column(struct table *table)
{
    for (unsigned column = 0; column < table->field_count; column++) {
        if (csv_clock_is_time(field_at(table, column))) {
            table->time_column = column;
            split(table);
            return;
        }
    }
}

static bool read_first_row(struct table *table)
{
    find_time_column(table);
    table->clock.has_decimal_comma = csv_get_delim(&table->parser) != ',';
    return csv_headings_read(table);
}

static void read_word(struct table *table, const char *field)
{
    const char *prefix = table->word_base == 2 ? "0b" : "0x";
    const size_t skipped = table->word_base != 10 && g_str_has_prefix(field, prefix) ? 2 : 0;
    guint64 word = 0;
    if (!g_ascii_string_to_unsigned(field + skipped, table->word_base, 0, G_MAXUINT32, &word,
                                    NULL)) {
        lines_refuse(table->lines, field, "is not a number that holds the channels' levels");
    }
    for (unsigned bit = 0; bit < WORD_BITS; bit++) {
        recorder_set_value(table->recorder, bit, word >> bit & 1 ? "1" : "0");
    }
}

/* A column that is not one of the panel's wires may hold anything, such as volts. */
static void read_levels(struct table *table)
{
    const unsigned first = table->clock.has_column;
    for (unsigned column = first; column < table->column_count; column++) {
        const char *field = field_at(table, column);
        if (recorder_uses(table->recorder, column - first) &&
            (!recorder_set_value(table->recorder, column - first, field) || field[1])) {
            lines_refuse(table->lines, field, "is not a level: 0, 1 or X");
        }
    }
}

static void read_row(struct table *table)
{
    long double time_ns;
    split(table);
    if (table->field_count != table->column_count) {
        lines_fail(table->lines, "this row has %u fields, and the first has %u", table->field_count,
                   table->column_count);
    } else if (csv_clock_read(&table->clock, field_at(table, 0), &time_ns, table->lines) &&
               recorder_set_time(table->recorder, time_ns)) {
        if (table->word_base) {
            read_word(table, field_at(table, 1));
        } else {
            read_levels(table);
        }
    }
}

static void free_field(void *field)
{
    g_string_free(field, true);
}

void csv_read(struct lines *lines, struct recorder *recorder, double sample_rate_hz)
{
    g_autoptr(GPtrArray) fields = g_ptr_array_new_with_free_func(free_field);
    struct table table = {.lines = lines,
                          .recorder = recorder,
                          .clock = {.sample_rate_hz = sample_rate_hz},
                          .fields = fields};
    csv_init(&table.parser, 0);
    if (find_first_row(&table) && read_first_row(&table)) {
        while (lines_next(lines)) {
            if (is_row(lines->text->str)) {
                read_row(&table);
            }
        }
    }
    csv_free(&table.parser);
    g_strfreev(table.listed_names);
}
