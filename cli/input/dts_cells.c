/* Cells: numbers, #define names, and sums and products of them in brackets. */
#include <string.h>

#include "input/dts.h"

/* Bounds both the depth of brackets and the expansion of macros that name each other. */
#define MAX_OPERANDS 200

struct cursor {
    const struct dts *tree;
    const char *at;
    int *operands_left;
};

static bool read_sum(struct cursor *cursor, gint64 *value);

static char peek(struct cursor *cursor)
{
    cursor->at += strspn(cursor->at, " \t\n\\");
    bool comment = cursor->at[0] == '/' && (cursor->at[1] == '*' || cursor->at[1] == '/');
    return (char)(comment ? '\0' : *cursor->at);
}

static bool take(struct cursor *cursor, char mark)
{
    bool present = peek(cursor) == mark;
    cursor->at += present;
    return present;
}

static bool read_macro(struct cursor *cursor, gint64 *value)
{
    size_t length = strspn(cursor->at, G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS "_");
    g_autofree char *name = g_strndup(cursor->at, length);
    struct cursor body = *cursor;
    body.at = g_hash_table_lookup(cursor->tree->macros, name);
    cursor->at += length;
    return length > 0 && body.at && read_sum(&body, value) && peek(&body) == '\0';
}

static bool read_operand(struct cursor *cursor, gint64 *value)
{
    if (--*cursor->operands_left < 0) {
        return false;
    }
    if (take(cursor, '(')) {
        return read_sum(cursor, value) && take(cursor, ')');
    }
    if (!g_ascii_isdigit(*cursor->at)) {
        return read_macro(cursor, value);
    }
    char *end = NULL;
    *value = g_ascii_strtoll(cursor->at, &end, 0);
    cursor->at = end + strspn(end, "uUlL");
    return *value <= G_MAXUINT32 && !g_ascii_isalnum(*cursor->at);
}

static bool read_product(struct cursor *cursor, gint64 *value)
{
    bool valid = read_operand(cursor, value);
    while (valid && (peek(cursor) == '*' || peek(cursor) == '/')) {
        bool multiply = *cursor->at++ == '*';
        gint64 operand = 0;
        valid = read_operand(cursor, &operand);
        if (multiply) {
            valid = valid && !__builtin_mul_overflow(*value, operand, value);
        } else {
            valid = valid && operand > 0;
            *value /= valid ? operand : 1;
        }
    }
    return valid;
}

static bool read_sum(struct cursor *cursor, gint64 *value)
{
    bool valid = read_product(cursor, value);
    while (valid && (peek(cursor) == '+' || peek(cursor) == '-')) {
        bool add = *cursor->at++ == '+';
        gint64 operand = 0;
        valid = read_product(cursor, &operand) &&
                !(add ? __builtin_add_overflow(*value, operand, value)
                      : __builtin_sub_overflow(*value, operand, value));
    }
    return valid;
}

size_t dts_cells(const struct dts *tree, const char *value, uint32_t *cells, size_t capacity)
{
    int operands_left = MAX_OPERANDS;
    struct cursor cursor = {tree, value, &operands_left};
    size_t count = 0;
    do {
        if (!take(&cursor, '<')) {
            return 0;
        }
        while (!take(&cursor, '>')) {
            gint64 cell = 0;
            if (count == capacity || !read_operand(&cursor, &cell) || cell < 0 ||
                cell > G_MAXUINT32) {
                return 0;
            }
            cells[count++] = (uint32_t)cell;
        }
    } while (take(&cursor, ','));
    return peek(&cursor) == '\0' ? count : 0;
}
