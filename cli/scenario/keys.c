#include "scenario/keys.h"

#include <math.h>

#include "scenario/settings.h"

#define ROUNDING 1e-12

char *key_section(const struct key *key)
{
    return g_strndup(key->name, strcspn(key->name, "."));
}

const char *key_short_name(const struct key *key)
{
    return key->name + strcspn(key->name, ".") + 1;
}

char *key_help(const struct key *key)
{
    const char *label = feature_label(key->serves);
    return label ? g_strdup_printf("%s (%s)", key->help, label) : g_strdup(key->help);
}

static char *format_bound(const struct key *key, double value)
{
    return key->unit == UNIT_NONE ? g_strdup_printf("%.9g", value)
                                  : quantity_format(value, key->unit);
}

static char *describe_values(const struct key *key)
{
    if (key->type == KEY_CUSTOM) {
        return g_strdup(key->words);
    }
    if (key->type == KEY_CHOICE) {
        g_auto(GStrv) words = g_strsplit(key->words, "|", -1);
        return g_strjoinv(", ", words);
    }
    g_autofree char *least = format_bound(key, key->least);
    g_autofree char *most = format_bound(key, key->most);
    return g_strdup_printf("%s to %s", least, most);
}

char *key_allowed(const struct key *key)
{
    g_autofree char *values = describe_values(key);
    return key->special ? g_strdup_printf("%s, or %s", values, key->special) : g_strdup(values);
}

static int find_word(const char *choices, const char *text)
{
    g_auto(GStrv) words = g_strsplit(choices, "|", -1);
    g_autofree char *hyphenated = g_strdelimit(g_strdup(text), "_ ", '-');
    for (int index = 0; words[index]; index++) {
        if (g_ascii_strcasecmp(words[index], hyphenated) == 0) {
            return index;
        }
    }
    return -1;
}

static bool read_choice(const struct key *key, const char *text, int32_t *choice, GError **error)
{
    *choice = find_word(key->words, text);
    if (*choice < 0 && g_str_equal(key->words, "off|on")) {
        int synonym = find_word("no|yes|false|true|0|1", text);
        *choice = synonym < 0 ? -1 : synonym % 2;
    }
    return *choice >= 0 || fail(error, STATUS_BAD_INPUT, "not one of the choices");
}

double key_resolve(double value, enum unit unit)
{
    double steps = unit == UNIT_VOLT ? 1e3 : 1e9;
    return unit == UNIT_VOLT || unit == UNIT_SECOND ? round(value * steps) / steps : value;
}

static bool read_number(const struct key *key, const char *text, double *value, GError **error)
{
    if (!quantity_parse(text, key->unit, value, error)) {
        return false;
    }
    if (*value < key->least - fabs(key->least) * ROUNDING ||
        *value > key->most + fabs(key->most) * ROUNDING) {
        return fail(error, STATUS_BAD_INPUT, "out of range");
    }
    if (key->type == KEY_WHOLE && fabs(*value - round(*value)) > *value * ROUNDING) {
        return fail(error, STATUS_BAD_INPUT, "not a whole number");
    }
    *value = key_resolve(*value, key->unit);
    return true;
}

bool key_values_equal(const struct key *key, const char *text, const char *other)
{
    if (g_ascii_strcasecmp(text, other) == 0) {
        return true;
    }
    if (key->type == KEY_CHOICE) {
        int32_t choices[2];
        return read_choice(key, text, &choices[0], NULL) &&
               read_choice(key, other, &choices[1], NULL) && choices[0] == choices[1];
    }
    double values[2];
    return quantity_parse(text, key->unit, &values[0], NULL) &&
           quantity_parse(other, key->unit, &values[1], NULL) &&
           fabs(values[0] - values[1]) <= fabs(values[0]) * ROUNDING;
}

bool key_apply(const struct key *key, const struct setting *setting, struct scenario *scenario,
               GError **error)
{
    void *place = (char *)scenario + key->offset;
    if (*setting->text == '\0') {
        return fail(error, STATUS_BAD_INPUT, "the value is missing");
    }
    if (key->type == KEY_CUSTOM) {
        return !key->parse || key->parse(scenario, setting, error);
    }
    if (key->type == KEY_CHOICE) {
        return read_choice(key, setting->text, place, error);
    }
    double value;
    if (!read_number(key, setting->text, &value, error)) {
        return false;
    }
    if (key->type == KEY_REAL) {
        *(double *)place = value;
    } else {
        *(int32_t *)place = (int32_t)lround(key->type == KEY_SCALED ? value * key->scale : value);
    }
    return true;
}
