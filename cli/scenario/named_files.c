#include "scenario/named_files.h"

#include "support/guard.h"

/* A modeline is read as any timing is, so it may be given as a file too. */
bool key_may_name_files(const struct key *key)
{
    return key && (key->is_path || g_str_equal(key->name, "video.modeline"));
}

static void guard_setting(const struct setting *setting)
{
    g_autoptr(GPtrArray) paths = image_list(setting->text, setting->folder, NULL);
    for (guint index = 0; paths && index < paths->len; index++) {
        guard_add_input(paths->pdata[index]);
    }
}

void named_files_guard(const struct settings *settings)
{
    for (guint index = 0; index < settings->list->len; index++) {
        const struct setting *setting = settings->list->pdata[index];
        if (key_may_name_files(setting->key) && !setting_is_special(setting)) {
            guard_setting(setting);
        }
    }
}
