#include "input/sheet.h"

#include <csv.h>
#include <math.h>
#include <string.h>

#include "input/text.h"

struct row {
    unsigned line;
    unsigned first_cell, cell_count; /* in the sheet's cells */
    unsigned numbers;
};

struct sheet {
    char *path;
    GStringChunk *texts;
    GPtrArray *cells;
    GArray *headings, *rows; /* of struct row */
    GArray *columns;         /* of unsigned: where those with data are in the file */
    bool has_decimal_comma;  /* for certain, so 1,500 is one and a half */
};

struct splitter {
    struct sheet *sheet;
    struct row row;
    unsigned line;
    bool too_large;
};

static bool parse_number(const char *cell, double *value)
{
    char text[64];
    char *end = NULL;
    if (!*cell || g_strlcpy(text, cell, sizeof text) >= sizeof text) {
        return false;
    }
    *value = g_ascii_strtod(g_strdelimit(text, ",", '.'), &end);
    return !*end && isfinite(*value);
}

static bool is_number(const char *cell)
{
    double value;
    return parse_number(cell, &value);
}

static bool may_be_thousands(const char *cell)
{
    static GRegex *grouped;
    return g_regex_match(text_regex(&grouped, "^[-+]?[1-9]\\d{0,2},\\d{3}$"), cell, 0, NULL);
}

static const struct row *row_at(const GArray *rows, unsigned index)
{
    return &g_array_index(rows, struct row, index);
}

static const char *cell_at(const struct sheet *sheet, const struct row *row, unsigned place)
{
    return place < row->cell_count ? sheet->cells->pdata[row->first_cell + place] : "";
}

static void take_cell(void *text, size_t length, void *context)
{
    struct splitter *splitter = context;
    struct sheet *sheet = splitter->sheet;
    char *cell =
        g_strstrip(g_string_chunk_insert_len(sheet->texts, length ? text : "", (gssize)length));
    if (splitter->row.cell_count == SHEET_MAX_COLUMNS) {
        splitter->too_large |= *cell != '\0';
        return;
    }
    g_ptr_array_add(sheet->cells, cell);
    splitter->row.cell_count++;
    splitter->row.numbers += is_number(cell);
}

static void take_row(int terminator G_GNUC_UNUSED, void *context)
{
    struct splitter *splitter = context;
    struct sheet *sheet = splitter->sheet;
    struct row *row = &splitter->row;
    while (row->cell_count > 0 && !*cell_at(sheet, row, row->cell_count - 1)) {
        row->cell_count--;
    }
    g_ptr_array_set_size(sheet->cells, (gint)(row->first_cell + row->cell_count));
    row->line = splitter->line;
    row->numbers = *cell_at(sheet, row, 0) == '#' ? 0 : row->numbers;
    if (row->cell_count > 0) {
        g_array_append_val(sheet->rows, *row);
    }
    splitter->too_large |= sheet->rows->len > SHEET_MAX_ROWS;
    *row = (struct row){.first_cell = sheet->cells->len};
}

/* Puts every row in `rows`. False: there are too many rows or columns. */
static bool split(struct sheet *sheet, const char *text, char delimiter)
{
    struct splitter splitter = {.sheet = sheet};
    struct csv_parser parser;
    g_string_chunk_clear(sheet->texts);
    g_ptr_array_set_size(sheet->cells, 0);
    g_array_set_size(sheet->rows, 0);
    csv_init(&parser, 0);
    csv_set_delim(&parser, (unsigned char)delimiter);
    for (size_t length; *text && !splitter.too_large; text += length) {
        length = strcspn(text, "\n");
        length += text[length] == '\n';
        splitter.line++;
        csv_parse(&parser, text, length, take_cell, take_row, &splitter);
    }
    csv_fini(&parser, take_cell, take_row, &splitter);
    csv_free(&parser);
    return !splitter.too_large;
}

static unsigned count_full_rows(const struct sheet *sheet, unsigned least_numbers)
{
    unsigned count = 0;
    for (unsigned index = 0; index < sheet->rows->len; index++) {
        count += row_at(sheet->rows, index)->numbers >= least_numbers;
    }
    return count;
}

static unsigned count_rows_of_just(const struct sheet *sheet, unsigned numbers)
{
    unsigned count = 0;
    for (unsigned index = 0; index < sheet->rows->len; index++) {
        const struct row *row = row_at(sheet->rows, index);
        count += row->numbers == numbers && row->cell_count == numbers;
    }
    return count;
}

/* The best delimiter gives the most rows of numbers. The comma loses a tie, since it may also be
 * the decimal mark. A file that was pieced together may mix the delimiters; there, only rows with
 * nothing extra count, so that decimal commas are not taken for delimiters. */
static bool split_at_best(struct sheet *sheet, const char *text, unsigned least_numbers)
{
    char best = ',';
    unsigned most = 0;
    for (const char *delimiter = ";\t,"; *delimiter; delimiter++) {
        split(sheet, text, *delimiter);
        if (count_full_rows(sheet, least_numbers) > most) {
            most = count_full_rows(sheet, least_numbers);
            best = *delimiter;
        }
    }
    g_autofree char *mixed = g_strdelimit(g_strdup(text), ";\t", ',');
    if (split(sheet, mixed, ',') && count_rows_of_just(sheet, least_numbers) > most) {
        return true;
    }
    sheet->has_decimal_comma = best == ';';
    return split(sheet, text, best);
}

/* A row with a bad cell is data all the same, if it has a number where the first full row's
 * numbers start. It must be refused later, not taken for a heading. */
static unsigned find_first_data(const struct sheet *sheet, unsigned least_numbers)
{
    unsigned first = 0;
    unsigned place = 0;
    while (row_at(sheet->rows, first)->numbers < least_numbers) {
        first++;
    }
    while (!is_number(cell_at(sheet, row_at(sheet->rows, first), place))) {
        place++;
    }
    while (first > 0 && row_at(sheet->rows, first - 1)->numbers > 0 &&
           is_number(cell_at(sheet, row_at(sheet->rows, first - 1), place))) {
        first--;
    }
    return first;
}

static void part_headings_from_data(struct sheet *sheet, unsigned first_data)
{
    unsigned kept = 0;
    g_array_append_vals(sheet->headings, sheet->rows->data, first_data);
    for (unsigned index = first_data; index < sheet->rows->len; index++) {
        if (row_at(sheet->rows, index)->numbers > 0) {
            g_array_index(sheet->rows, struct row, kept++) = *row_at(sheet->rows, index);
        }
    }
    g_array_set_size(sheet->rows, kept);
}

static void survey_data(struct sheet *sheet)
{
    bool filled[SHEET_MAX_COLUMNS] = {false};
    for (unsigned index = 0; index < sheet->rows->len; index++) {
        const struct row *row = row_at(sheet->rows, index);
        for (unsigned place = 0; place < row->cell_count; place++) {
            const char *cell = cell_at(sheet, row, place);
            filled[place] |= *cell != '\0';
            sheet->has_decimal_comma |=
                strchr(cell, ',') && is_number(cell) && !may_be_thousands(cell);
        }
    }
    for (unsigned place = 0; place < SHEET_MAX_COLUMNS; place++) {
        if (filled[place]) {
            g_array_append_val(sheet->columns, place);
        }
    }
}

static bool fill(struct sheet *sheet, const char *text, unsigned least_numbers, GError **error)
{
    if (!split_at_best(sheet, text, least_numbers)) {
        return fail(error, STATUS_BAD_INPUT, "%s: is too large; the limit is %u rows of %u cells",
                    sheet->path, SHEET_MAX_ROWS, SHEET_MAX_COLUMNS);
    }
    if (count_full_rows(sheet, least_numbers) == 0) {
        return fail(error, STATUS_BAD_INPUT,
                    "%s: has no row of %u numbers, parted by commas, semicolons or tabs",
                    sheet->path, least_numbers);
    }
    part_headings_from_data(sheet, find_first_data(sheet, least_numbers));
    survey_data(sheet);
    return true;
}

struct sheet *sheet_read(const char *path, unsigned least_numbers, GError **error)
{
    g_autoptr(GBytes) bytes = input_read(path, error);
    g_autofree char *text =
        bytes ? text_decode(path, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), error)
              : NULL;
    if (!text) {
        return NULL;
    }
    struct sheet *sheet = g_new(struct sheet, 1);
    *sheet = (struct sheet){.path = g_strdup(path),
                            .texts = g_string_chunk_new(4096),
                            .cells = g_ptr_array_new(),
                            .headings = g_array_new(false, false, sizeof(struct row)),
                            .rows = g_array_new(false, false, sizeof(struct row)),
                            .columns = g_array_new(false, false, sizeof(unsigned))};
    if (!fill(sheet, text, MAX(least_numbers, 1), error)) {
        sheet_free(sheet);
        return NULL;
    }
    return sheet;
}

void sheet_free(struct sheet *sheet)
{
    if (sheet) {
        g_array_unref(sheet->columns);
        g_array_unref(sheet->rows);
        g_array_unref(sheet->headings);
        g_ptr_array_unref(sheet->cells);
        g_string_chunk_free(sheet->texts);
        g_free(sheet->path);
        g_free(sheet);
    }
}

unsigned sheet_rows(const struct sheet *sheet)
{
    return sheet->rows->len;
}

unsigned sheet_columns(const struct sheet *sheet)
{
    return sheet->columns->len;
}

unsigned sheet_line(const struct sheet *sheet, unsigned row)
{
    return row_at(sheet->rows, row)->line;
}

static unsigned place_of(const struct sheet *sheet, unsigned column)
{
    return column < sheet->columns->len ? g_array_index(sheet->columns, unsigned, column)
                                        : SHEET_MAX_COLUMNS;
}

const char *sheet_cell(const struct sheet *sheet, unsigned row, unsigned column)
{
    return cell_at(sheet, row_at(sheet->rows, row), place_of(sheet, column));
}

const char *sheet_heading(const struct sheet *sheet, unsigned column)
{
    const unsigned count = sheet->headings->len;
    return count ? cell_at(sheet, row_at(sheet->headings, count - 1), place_of(sheet, column)) : "";
}

static char *fold(const char *heading)
{
    GString *folded = g_string_new(NULL);
    for (const char *at = heading; *at && *at != '(' && *at != '['; at = g_utf8_next_char(at)) {
        if (g_unichar_isalnum(g_utf8_get_char(at))) {
            g_string_append_unichar(folded, g_unichar_tolower(g_utf8_get_char(at)));
        }
    }
    return g_string_free(folded, false);
}

unsigned sheet_find_column(const struct sheet *sheet, const char *name, unsigned *column)
{
    g_autofree char *wanted = fold(name);
    unsigned count = 0;
    for (unsigned above = sheet->headings->len; count == 0 && above-- > 0;) {
        for (unsigned index = sheet->columns->len; index-- > 0;) {
            g_autofree char *heading =
                fold(cell_at(sheet, row_at(sheet->headings, above), place_of(sheet, index)));
            if (g_str_equal(heading, wanted)) {
                *column = index;
                count++;
            }
        }
    }
    return count;
}

bool sheet_number(const struct sheet *sheet, unsigned row, unsigned column, double least,
                  double most, double *value, GError **error)
{
    const char *cell = sheet_cell(sheet, row, column);
    const bool fits = parse_number(cell, value) && *value >= least && *value <= most;
    const bool reads_two_ways = fits && !sheet->has_decimal_comma && strchr(cell, ',') &&
                                *value * 1000 >= least && *value * 1000 <= most;
    if (fits && !reads_two_ways) {
        return true;
    }
    g_autofree char *excerpt = text_excerpt(cell);
    g_autofree char *complaint =
        fits ? g_strdup("is ambiguous; write a decimal point, and no mark for thousands")
             : g_strdup_printf("is not a number from %g to %g", least, most);
    return fail(error, STATUS_BAD_INPUT, "%s:%u: column %u: \"%s\" %s", sheet->path,
                sheet_line(sheet, row), place_of(sheet, column) + 1, excerpt, complaint);
}
