#include "scenario/same_glass.h"

#include "scenario/derive.h"
#include "scenario/derived_values.h"
#include "scenario/solver_limits.h"

#define VGH_KEY "supply.v_gate_on"
#define CORRECTION_KEY "gray.correction"

static bool is_set_later(const struct scenario *scenario, const struct settings *described,
                         const char *name)
{
    return settings_find(scenario->settings, name)->layer > described->layers;
}

static bool was_left_auto(const struct scenario *scenario, const struct settings *described,
                          const char *name)
{
    return settings_is_special(scenario->settings, name) &&
           !is_set_later(scenario, described, name);
}

/* A VGH that never turns the transistor on rates none. */
static bool keep_transistor(struct scenario *scenario, const struct settings *described,
                            GError **error)
{
    const struct panel_circuit *circuit = &scenario->setup.circuit;
    double rated_v = 0;
    if (circuit->model != PANEL_MODEL_FULL ||
        !was_left_auto(scenario, described, "panel.r_on_gate") ||
        !quantity_parse(settings_find(described, VGH_KEY)->text, UNIT_VOLT, &rated_v, NULL) ||
        key_resolve(rated_v, UNIT_VOLT) == circuit->v_gate_on_v ||
        rated_v < solver_lowest_rated_gate_v(circuit)) {
        return true;
    }
    return derived_value_set(
        scenario,
        (struct derived_value){"panel.r_on_gate", rated_v, VGH_KEY, "the VGH before --set", false},
        error);
}

/* A --set that gives a new gray scale still picks the crystal that shows it the right way up. */
static void keep_crystal(struct scenario *scenario, const struct settings *described)
{
    const struct setting *correction = settings_find(described, CORRECTION_KEY);
    const uint32_t mode =
        derive_crystal_mode(scenario, key_values_equal(correction->key, correction->text, "on"));
    if (was_left_auto(scenario, described, "crystal.mode") && !scenario->sheet.curve &&
        !is_set_later(scenario, described, "gray.references") &&
        !is_set_later(scenario, described, "gray.gamma_voltages") &&
        mode != scenario->setup.crystal.mode) {
        scenario->setup.crystal.mode = mode;
        settings_derive(scenario->settings, "crystal.mode", mode == PANEL_CRYSTAL_TN ? "tn" : "ips",
                        CORRECTION_KEY, "the crystal before --set");
    }
}

bool same_glass_keep(struct scenario *scenario, const struct settings *described, GError **error)
{
    keep_crystal(scenario, described);
    return keep_transistor(scenario, described, error);
}
