#include "scenario/layers.h"

#include "scenario/all_keys.h"
#include "scenario/parts.h"
#include "support/nearest.h"

static void store_usual(struct settings *settings, const struct key *key)
{
    settings_store(settings, key->name, key, key->usual, "default");
}

struct settings *settings_new(void)
{
    struct settings *settings = settings_new_empty();
    for (size_t index = 0; key_at(index); index++) {
        if (key_at(index)->usual) {
            store_usual(settings, key_at(index));
        }
    }
    return settings;
}

/* Suggests a key for an unknown name. The right name in the wrong section counts as one typing
 * error. */
static const char *nearest_key(const char *name)
{
    const char *dot = strchr(name, '.');
    struct nearest nearest = {.typed = name};
    for (size_t index = 0; key_at(index); index++) {
        const struct key *key = key_at(index);
        size_t alone = edit_distance(dot ? dot + 1 : name, key_short_name(key));
        nearest_offer_at(&nearest, key->name, 2 * edit_distance(name, key->name));
        nearest_offer_at(&nearest, key->name, 3 * alone + 1);
        if (key->alias) {
            nearest_offer_at(&nearest, key->alias, 2 * edit_distance(name, key->alias));
            nearest_offer_at(&nearest, key->alias,
                             3 * edit_distance(dot ? dot + 1 : name, strchr(key->alias, '.') + 1) +
                                 1);
        }
    }
    return nearest.name;
}

static bool refuse_unknown(const char *name, const char *origin, GError **error)
{
    const char *dot = strchr(name, '.');
    const char *last = dot ? dot + 1 : name;
    bool is_limit = g_str_has_prefix(last, "max_") || g_str_has_prefix(last, "min_");
    return fail(error, STATUS_BAD_INPUT,
                "%s: unknown key %s; did you mean %s%s? `tconsim keys` lists what is allowed",
                origin, name, is_limit ? EXPECT_PREFIX : "", is_limit ? last : nearest_key(name));
}

static void reset_followers(struct settings *settings, const char *name)
{
    for (size_t index = 0; key_at(index); index++) {
        const struct key *key = key_at(index);
        if (g_strcmp0(key->follows, name) == 0 &&
            settings_find(settings, key->name)->layer < settings->layers) {
            store_usual(settings, key);
        }
    }
}

static bool add(struct settings *settings, const char *name, const char *text, const char *origin,
                const char *folder, GError **error)
{
    const struct key *key = key_find(name);
    if (!key && !g_str_has_prefix(name, EXPECT_PREFIX)) {
        return refuse_unknown(name, origin, error);
    }
    name = key ? key->name : name;
    const struct setting *rival =
        key ? settings_find(settings, key->alias ? key->name : key->rival) : NULL;
    if (rival && rival->layer == settings->layers) {
        return fail(error, STATUS_BAD_INPUT, "%s: %s: only one of this and %s (%s) is allowed",
                    origin, name, key->alias ? key->alias : rival->name, rival->origin);
    }
    if (rival) {
        g_ptr_array_remove(settings->list, (void *)rival);
    }
    reset_followers(settings, name);
    struct setting *setting = settings_store(settings, name, key, text, origin);
    setting->folder = g_strdup(folder);
    setting->layer = settings->layers;
    return true;
}

/* A file that sets the model, r_on and the threshold describes its own transistor. The preset's
 * other transistor keys are then reset, so that two transistors are not mixed. */
static void drop_preset_transistor(struct settings *settings)
{
    static const char *const own[] = {"panel.model", "panel.r_on", "panel.tft_threshold"};
    static const char *const dropped[] = {"panel.r_on_gate", "panel.tft_swing", "panel.tft_reverse",
                                          "panel.tft_reverse_swing"};
    for (size_t index = 0; index < G_N_ELEMENTS(own); index++) {
        if (settings_find(settings, own[index])->layer < settings->layers) {
            return;
        }
    }
    for (size_t index = 0; index < G_N_ELEMENTS(dropped); index++) {
        if (settings_find(settings, dropped[index])->layer < settings->layers) {
            store_usual(settings, key_find(dropped[index]));
        }
    }
}

static bool names_part(const char *name)
{
    return g_str_equal(name, SOURCE_PART_KEY) || g_str_equal(name, GATE_PART_KEY);
}

/* Adds either the entries that name a part, or all the others. */
static bool add_some(struct settings *settings, const GPtrArray *entries, bool parts,
                     const char *source, const char *folder, GError **error)
{
    for (unsigned index = 0; index < entries->len; index++) {
        const struct ini_entry *entry = entries->pdata[index];
        g_autofree char *name = g_strconcat(entry->section, ".", entry->key, NULL);
        g_autofree char *origin = g_strdup_printf("%s:%u", source, entry->line);
        if (names_part(name) == parts &&
            !add(settings, name, entry->value, origin, folder, error)) {
            return false;
        }
    }
    return true;
}

/* A part that this layer names replaces all that earlier layers said of that driver. */
static bool spell_out_part(struct settings *settings, const char *name, GError **error)
{
    const struct setting *part = settings_find(settings, name);
    g_autofree char *section = key_section(part->key);
    if (part->layer < settings->layers || *part->text == '\0') {
        return true;
    }
    for (size_t index = 0; key_at(index); index++) {
        if (key_at(index) != part->key &&
            strncmp(key_at(index)->name, name, strlen(section) + 1) == 0) {
            store_usual(settings, key_at(index));
        }
    }
    if (setting_is_special(part)) {
        return true;
    }
    g_autofree char *source = NULL;
    g_autoptr(GError) cause = NULL;
    g_autoptr(GPtrArray) entries = part_read(section, part->text, part->folder, &source, &cause);
    return entries ? add_some(settings, entries, false, source, NULL, error)
                   : settings_refuse(settings, name, error, "%s", cause->message);
}

static bool spell_out_parts(struct settings *settings, GError **error)
{
    return spell_out_part(settings, SOURCE_PART_KEY, error) &&
           spell_out_part(settings, GATE_PART_KEY, error);
}

bool settings_add_entries(struct settings *settings, const GPtrArray *entries, const char *source,
                          const char *folder, GError **error)
{
    settings->layers++;
    if (!add_some(settings, entries, true, source, folder, error) ||
        !spell_out_parts(settings, error) ||
        !add_some(settings, entries, false, source, folder, error)) {
        return false;
    }
    drop_preset_transistor(settings);
    return true;
}

bool settings_add_assignment(struct settings *settings, const char *assignment, GError **error)
{
    const char *equals = strchr(assignment, '=');
    if (!equals) {
        return fail(error, STATUS_BAD_INPUT, "--set %s: write it as section.key=value", assignment);
    }
    g_autofree char *name = g_ascii_strdown(assignment, equals - assignment);
    g_autofree char *text = g_strdup(equals + 1);
    settings->layers++;
    return add(settings, g_strstrip(name), g_strstrip(text), "--set", NULL, error) &&
           spell_out_parts(settings, error);
}

GPtrArray *settings_in_order(const struct settings *settings)
{
    GPtrArray *ordered = g_ptr_array_new();
    for (size_t index = 0; key_at(index); index++) {
        const struct setting *setting = settings_find(settings, key_at(index)->name);
        if (setting) {
            g_ptr_array_add(ordered, (void *)setting);
        }
    }
    for (unsigned index = 0; index < settings->list->len; index++) {
        struct setting *setting = settings->list->pdata[index];
        if (!setting->key) {
            g_ptr_array_add(ordered, setting);
        }
    }
    return ordered;
}
