/* An axis's numbers: as text, from text, and drawn at random. */
#include <math.h>

#include "sweep/axis.h"

#define MAX_REDRAWS 1000
#define DRAWN_DIGITS 6
#define GRID_DIGITS 9

static bool is_whole(const struct axis *axis)
{
    return *axis->prefix || (axis->key && axis->key->type == KEY_WHOLE);
}

char *axis_format(const struct axis *axis, double value)
{
    int digits = axis->kind == AXIS_GRID ? GRID_DIGITS : DRAWN_DIGITS;
    char rounded[G_ASCII_DTOSTR_BUF_SIZE];
    if (is_whole(axis)) {
        return g_strdup_printf("%s%.0f", axis->prefix, round(value) + 0.0);
    }
    g_snprintf(rounded, sizeof rounded, "%.*g", digits, key_resolve(value, axis->unit));
    return quantity_format(g_ascii_strtod(rounded, NULL) + 0.0, axis->unit);
}

double axis_number(const struct axis *axis, const char *text)
{
    double value = NAN;
    if (g_str_has_prefix(text, axis->prefix)) {
        quantity_parse(text + strlen(axis->prefix), axis->unit, &value, NULL);
    }
    return value;
}

static double draw_number(const struct axis *axis, GRand *random)
{
    double part = g_rand_double(random);
    if (axis->kind == AXIS_NORMAL) { /* Box and Muller's transform */
        double angle = 2 * G_PI * g_rand_double(random);
        return axis->first + axis->second * sqrt(-2 * log(1 - part)) * cos(angle);
    }
    if (axis->kind == AXIS_LOG_UNIFORM) {
        return axis->first * pow(axis->second / axis->first, part);
    }
    if (is_whole(axis)) {
        return floor(round(axis->first) + (round(axis->second) - round(axis->first) + 1) * part);
    }
    return axis->first + (axis->second - axis->first) * part;
}

static bool is_allowed(const struct key *key, double value)
{
    return !key || key->type == KEY_CUSTOM || (value >= key->least && value <= key->most);
}

char *axis_draw(const struct axis *axis, uint32_t seed, uint32_t sample)
{
    const guint32 seeds[] = {seed, g_str_hash(axis->name), sample};
    g_autoptr(GRand) random = g_rand_new_with_seed_array(seeds, G_N_ELEMENTS(seeds));
    if (axis->kind == AXIS_CHOICE) {
        return g_strdup(
            axis->values->pdata[g_rand_int_range(random, 0, (gint32)axis->values->len)]);
    }
    double value = draw_number(axis, random);
    for (int redraws = 0; redraws < MAX_REDRAWS && !is_allowed(axis->key, value); redraws++) {
        value = draw_number(axis, random);
    }
    return axis_format(axis, value);
}
