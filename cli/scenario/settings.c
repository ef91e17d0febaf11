#include "scenario/settings.h"

#include "input/text.h"

static void setting_free(void *pointer)
{
    struct setting *setting = pointer;
    g_free(setting->name);
    g_free(setting->text);
    g_free(setting->origin);
    g_free(setting->folder);
    g_free(setting->basis);
    g_free(setting);
}

const struct setting *settings_find(const struct settings *settings, const char *name)
{
    for (unsigned index = 0; name && index < settings->list->len; index++) {
        const struct setting *setting = settings->list->pdata[index];
        if (g_str_equal(setting->name, name)) {
            return setting;
        }
    }
    return NULL;
}

static void forget(struct settings *settings, const char *name)
{
    g_ptr_array_remove(settings->list, (void *)settings_find(settings, name));
}

struct setting *settings_store(struct settings *settings, const char *name, const struct key *key,
                               const char *text, const char *origin)
{
    struct setting *setting = g_new(struct setting, 1);
    *setting = (struct setting){
        .name = g_strdup(name), .key = key, .text = g_strdup(text), .origin = g_strdup(origin)};
    forget(settings, name);
    g_ptr_array_add(settings->list, setting);
    return setting;
}

struct settings *settings_new_empty(void)
{
    struct settings *settings = g_new0(struct settings, 1);
    settings->list = g_ptr_array_new_with_free_func(setting_free);
    return settings;
}

struct settings *settings_snapshot(const struct settings *settings)
{
    struct settings *copy = settings_new_empty();
    copy->layers = settings->layers;
    for (unsigned index = 0; index < settings->list->len; index++) {
        const struct setting *setting = settings->list->pdata[index];
        settings_store(copy, setting->name, setting->key, setting->text, setting->origin)->layer =
            setting->layer;
    }
    return copy;
}

void settings_free(struct settings *settings)
{
    g_ptr_array_unref(settings->list);
    g_free(settings);
}

bool settings_overrules(const struct settings *settings, const char *name, const char *other)
{
    const struct setting *setting = settings_find(settings, name);
    return !setting->basis && setting->layer >= settings_find(settings, other)->layer;
}

void settings_spend(struct settings *settings, const char *name)
{
    ((struct setting *)settings_find(settings, name))->is_spent = true;
}

struct setting *settings_derive(struct settings *settings, const char *name, const char *text,
                                const char *source, const char *basis)
{
    const struct setting *cause = settings_find(settings, source);
    g_autofree char *origin = g_strdup_printf("%s, by way of %s", cause->origin, source);
    struct setting *setting =
        settings_store(settings, name, settings_find(settings, name)->key, text, origin);
    setting->layer = cause->layer;
    setting->basis = g_strdup(basis);
    return setting;
}

bool setting_is_special(const struct setting *setting)
{
    return setting->key && setting->key->special &&
           g_ascii_strcasecmp(setting->text, setting->key->special) == 0;
}

bool settings_is_special(const struct settings *settings, const char *name)
{
    return setting_is_special(settings_find(settings, name));
}

char *setting_path(const struct setting *setting)
{
    g_autofree char *path = input_path(setting->text, setting->folder);
    g_autofree char *here = g_get_current_dir();
    return input_path(path, here);
}

static const struct setting *latest_of(const struct settings *settings, const char *names)
{
    g_auto(GStrv) list = g_strsplit(names, " ", -1);
    const struct setting *latest = NULL;
    for (char **name = list; *name; name++) {
        const struct setting *setting = settings_find(settings, *name);
        if (setting && (!latest || setting->layer > latest->layer)) {
            latest = setting;
        }
    }
    return latest;
}

bool settings_refuse(const struct settings *settings, const char *names, GError **error,
                     const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *reason = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    const struct setting *setting = latest_of(settings, names);
    if (!setting) {
        return fail(error, STATUS_BAD_INPUT, "%s: %s", names, reason);
    }
    g_autofree char *shown = text_excerpt(setting->text);
    return fail(error, STATUS_BAD_INPUT, "%s: %s = %s: %s", setting->origin, setting->name, shown,
                reason);
}
