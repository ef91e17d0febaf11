#include <math.h>

#include "input/text.h"
#include "scenario/tables.h"

#define GAMMA_HEADER                                                                               \
    "level,red_positive,red_negative,green_positive,green_negative,blue_positive,blue_negative"

/* A heading, then rows that each hold a label and `columns` numbers from 0 to `most`. */
struct shape {
    unsigned rows, columns;
    unsigned label_step;
    double most;
};

static unsigned row_label(const struct shape *shape, unsigned row)
{
    return MIN(row * shape->label_step, 255);
}

static bool read_cell(char *text, double *value)
{
    char *end;
    *value = g_ascii_strtod(g_strstrip(text), &end);
    return end != text && *end == '\0';
}

static bool read_row(const char *line, const struct shape *shape, unsigned row, double *values)
{
    g_auto(GStrv) cells = g_strsplit_set(line, ",;\t", -1);
    double label;
    if (row >= shape->rows || g_strv_length(cells) != shape->columns + 1 ||
        !read_cell(cells[0], &label) || label != row_label(shape, row)) {
        return false;
    }
    for (unsigned column = 0; column < shape->columns; column++) {
        double *value = &values[row * shape->columns + column];
        if (!read_cell(cells[column + 1], value) || !(*value >= 0 && *value <= shape->most)) {
            return false;
        }
    }
    return true;
}

static bool read_table(const char *path, const struct shape *shape, double *values, GError **error)
{
    g_autoptr(GBytes) bytes = input_read(path, error);
    g_autofree char *text =
        bytes ? text_decode(path, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), error)
              : NULL;
    if (!text) {
        return false;
    }
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    unsigned row = 0;
    for (unsigned index = 0; lines[index]; index++) {
        const char *line = g_strstrip(lines[index]);
        if (*line == '\0' || (row == 0 && !g_ascii_isdigit(*line))) {
            continue;
        }
        if (!read_row(line, shape, row, values)) {
            return fail(error, STATUS_BAD_INPUT,
                        "%s:%u: expected row %u of %u: level %u, then %u numbers from 0 to %g",
                        path, index + 1, row + 1, shape->rows, row_label(shape, row),
                        shape->columns, shape->most);
        }
        row++;
    }
    return row == shape->rows ||
           fail(error, STATUS_BAD_INPUT, "%s has %u rows, and needs %u", path, row, shape->rows);
}

bool gamma_tables_read(const char *path, struct tcon_config *config, GError **error)
{
    const struct shape shape = {256, 6, 1, ldexp(1, config->bits) - 1};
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

static const struct shape overdrive_shape = {TCON_OVERDRIVE_POINTS, TCON_OVERDRIVE_POINTS, 16, 255};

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
    GString *out = g_string_new("from");
    for (unsigned to = 0; to < TCON_OVERDRIVE_POINTS; to++) {
        g_string_append_printf(out, ",to_%u", row_label(&overdrive_shape, to));
    }
    for (unsigned from = 0; from < TCON_OVERDRIVE_POINTS; from++) {
        g_string_append_printf(out, "\n%u", row_label(&overdrive_shape, from));
        for (unsigned to = 0; to < TCON_OVERDRIVE_POINTS; to++) {
            g_string_append_printf(out, ",%u", config->overdrive_levels[from][to]);
        }
    }
    return g_string_free(g_string_append_c(out, '\n'), false);
}
