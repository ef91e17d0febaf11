#include "replay/csv_headings.h"

#include "input/text.h"

static void add_channel(struct table *table, const char *name)
{
    const struct channel channel = {
        .name = name, .signal = table->recorder->channels.signal_count, .width = 1};
    recorder_add_channel(table->recorder, &channel);
}

static void add_numbered_channel(struct table *table, const char *stem)
{
    g_autofree char *name = g_strdup_printf("%s%u", stem, table->recorder->channels.signal_count);
    add_channel(table, name);
}

static unsigned word_base(const char *heading)
{
    static GRegex *regex;
    if (!g_regex_match(text_regex(&regex, "^Data ?\\[(Hex|Bin|Dec)"), heading, 0, NULL)) {
        return 0;
    }
    const char radix = g_ascii_tolower(strchr(heading, '[')[1]);
    return radix == 'h' ? 16 : radix == 'b' ? 2 : 10;
}

static bool is_heading(const char *field, const char *name)
{
    return g_ascii_strcasecmp(field, name) == 0;
}

static unsigned count_fields(const struct table *table, const char *text)
{
    unsigned count = 0;
    for (unsigned column = 0; column < table->field_count; column++) {
        count += is_heading(field_at(table, column), text);
    }
    return count;
}

static bool has_listed_headings(const struct table *table)
{
    for (unsigned index = 0; index < listed_count(table); index++) {
        if (count_fields(table, table->listed_names[index]) != 1) {
            return false;
        }
    }
    return listed_count(table) > 0;
}

/* sigrok puts its trigger last. If it is elsewhere, columns were moved, and their order says
 * nothing of their names. */
static bool has_logic_after_trigger(const struct table *table)
{
    bool after = false;
    for (unsigned column = 0; column < table->field_count; column++) {
        if (after && is_heading(field_at(table, column), "logic")) {
            return true;
        }
        after = after || is_heading(field_at(table, column), "Trigger");
    }
    return false;
}

/* sigrok may head a channel by its unit, `logic`, and does not list its trigger. Its list names the
 * channels only if it is as long as they are many. */
static void name_columns(struct table *table, bool has_headings)
{
    const unsigned first = table->clock.has_column;
    const bool ignores_list =
        has_headings && (has_listed_headings(table) || has_logic_after_trigger(table));
    const unsigned listed = ignores_list ? 0 : listed_count(table);
    const unsigned others = table->column_count - first - listed;
    const bool names_all = listed > 0 && (others == 0 || (others == 1 && !has_headings));
    const bool names_logic = listed > 0 && count_fields(table, "logic") == listed;
    const bool names_rest = listed > 0 && others == 1 && count_fields(table, "Trigger") == 1;
    unsigned used = 0;
    for (unsigned column = first; column < table->column_count; column++) {
        const char *heading = has_headings ? field_at(table, column) : "logic";
        const bool is_logic = is_heading(heading, "logic");
        const bool takes_name = names_all || (names_logic && is_logic) ||
                                (names_rest && !is_heading(heading, "Trigger"));
        if (takes_name) {
            add_channel(table, used < listed ? table->listed_names[used++] : "Trigger");
        } else if (is_logic) {
            add_numbered_channel(table, "D");
        } else {
            add_channel(table, heading);
        }
    }
}

static void name_channels(struct table *table, bool has_headings)
{
    const bool has_one_column = table->clock.has_column && table->column_count == 2;
    table->word_base = has_one_column ? word_base(field_at(table, 1)) : 0;
    for (unsigned bit = 0; table->word_base && bit < WORD_BITS; bit++) {
        add_numbered_channel(table, "Channel ");
    }
    if (!table->word_base) {
        name_columns(table, has_headings);
    }
}

static bool is_level(const char *field)
{
    return g_str_equal(field, "0") || g_str_equal(field, "1");
}

static bool is_number(const char *field)
{
    return *field && !field[strspn(field, G_CSET_DIGITS "+-.,eE")];
}

/* Whether the row holds sigrok's list and no other number. A row of the names 0 and 1 could also be
 * a sample, so it must be in the list's order. */
static bool repeats_list(const struct table *table)
{
    bool in_order = true;
    bool only_levels = true;
    if (!has_listed_headings(table)) {
        return false;
    }
    for (unsigned column = 0; column < table->field_count; column++) {
        const char *field = field_at(table, column);
        if (is_number(field) && !g_strv_contains((const char *const *)table->listed_names, field)) {
            return false;
        }
        only_levels = only_levels && is_level(field);
        in_order = in_order && column < listed_count(table) &&
                   g_str_equal(field, table->listed_names[column]);
    }
    return in_order || !only_levels;
}

/* Many of sigrok's drivers call their channels 0, 1, 2 and so on. Without its list, such headings
 * show by rising through numbers that are no levels. */
static bool has_numbers_for_headings(const struct table *table)
{
    if (listed_count(table) > 0) {
        return repeats_list(table);
    }
    guint64 number = 0;
    unsigned above_one = 0;
    for (unsigned column = 0; column < table->field_count; column++) {
        if (!g_ascii_string_to_unsigned(field_at(table, column), 10, column ? number + 1 : 0,
                                        G_MAXUINT16, &number, NULL)) {
            return column + 1 == table->field_count && above_one > 0 &&
                   g_str_equal(field_at(table, column), "Trigger");
        }
        above_one += number > 1;
    }
    return above_one > 1 || number == 2;
}

/* Without headings, one column more than sigrok lists is the time, which is first, or the trigger,
 * which is last. A time has passed 1 by the third row. */
static bool starts_with_time(const struct table *table)
{
    static GRegex *level;
    const unsigned listed = listed_count(table);
    if (listed == 0 || listed + 1 != table->column_count) {
        return listed > 0 && listed + 2 == table->column_count;
    }
    g_autofree char *third = lines_peek(table->lines, 2);
    return !is_level(field_at(table, 0)) || !third || !table->states_rate ||
           !g_regex_match(text_regex(&level, "^[ \"]*[01][ \"]*[,;\t]"), third, 0, NULL);
}

bool csv_headings_read(struct table *table)
{
    const char *first = field_at(table, 0);
    const bool has_headings = !is_number(first) || has_numbers_for_headings(table);
    table->column_count = table->field_count;
    table->lines->repeats = !has_headings;
    if (!has_headings && starts_with_time(table)) {
        first = "Time";
    } else if (!has_headings && !is_level(first)) {
        return lines_fail(table->lines, "expected headings, such as Time [s],Channel 0,Channel 1");
    }
    if (!csv_clock_start(&table->clock, first, table->lines)) {
        return false;
    }
    name_channels(table, has_headings);
    return recorder_connect(table->recorder);
}
