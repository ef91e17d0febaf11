#include "scenario/parts.h"

#include "input/snapshot.h"
#include "input/text.h"

static const struct preset parts[] = {
#include "parts.inc"
};

const struct preset *part_at(size_t index)
{
    return index < G_N_ELEMENTS(parts) ? &parts[index] : NULL;
}

const struct preset *part_find(const char *name)
{
    const struct preset *part = part_at(0);
    for (size_t next = 1; part && g_ascii_strcasecmp(part->name, name) != 0; next++) {
        part = part_at(next);
    }
    return part;
}

static GPtrArray *read_entries(const char *name, const char *folder, char **source, GError **error)
{
    const struct preset *part = part_find(name);
    *source = part ? g_strconcat("part ", part->name, NULL) : input_path(name, folder);
    if (part) {
        return ini_read_bytes(*source, part->text, strlen(part->text), error);
    }
    if (!input_test(*source, G_FILE_TEST_EXISTS)) {
        fail(error, STATUS_BAD_INPUT,
             "there is no such file, nor a part that `tconsim parts` lists");
        return NULL;
    }
    return ini_read_file(*source, error);
}

static bool belongs(const struct ini_entry *entry, const char *section)
{
    if (g_str_equal(section, "source") && g_str_equal(entry->section, "gray")) {
        return g_str_equal(entry->key, "bits");
    }
    return g_str_equal(entry->section, section) && !g_str_equal(entry->key, "part");
}

GPtrArray *part_read(const char *section, const char *name, const char *folder, char **source,
                     GError **error)
{
    g_autoptr(GPtrArray) entries = read_entries(name, folder, source, error);
    if (entries && entries->len == 0) {
        fail(error, STATUS_BAD_INPUT, "%s sets no key", *source);
        return NULL;
    }
    for (unsigned index = 0; entries && index < entries->len; index++) {
        const struct ini_entry *entry = entries->pdata[index];
        if (!belongs(entry, section)) {
            g_autofree char *whole = g_strconcat(entry->section, ".", entry->key, NULL);
            g_autofree char *shown = text_excerpt(whole);
            fail(error, STATUS_BAD_INPUT, "%s:%u: %s does not belong in a %s driver's file",
                 *source, entry->line, shown, section);
            return NULL;
        }
    }
    return g_steal_pointer(&entries);
}
