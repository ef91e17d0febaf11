#include "scenario/data_sheet.h"

#include "scenario/derived_values.h"
#include "scenario/estimates.h"
#include "scenario/layers.h"

/* The order matters: each step uses the values that the steps before it derived. */
static const struct source {
    const char *name;
    bool (*estimate)(struct scenario *scenario, GError **error);
    const char *result; /* without which it has no effect */
    bool rates_transistor;
} sources[] = {
    {DIAGONAL_KEY, estimate_from_size, NULL, true},
    {BEST_VCOM_KEY, estimate_from_best_vcom, "panel.cgs", true},
    {RESPONSE_KEY, estimate_from_response_time, "crystal.relax_time", false},
};

static bool is_pending(const struct settings *settings, const struct source *source)
{
    const struct setting *setting = settings_find(settings, source->name);
    return !setting_is_special(setting) && !setting->is_spent;
}

bool data_sheet_is_pending(const struct settings *settings)
{
    bool any = false;
    for (size_t index = 0; index < G_N_ELEMENTS(sources); index++) {
        any |= is_pending(settings, &sources[index]);
    }
    return any;
}

/* Rates the transistor at the data sheet's VGH. The preset's VGH belongs to another panel. */
static bool rate_transistor(struct scenario *scenario, const char *source, GError **error)
{
    return derived_value_set(scenario,
                             (struct derived_value){"panel.r_on_gate",
                                                    scenario->setup.circuit.v_gate_on_v, source,
                                                    "the data sheet's VGH", false},
                             error);
}

bool data_sheet_derive(struct scenario *scenario, GError **error)
{
    bool is_resized = false;
    for (const struct source *source = sources; source < sources + G_N_ELEMENTS(sources);
         source++) {
        if (settings_is_special(scenario->settings, source->name) ||
            !(is_resized || is_pending(scenario->settings, source))) {
            continue;
        }
        if ((source->rates_transistor && !rate_transistor(scenario, source->name, error)) ||
            !source->estimate(scenario, error)) {
            return false;
        }
        settings_spend(scenario->settings, source->name);
        is_resized |= source == sources;
    }
    return true;
}

static void tell_values(const struct settings *settings, bool guesses)
{
    g_autoptr(GPtrArray) ordered = settings_in_order(settings);
    g_autoptr(GString) list = g_string_new(NULL);
    for (unsigned index = 0; index < ordered->len; index++) {
        const struct setting *setting = ordered->pdata[index];
        if (setting->basis && setting->is_guess == guesses && setting->layer > PRESET_LAYER) {
            g_string_append_printf(list, "%s%s = %s", list->len ? ", " : "", setting->name,
                                   setting->text);
        }
    }
    if (list->len) {
        notice("%s: %s%s", guesses ? "guessed" : "derived", list->str,
               guesses ? "; `tconsim derive` says how" : "");
    }
}

void data_sheet_tell(const struct scenario *scenario)
{
    tell_values(scenario->settings, false);
    tell_values(scenario->settings, true);
    for (size_t index = 0; index < G_N_ELEMENTS(sources); index++) {
        const struct setting *given = settings_find(scenario->settings, sources[index].name);
        const struct setting *result = settings_find(scenario->settings, sources[index].result);
        if (result && !result->basis && !setting_is_special(given) && given->layer > PRESET_LAYER) {
            notice("%s: %s does not set %s, which is given at %s", given->origin, given->name,
                   result->name, result->origin);
        }
    }
}
