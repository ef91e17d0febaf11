#include "scenario/idle.h"

#include "scenario/layers.h"

/* The settings that were idle for one reason. */
struct group {
    char *reason;
    bool is_fault;
    GPtrArray *names, *origins;
};

static void group_free(void *pointer)
{
    struct group *group = pointer;
    g_free(group->reason);
    g_ptr_array_unref(group->names);
    g_ptr_array_unref(group->origins);
    g_free(group);
}

static struct group *group_for(GPtrArray *groups, const char *reason, bool is_fault)
{
    for (unsigned index = 0; index < groups->len; index++) {
        struct group *group = groups->pdata[index];
        if (g_str_equal(group->reason, reason) && group->is_fault == is_fault) {
            return group;
        }
    }
    struct group *group = g_new(struct group, 1);
    *group =
        (struct group){g_strdup(reason), is_fault, g_ptr_array_new_null_terminated(1, NULL, true),
                       g_ptr_array_new_null_terminated(1, NULL, true)};
    g_ptr_array_add(groups, group);
    return group;
}

/* A results folder's settings.ini spells every key out, so a value that only repeats the preset's
 * asks for nothing. Nor does a default of the glass or the drivers, which a transistor or a part of
 * the user's own brings back. */
static bool asks_for_something(const struct scenario *scenario, const struct setting *setting)
{
    const struct key *key = setting->key;
    const struct setting *preset = settings_find(scenario->preset_settings, setting->name);
    return key && setting->layer > PRESET_LAYER && !setting->basis &&
           !(key->usual && !key->field && key_values_equal(key, setting->text, key->usual)) &&
           !(preset && key_values_equal(key, setting->text, preset->text));
}

static void add_if_idle(GPtrArray *groups, const struct run_facts *run,
                        const struct setting *setting)
{
    bool is_fault = false;
    g_autofree char *reason = feature_why_idle(setting->key->serves, run, &is_fault);
    if (!reason) {
        return;
    }
    struct group *group = group_for(groups, reason, is_fault);
    g_ptr_array_add(group->names, setting->name);
    if (!g_ptr_array_find_with_equal_func(group->origins, setting->origin, g_str_equal, NULL)) {
        g_ptr_array_add(group->origins, setting->origin);
    }
}

static char *describe(const struct group *group)
{
    g_autofree char *names = g_strjoinv(", ", (char **)group->names->pdata);
    g_autofree char *origins = g_strjoinv(", ", (char **)group->origins->pdata);
    return g_strdup_printf("%s %s no effect %s (%s)", names,
                           group->names->len == 1 ? "has" : "have", group->reason, origins);
}

void idle_settings_find(const struct run_facts *run, idle_listener *listen, void *context)
{
    g_autoptr(GPtrArray) settings = settings_in_order(run->scenario->settings);
    g_autoptr(GPtrArray) groups = g_ptr_array_new_with_free_func(group_free);
    for (unsigned index = 0; index < settings->len; index++) {
        if (asks_for_something(run->scenario, settings->pdata[index])) {
            add_if_idle(groups, run, settings->pdata[index]);
        }
    }
    for (unsigned index = 0; index < groups->len; index++) {
        const struct group *group = groups->pdata[index];
        g_autofree char *text = describe(group);
        listen(context, text, group->is_fault);
    }
}

static void tell(void *context G_GNUC_UNUSED, const char *text, bool is_fault G_GNUC_UNUSED)
{
    notice("%s", text);
}

void idle_settings_tell(const struct scenario *scenario)
{
    idle_settings_find(&(struct run_facts){.scenario = scenario}, tell, NULL);
}
