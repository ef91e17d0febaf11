#include <math.h>

#include "input/sheet.h"
#include "scenario/tables.h"

#define GAMMA_HEADER                                                                               \
    "level,red_positive,red_negative,green_positive,green_negative,blue_positive,blue_negative"
#define OVERDRIVE_HEADER                                                                           \
    "from,to_0,to_16,to_32,to_48,to_64,to_80,to_96,to_112,to_128,to_144,to_160,to_176,to_192,"     \
    "to_208,to_224,to_240,to_255"
#define MOST_COLUMNS (1 + TCON_OVERDRIVE_POINTS)
#define TOP_LEVEL 255U

/* Rows that each hold a level as their label, and `columns` numbers from 0 to `most`. */
struct shape {
    unsigned rows, columns;
    unsigned label_step;
    double most;
    const char *header; /* the label's name, then the columns' */
};

static unsigned row_label(const struct shape *shape, unsigned row)
{
    return MIN(row * shape->label_step, TOP_LEVEL);
}

/* The overdrive table's columns may be headed by bare levels: 16 for to_16. */
static unsigned find_column(const struct sheet *sheet, const char *name, unsigned *column)
{
    unsigned last;
    const bool is_bare = g_str_has_prefix(name, "to_") &&
                         !sheet_find_column(sheet, "to_255", &last) &&
                         sheet_find_column(sheet, "255", &last);
    return sheet_find_column(sheet, is_bare ? name + strlen("to_") : name, column);
}

static unsigned first_unused(const unsigned *columns, unsigned count)
{
    uint64_t used = 0;
    for (unsigned index = 0; index < count; index++) {
        used |= columns[index] < 64 ? UINT64_C(1) << columns[index] : 0;
    }
    return (unsigned)__builtin_ctzll(~used);
}

/* Columns go by their names. Under other headings, or none, they must be in the usual order. */
static bool find_columns(const char *path, const struct sheet *sheet, const struct shape *shape,
                         unsigned *columns, GError **error)
{
    g_auto(GStrv) names = g_strsplit(shape->header, ",", -1);
    const char *missing = NULL;
    const bool has_no_others = sheet_columns(sheet) == shape->columns + 1;
    bool in_order = has_no_others;
    for (unsigned index = 0; names[index]; index++) {
        columns[index] = index;
        const unsigned count = find_column(sheet, names[index], &columns[index]);
        if (count > 1) {
            return fail(error, STATUS_BAD_INPUT, "%s: %u columns are headed %s", path, count,
                        names[index]);
        }
        in_order = in_order && columns[index] == index;
        missing = count == 0 ? names[index] : missing;
    }
    if (missing == names[0] && has_no_others) { /* the one column left holds the labels */
        columns[0] = first_unused(columns + 1, shape->columns);
        return true;
    }
    return !missing || in_order ||
           fail(error, STATUS_BAD_INPUT,
                "%s: no column of numbers is headed %s; expected these headings in any order, or "
                "just these %u columns in this order: %s",
                path, missing, shape->columns + 1, shape->header);
}

/* `lines` holds the line of each row of the table that has been read, and else 0. */
static bool place_row(const char *path, unsigned line, double label, const struct shape *shape,
                      unsigned *lines, unsigned *row, GError **error)
{
    *row = (unsigned)ceil(label / shape->label_step);
    if (label != row_label(shape, *row)) {
        return fail(error, STATUS_BAD_INPUT, "%s:%u: level %g has no row; they are 0, %u, ... %u",
                    path, line, label, shape->label_step, TOP_LEVEL);
    }
    if (lines[*row]) {
        return fail(error, STATUS_BAD_INPUT, "%s:%u: level %g is on line %u already", path, line,
                    label, lines[*row]);
    }
    lines[*row] = line;
    return true;
}

static void name_level(GError **error, unsigned level)
{
    if (error) {
        g_autoptr(GError) cause = g_steal_pointer(error);
        fail(error, STATUS_BAD_INPUT, "%s, in the row of level %u", cause->message, level);
    }
}

static bool read_rows(const char *path, const struct sheet *sheet, const struct shape *shape,
                      const unsigned *columns, double *values, GError **error)
{
    unsigned lines[TOP_LEVEL + 1] = {0};
    for (unsigned index = 0; index < sheet_rows(sheet); index++) {
        double label;
        unsigned row;
        if (!sheet_number(sheet, index, columns[0], 0, TOP_LEVEL, &label, error) ||
            !place_row(path, sheet_line(sheet, index), label, shape, lines, &row, error)) {
            return false;
        }
        for (unsigned column = 0; column < shape->columns; column++) {
            if (!sheet_number(sheet, index, columns[column + 1], 0, shape->most,
                              &values[row * shape->columns + column], error)) {
                name_level(error, row_label(shape, row));
                return false;
            }
        }
    }
    for (unsigned row = 0; row < shape->rows; row++) {
        if (!lines[row]) {
            return fail(error, STATUS_BAD_INPUT,
                        "%s has %u rows, and needs %u: level %u is missing", path,
                        sheet_rows(sheet), shape->rows, row_label(shape, row));
        }
    }
    return true;
}

static bool read_table(const char *path, const struct shape *shape, double *values, GError **error)
{
    unsigned columns[MOST_COLUMNS] = {0};
    struct sheet *sheet = sheet_read(path, shape->columns + 1, error);
    const bool complete = sheet && find_columns(path, sheet, shape, columns, error) &&
                          read_rows(path, sheet, shape, columns, values, error);
    sheet_free(sheet);
    return complete;
}

bool gamma_tables_read(const char *path, struct tcon_config *config, GError **error)
{
    const struct shape shape = {256, 6, 1, ldexp(1, config->bits) - 1, GAMMA_HEADER};
    double codes[256 * 6] = {0};
    if (!read_table(path, &shape, codes, error)) {
        return false;
    }
    for (unsigned cell = 0; cell < G_N_ELEMENTS(codes); cell++) {
        config->gamma[cell % 6 / 2][cell % 2][cell / 6] = (uint16_t)lround(codes[cell] * 256);
    }
    return true;
}

char *gamma_tables_format(const struct tcon_config *config)
{
    GString *out = g_string_new(GAMMA_HEADER "\n");
    for (unsigned level = 0; level < 256; level++) {
        g_string_append_printf(out, "%u", level);
        for (unsigned table = 0; table < 6; table++) {
            const uint16_t *codes = config->gamma[table / 2][table % 2];
            g_string_append_printf(out, ",%.3f", codes[level] / 256.0);
        }
        g_string_append_c(out, '\n');
    }
    return g_string_free(out, false);
}

static const struct shape overdrive_shape = {TCON_OVERDRIVE_POINTS, TCON_OVERDRIVE_POINTS, 16,
                                             TOP_LEVEL, OVERDRIVE_HEADER};

bool overdrive_table_read(const char *path, struct tcon_config *config, GError **error)
{
    double levels[TCON_OVERDRIVE_POINTS * TCON_OVERDRIVE_POINTS] = {0};
    if (!read_table(path, &overdrive_shape, levels, error)) {
        return false;
    }
    for (unsigned cell = 0; cell < G_N_ELEMENTS(levels); cell++) {
        config->overdrive_levels[cell / TCON_OVERDRIVE_POINTS][cell % TCON_OVERDRIVE_POINTS] =
            (uint8_t)lround(levels[cell]);
    }
    return true;
}

char *overdrive_table_format(const struct tcon_config *config)
{
    GString *out = g_string_new(OVERDRIVE_HEADER);
    for (unsigned from = 0; from < TCON_OVERDRIVE_POINTS; from++) {
        g_string_append_printf(out, "\n%u", row_label(&overdrive_shape, from));
        for (unsigned to = 0; to < TCON_OVERDRIVE_POINTS; to++) {
            g_string_append_printf(out, ",%u", config->overdrive_levels[from][to]);
        }
    }
    return g_string_free(g_string_append_c(out, '\n'), false);
}
