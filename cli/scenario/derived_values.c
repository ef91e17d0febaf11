#include "scenario/derived_values.h"

/* Rounds a voltage to millivolts. Other values are estimates, and are rounded to three digits. */
static char *format_value(const struct key *key, double value)
{
    g_autofree char *digits = g_strdup_printf(key->unit == UNIT_VOLT ? "%.3f" : "%.3g", value);
    return quantity_format(g_ascii_strtod(digits, NULL), key->unit);
}

bool derived_value_set(struct scenario *scenario, struct derived_value derived, GError **error)
{
    if (settings_overrules(scenario->settings, derived.name, derived.source)) {
        return true;
    }
    const struct key *key = settings_find(scenario->settings, derived.name)->key;
    g_autofree char *text = format_value(key, derived.value);
    g_autofree char *allowed = key_allowed(key);
    struct setting *setting =
        settings_derive(scenario->settings, derived.name, text, derived.source, derived.basis);
    setting->is_guess = derived.is_guess;
    return key_apply(key, setting, scenario, NULL) ||
           settings_refuse(scenario->settings, derived.source, error,
                           "that makes %s %s, which must be %s", derived.name, text, allowed);
}

bool derived_values_set(struct scenario *scenario, const struct derived_value *list, size_t count,
                        GError **error)
{
    for (size_t index = 0; index < count; index++) {
        if (!derived_value_set(scenario, list[index], error)) {
            return false;
        }
    }
    return true;
}
