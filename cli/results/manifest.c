#include "results/manifest.h"

#include <glib/gstdio.h>
#include <stdbool.h>
#include <stdio.h>

#include "support/guard.h"

#define SAMPLE_BYTES 0x10000U

/* Identifies a file by its size and a checksum of its start. Unlike a date, these survive a copy of
 * the folder. */
static char *describe(const char *folder, const char *name)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    GStatBuf status;
    FILE *file = g_lstat(path, &status) == 0 && S_ISREG(status.st_mode) ? fopen(path, "rbe") : NULL;
    if (!file) {
        return g_strdup("");
    }
    g_autofree guchar *sample = g_malloc(SAMPLE_BYTES);
    size_t bytes = fread(sample, 1, SAMPLE_BYTES, file);
    fclose(file);
    g_autofree char *checksum = g_compute_checksum_for_data(G_CHECKSUM_SHA1, sample, bytes);
    return g_strdup_printf("%s %lld %s", checksum, (long long)status.st_size, name);
}

char *manifest_make(const char *folder, const GPtrArray *names)
{
    GString *text = g_string_new(NULL);
    for (unsigned index = 0; index < names->len; index++) {
        g_autofree char *line = describe(folder, names->pdata[index]);
        g_string_append_printf(text, "%s\n", line);
    }
    return g_string_free(text, false);
}

GPtrArray *manifest_unchanged(const char *folder, const char *manifest)
{
    GPtrArray *names = g_ptr_array_new_with_free_func(g_free);
    g_autofree char *path = g_build_filename(folder, manifest, NULL);
    g_autofree char *text = NULL;
    if (!g_file_get_contents(path, &text, NULL, NULL)) {
        return names;
    }
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    for (char **line = lines; *line; line++) {
        const char *space = strrchr(*line, ' ');
        g_autofree char *now = space && !strchr(space, '/') ? describe(folder, space + 1) : NULL;
        if (now && g_str_equal(now, *line)) {
            g_ptr_array_add(names, g_strdup(space + 1));
        }
    }
    return names;
}

bool manifest_check_inputs(const char *folder, const char *manifest, GError **error)
{
    g_autoptr(GPtrArray) names = manifest_unchanged(folder, manifest);
    for (unsigned index = 0; index < names->len; index++) {
        g_autofree char *result = g_build_filename(folder, names->pdata[index], NULL);
        if (!guard_check_removal(result, error)) {
            return false;
        }
    }
    return true;
}
