/* Reads the names of the solver's shortcuts. */
#include <tconsim/panel_solver.h>

#include "scenario/parsers.h"
#include "scenario/scenario.h"

static bool switch_off(uint32_t *shortcuts_off, const char *name, GError **error)
{
    g_autoptr(GString) known = g_string_new("all");
    uint32_t named = 0;
    for (unsigned shortcut = 0; shortcut < PANEL_SHORTCUT_COUNT; shortcut++) {
        const char *own = panel_shortcut_name(shortcut);
        if (g_ascii_strcasecmp(name, own) == 0 || g_ascii_strcasecmp(name, "all") == 0) {
            named |= 1U << shortcut;
        }
        g_string_append_printf(known, ", %s", own);
    }
    *shortcuts_off |= named;
    return named != 0 || fail(error, STATUS_BAD_INPUT,
                              "the solver has no shortcut '%s'; there are: %s", name, known->str);
}

bool parse_shortcuts_off(struct scenario *scenario, const struct setting *setting, GError **error)
{
    g_auto(GStrv) names = g_strsplit_set(setting->text, " ,\t", -1);
    for (char **name = names; *name; name++) {
        if (**name && !switch_off(&scenario->setup.run.shortcuts_off, *name, error)) {
            return false;
        }
    }
    return true;
}
