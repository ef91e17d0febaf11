#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "input/input.h"
#include "input/text.h"

#define MAX_NUMBER_BYTES 200U
#define MAX_EXPONENT 9999

static const struct unit_names {
    const char *meaning;
    const char *spellings[6]; /* the first is the one printed */
} units[] = {
    [UNIT_NONE] = {"a plain number, such as 12 or 0.5", {""}},
    [UNIT_VOLT] = {"a voltage, such as 4.3V or 250mV", {"V", "volt", "volts"}},
    [UNIT_FARAD] = {"a capacitance, such as 300fF or 1.5pF", {"F", "farad", "farads"}},
    [UNIT_OHM] = {"a resistance, such as 20kohm or 2Mohm",
                  {"ohm", "ohms", "\u03a9", "\u2126", "\u03c9"}},
    [UNIT_SECOND] = {"a time, such as 1us or 16.7ms", {"s", "sec", "second", "seconds"}},
    [UNIT_AMPERE] = {"a current, such as 0.3pA", {"A", "amp", "amps"}},
    [UNIT_HERTZ] = {"a frequency, such as 65MHz", {"Hz"}},
    [UNIT_INCH] = {"a size in inches, such as 7in", {"in", "inch", "inches", "\"", "\u2033"}},
    [UNIT_PERCENT] = {"a share, such as 50% or 0.5", {"%"}},
};

/* Only m and M differ by case. No panel quantity reaches peta, so P is pico too. */
static const struct prefix {
    const char *symbol;
    int exponent;
} prefixes[] = {
    {"f", -15}, {"p", -12}, {"n", -9}, {"u", -6},      {"m", -3},      {"", 0},        {"k", 3},
    {"M", 6},   {"G", 9},   {"T", 12}, {"\u00b5", -6}, {"\u03bc", -6}, {"\u039c", -6}, {"meg", 6},
};

static bool prefix_exponent(const char *text, int *exponent)
{
    bool exact = g_ascii_strcasecmp(text, "m") == 0;
    for (size_t i = 0; i < G_N_ELEMENTS(prefixes); i++) {
        if ((exact ? strcmp : g_ascii_strcasecmp)(text, prefixes[i].symbol) == 0) {
            *exponent = prefixes[i].exponent;
            return true;
        }
    }
    return false;
}

/* The power of ten that what follows the number stands for. */
static bool suffix_exponent(const char *suffix, enum unit unit, int *exponent)
{
    if (unit == UNIT_PERCENT) {
        *exponent = *suffix ? -2 : 0;
        return *suffix == '\0' || g_str_equal(suffix, "%");
    }
    /* As in SPICE, a lone f is femto; a lone F is always the farad. */
    if (!g_str_equal(suffix, "F") && prefix_exponent(suffix, exponent)) {
        return true;
    }
    size_t length = strlen(suffix);
    for (const char *const *name = units[unit].spellings; *name && **name; name++) {
        size_t split = length - strlen(*name);
        if (split <= length && g_ascii_strcasecmp(suffix + split, *name) == 0) {
            g_autofree char *prefix = g_strchomp(g_strndup(suffix, split));
            return prefix_exponent(prefix, exponent);
        }
    }
    return false;
}

static bool reject(const char *text, const char *why, enum unit unit, GError **error)
{
    g_autofree char *excerpt = text_excerpt(text);
    return fail(error, STATUS_BAD_INPUT, "'%s' %s; expected %s", excerpt, why, units[unit].meaning);
}

static bool reject_comma(const char *text, GError **error)
{
    g_autofree char *excerpt = text_excerpt(text);
    return fail(error, STATUS_BAD_INPUT,
                "'%s' is ambiguous: the comma could be a decimal point or a separator; write "
                "decimals with a point, thousands without a comma, and lists with spaces",
                excerpt);
}

static bool matches(GRegex **cache, const char *pattern, const char *text)
{
    return g_regex_match(text_regex(cache, pattern), text, 0, NULL);
}

static bool may_group_thousands(const char *text)
{
    static GRegex *regex;
    return matches(&regex, "^[-+]?[1-9]\\d{0,2}(?:,\\d{3}){1,9}(?![\\d,])", text);
}

static char *with_plain_minus(const char *text)
{
    GString *plain = g_string_new(text);
    g_string_replace(plain, "\u2212", "-", 2);
    g_string_replace(plain, "\u2013", "-", 2);
    return g_strstrip(g_string_free(plain, FALSE));
}

/* The prefix joins the exponent before rounding, so 300fF and 3e-13 are the same double. */
static double scale(const char *mantissa, const char *written_exponent, int exponent)
{
    gint64 written = g_ascii_strtoll(written_exponent, NULL, 10);
    g_autofree char *plain = g_strdup_printf(
        "%se%d", mantissa, (int)CLAMP(written, -MAX_EXPONENT, MAX_EXPONENT) + exponent);
    return g_ascii_strtod(g_strdelimit(plain, ",", '.'), NULL) + 0.0;
}

bool quantity_parse(const char *text, enum unit unit, double *value, GError **error)
{
    static GRegex *number;
    static GRegex *not_finite;
    if (strlen(text) > MAX_NUMBER_BYTES) {
        return reject(text, "is too long for a number", unit, error);
    }
    g_autofree char *plain = with_plain_minus(text);
    g_autoptr(GMatchInfo) match = NULL;
    text_regex(&number, "\\A([-+]?(?:\\d+(?:,\\d+|\\.\\d*)?|\\.\\d+))(?:e([-+]?\\d+))?\\s*(.*)\\z");
    if (!g_regex_match(number, plain, 0, &match)) {
        bool infinite = matches(&not_finite, "^[-+]?(?:inf|nan|∞)", plain);
        return reject(text, infinite ? "is not finite" : "is not a number", unit, error);
    }
    g_auto(GStrv) parts = g_match_info_fetch_all(match);
    if (may_group_thousands(plain) || (parts[3][0] == ',' && g_ascii_isdigit(parts[3][1]))) {
        return reject_comma(text, error);
    }
    int exponent = 0;
    if (!suffix_exponent(parts[3], unit, &exponent)) {
        bool words = !strpbrk(parts[3], "0123456789");
        return reject(text, words ? "has the wrong unit" : "is not one number", unit, error);
    }
    double scaled = scale(parts[1], parts[2], exponent);
    if (!isfinite(scaled)) {
        return reject(text, "is not finite", unit, error);
    }
    *value = scaled;
    return true;
}

/* 0.5,1.3 and 45,46,47 are lists; 45,46 and 0,5V,1,3V may hold decimal commas. */
static bool has_ambiguous_comma(const char *word)
{
    static GRegex *between_digits;
    static GRegex *whole_numbers;
    if (!matches(&between_digits, "\\d,\\d", word)) {
        return false;
    }
    return may_group_thousands(word) ||
           !(strchr(word, '.') || matches(&whole_numbers, "^\\d+,\\d+,\\d[\\d,]*$", word));
}

/* A piece that does not start like a number is the unit of the one before it. */
static void add_piece(GPtrArray *items, const char *piece)
{
    char *last = items->len ? items->pdata[items->len - 1] : NULL;
    bool is_number = strchr("+-.0123456789", *piece) || g_str_has_prefix(piece, "\u2212") ||
                     g_str_has_prefix(piece, "\u2013");
    if (is_number || !last || !g_ascii_isdigit(last[strlen(last) - 1]) ||
        strlen(last) > MAX_NUMBER_BYTES) {
        g_ptr_array_add(items, g_strdup(piece));
        return;
    }
    items->pdata[items->len - 1] = g_strjoin(" ", last, piece, NULL);
    g_free(last);
}

static GPtrArray *split_list(const char *text, GError **error)
{
    g_autoptr(GPtrArray) items = g_ptr_array_new_with_free_func(g_free);
    g_autofree char *copy = g_strdup(text);
    char *rest = copy;
    for (char *word; (word = strsep(&rest, " \t\n;"));) {
        if (has_ambiguous_comma(word)) {
            reject_comma(word, error);
            return NULL;
        }
        for (const char *piece; (piece = strsep(&word, ","));) {
            if (*piece) {
                add_piece(items, piece);
            }
        }
    }
    return g_steal_pointer(&items);
}

GArray *quantity_parse_list(const char *text, enum unit unit, GError **error)
{
    if (strlen(text) > QUANTITY_MAX_LIST_BYTES) {
        fail(error, STATUS_BAD_INPUT, "the list is too long; the limit is %u bytes",
             QUANTITY_MAX_LIST_BYTES);
        return NULL;
    }
    g_autoptr(GPtrArray) items = split_list(text, error);
    if (!items) {
        return NULL;
    }
    if (items->len == 0) {
        reject(text, "is an empty list", unit, error);
        return NULL;
    }
    g_autoptr(GArray) values = g_array_new(FALSE, FALSE, sizeof(double));
    for (guint i = 0; i < items->len; i++) {
        double value = 0;
        if (!quantity_parse(items->pdata[i], unit, &value, error)) {
            return NULL;
        }
        g_array_append_val(values, value);
    }
    return g_steal_pointer(&values);
}

static const struct prefix *prefix_for(double value, enum unit unit)
{
    static const struct prefix none = {"", 0};
    static const struct prefix hundredths = {"", -2};
    if (unit == UNIT_PERCENT) {
        return &hundredths;
    }
    if (unit == UNIT_NONE || unit == UNIT_INCH || value == 0 ||
        (unit == UNIT_VOLT && fabs(value) >= 0.1)) {
        return &none;
    }
    const struct prefix *prefix = prefixes;
    while (prefix[1].exponent > prefix->exponent &&
           fabs(value) >= scale("1", "", prefix[1].exponent)) {
        prefix++;
    }
    return prefix;
}

char *quantity_format(double value, enum unit unit)
{
    const struct prefix *prefix = prefix_for(value, unit);
    long double mantissa = value / powl(10, prefix->exponent);
    for (int digits = DBL_DIG;; digits++) {
        char *text = g_strdup_printf("%.*Lg%s%s", digits, mantissa, prefix->symbol,
                                     units[unit].spellings[0]);
        double back = 0;
        if (digits > DBL_DECIMAL_DIG ||
            (quantity_parse(text, unit, &back, NULL) && back == value)) {
            return text;
        }
        g_free(text);
    }
}
