#include "input/c_expression.h"

#include <string.h>

#define MAX_DEPTH 100U
#define RANK_OF_SUMS 9

/* `code` is one character for each operator. A higher rank binds tighter. */
static const struct binary {
    const char *text;
    char code;
    int rank;
} binaries[] = {
    {"||", 'o', 1}, {"&&", 'a', 2}, {"==", '=', 6}, {"!=", '!', 6}, {"<=", 'l', 7}, {">=", 'g', 7},
    {"<<", 'L', 8}, {">>", 'R', 8}, {"|", '|', 3},  {"^", '^', 4},  {"&", '&', 5},  {"<", '<', 7},
    {">", '>', 7},  {"+", '+', 9},  {"-", '-', 9},  {"*", '*', 10}, {"/", '/', 10}, {"%", '%', 10},
};

struct cursor {
    const char *at;
    unsigned depth;
    bool unused; /* in a branch that && || or ?: leaves out, where dividing by 0 is no fault */
};

static bool read_choice(struct cursor *cursor, gint64 *value);

static bool take(struct cursor *cursor, char mark)
{
    cursor->at += strspn(cursor->at, " \t\n");
    const bool present = *cursor->at == mark;
    cursor->at += present;
    return present;
}

static bool read_number(struct cursor *cursor, gint64 *value)
{
    char *end = NULL;
    if (!g_ascii_isdigit(*cursor->at)) {
        return false;
    }
    *value = g_ascii_strtoll(cursor->at, &end, 0);
    cursor->at = end + strspn(end, "uUlL");
    return *value < G_MAXINT64 && !g_ascii_isalnum(*cursor->at);
}

static bool read_operand(struct cursor *cursor, gint64 *value)
{
    bool valid = ++cursor->depth < MAX_DEPTH;
    if (take(cursor, '(')) {
        valid = valid && read_choice(cursor, value) && take(cursor, ')');
    } else if (take(cursor, '-')) {
        valid = valid && read_operand(cursor, value) && !__builtin_sub_overflow(0, *value, value);
    } else if (take(cursor, '+')) {
        valid = valid && read_operand(cursor, value);
    } else if (take(cursor, '~')) {
        valid = valid && read_operand(cursor, value);
        *value = ~*value;
    } else if (take(cursor, '!')) {
        valid = valid && read_operand(cursor, value);
        *value = !*value;
    } else {
        valid = read_number(cursor, value);
    }
    cursor->depth--;
    return valid;
}

static gint64 apply_logic(char code, gint64 left, gint64 right)
{
    switch (code) {
    case 'o':
        return left || right;
    case 'a':
        return left && right;
    case '=':
        return left == right;
    case '!':
        return left != right;
    case 'l':
        return left <= right;
    case 'g':
        return left >= right;
    case '<':
        return left < right;
    case '>':
        return left > right;
    case '|':
        return left | right;
    case '^':
        return left ^ right;
    default:
        return left & right;
    }
}

static bool apply(char code, gint64 *value, gint64 right)
{
    if (((code == '/' || code == '%') && right <= 0) ||
        ((code == 'L' || code == 'R') && (right < 0 || right > 62))) {
        return false;
    }
    switch (code) {
    case '+':
        return !__builtin_add_overflow(*value, right, value);
    case '-':
        return !__builtin_sub_overflow(*value, right, value);
    case '*':
        return !__builtin_mul_overflow(*value, right, value);
    case 'L':
        return !__builtin_mul_overflow(*value, (gint64)1 << right, value);
    case 'R':
        *value >>= right;
        return true;
    case '/':
        *value /= right;
        return true;
    case '%':
        *value %= right;
        return true;
    default:
        *value = apply_logic(code, *value, right);
        return true;
    }
}

static const struct binary *take_binary(struct cursor *cursor, int least_rank)
{
    cursor->at += strspn(cursor->at, " \t\n");
    for (size_t i = 0; i < G_N_ELEMENTS(binaries); i++) {
        const size_t length = strlen(binaries[i].text);
        if (strncmp(cursor->at, binaries[i].text, length) == 0) {
            cursor->at += binaries[i].rank >= least_rank ? length : 0;
            return binaries[i].rank >= least_rank ? &binaries[i] : NULL;
        }
    }
    return NULL;
}

static bool read_binary(struct cursor *cursor, int least_rank, gint64 *value)
{
    const bool unused = cursor->unused;
    bool valid = read_operand(cursor, value);
    for (const struct binary *binary; valid && (binary = take_binary(cursor, least_rank));) {
        gint64 right = 0;
        cursor->unused = unused || binary->code == (*value ? 'o' : 'a');
        valid = read_binary(cursor, binary->rank + 1, &right) &&
                (apply(binary->code, value, right) || unused);
        cursor->unused = unused;
    }
    return valid;
}

static bool read_choice(struct cursor *cursor, gint64 *value)
{
    const bool unused = cursor->unused;
    bool valid = ++cursor->depth < MAX_DEPTH && read_binary(cursor, 1, value);
    if (valid && take(cursor, '?')) {
        gint64 if_true = 0;
        gint64 if_false = 0;
        cursor->unused = unused || !*value;
        valid = read_choice(cursor, &if_true) && take(cursor, ':');
        cursor->unused = unused || *value;
        valid = valid && read_choice(cursor, &if_false);
        cursor->unused = unused;
        *value = *value ? if_true : if_false;
    }
    cursor->depth--;
    return valid;
}

bool c_expression_read(const char **text, gint64 *value)
{
    struct cursor cursor = {.at = *text};
    *value = 0;
    const bool valid = read_choice(&cursor, value);
    *text = cursor.at;
    return valid;
}

bool c_expression_read_sum(const char **text, gint64 *value)
{
    struct cursor cursor = {.at = *text};
    *value = 0;
    const bool valid = read_binary(&cursor, RANK_OF_SUMS, value);
    *text = cursor.at;
    return valid;
}
