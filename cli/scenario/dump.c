#include "input/snapshot.h"
#include "scenario/layers.h"
#include "scenario/scenario.h"

/* Not every value of a path key names a file: a timing may be a modeline. */
static char *portable_text(const struct setting *setting)
{
    if (setting->key && setting->key->is_path && !setting_is_special(setting)) {
        g_autofree char *path = setting_path(setting);
        if (input_test(path, G_FILE_TEST_EXISTS) || g_str_equal(setting->name, "video.image") ||
            g_str_equal(setting->name, "expect.picture")) {
            return g_steal_pointer(&path);
        }
    }
    return g_strdup(setting->text);
}

static void append_setting(GString *out, const struct setting *setting)
{
    g_autofree char *text = g_strdelimit(portable_text(setting), "\r\n", ' ');
    const char *quote = "";
    /* Values derived from a data-sheet key are written out. A run of the dump uses those, and does
     * not derive them again. */
    const bool is_spelt_out =
        setting->key && setting->key->is_shorthand && !setting_is_special(setting);
    if (strpbrk(text, ";#\"'")) {
        quote = strchr(text, '"') ? "'" : "\"";
    }
    g_string_append_printf(out, "%s%s = %s%s%s", is_spelt_out ? "; " : "",
                           strchr(setting->name, '.') + 1, quote, text, quote);
    if (setting->basis) {
        g_string_append_printf(out, " ; %s: %s", setting->is_guess ? "guessed" : "derived",
                               setting->basis);
    } else if (is_spelt_out) {
        g_string_append_printf(out, "\n%s = %s", key_short_name(setting->key),
                               setting->key->special);
    }
    g_string_append_c(out, '\n');
}

char *scenario_dump(const struct scenario *scenario)
{
    GString *out = g_string_new("; The settings that were in force. `tconsim run` reads this.\n");
    g_autoptr(GPtrArray) settings = settings_in_order(scenario->settings);
    const char *before = "";
    for (unsigned index = 0; index < settings->len; index++) {
        const struct setting *setting = settings->pdata[index];
        size_t section_length = strcspn(setting->name, ".");
        if (strncmp(setting->name, before, section_length + 1) != 0) {
            g_string_append_printf(out, "\n[%.*s]\n", (int)section_length, setting->name);
        }
        append_setting(out, setting);
        before = setting->name;
    }
    return g_string_free(out, false);
}
