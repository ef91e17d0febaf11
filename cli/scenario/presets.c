#include "scenario/presets.h"

static const struct preset presets[] = {
#include "presets.inc"
};

const struct preset *preset_at(size_t index)
{
    return index < G_N_ELEMENTS(presets) ? &presets[index] : NULL;
}

const struct preset *preset_find(const char *name, GError **error)
{
    g_autoptr(GString) names = g_string_new(NULL);
    for (size_t index = 0; preset_at(index); index++) {
        if (g_ascii_strcasecmp(presets[index].name, name) == 0) {
            return &presets[index];
        }
        g_string_append_printf(names, "%s%s", index > 0 ? ", " : "", presets[index].name);
    }
    fail(error, STATUS_BAD_INPUT, "there is no preset %s; the presets are %s", name, names->str);
    return NULL;
}
