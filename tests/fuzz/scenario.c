/* The input as a scenario file, and each of its values as a quantity. */
#include <math.h>
#include <sys/mman.h>
#include <unistd.h>

#include "fuzz.h"
#include "scenario/all_keys.h"
#include "scenario/scenario.h"

static void check_quantity(const char *text, enum unit unit)
{
    double value = 0;
    double back = 0;
    g_autoptr(GArray) list = quantity_parse_list(text, unit, NULL);
    g_assert_true(!list || list->len > 0);
    if (quantity_parse(text, unit, &value, NULL)) {
        g_autofree char *printed = quantity_format(value, unit);
        g_assert_true(isfinite(value) && quantity_parse(printed, unit, &back, NULL));
        g_assert_true(back == value);
    }
}

static void check_scenario(const uint8_t *data, size_t size)
{
    int descriptor = memfd_create("scenario", 0);
    g_assert_true(write(descriptor, data, size) == (ssize_t)size);
    g_autofree char *path = g_strdup_printf("/proc/self/fd/%d", descriptor);
    g_autoptr(GError) error = NULL;
    struct scenario *scenario = scenario_load(&(struct scenario_request){.file = path}, &error);
    g_assert_true(scenario ? !error : error && error->code == STATUS_BAD_INPUT);
    if (scenario) {
        g_free(scenario_make_job(scenario));
        g_free(scenario_dump(scenario));
    }
    scenario_free(scenario);
    close(descriptor);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(GPtrArray) entries = ini_read_bytes("input", data, size, NULL);
    bool names_a_file = false;
    for (guint i = 0; entries && i < entries->len; i++) {
        const struct ini_entry *entry = entries->pdata[i];
        g_autofree char *name = g_strconcat(entry->section, ".", entry->key, NULL);
        const struct key *key = key_find(name);
        check_quantity(entry->value, key ? key->unit : (enum unit)(i % (UNIT_PERCENT + 1)));
        names_a_file |= key && (key->is_path || g_str_equal(name, "video.modeline")) &&
                        strpbrk(entry->value, "/~");
    }
    /* Made-up paths must not lead to the machine's own files. */
    if (entries && !names_a_file) {
        check_scenario(data, size);
    }
    return 0;
}
