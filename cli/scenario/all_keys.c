#include "scenario/all_keys.h"

#include "scenario/key_table.h"

const struct key *key_at(size_t index)
{
    static const struct key_list *const lists[] = {&run_keys, &glass_keys, &driver_keys,
                                                   &firmware_keys, &meter_keys};
    for (size_t list = 0; list < G_N_ELEMENTS(lists); list++) {
        if (index < lists[list]->count) {
            return &lists[list]->keys[index];
        }
        index -= lists[list]->count;
    }
    return NULL;
}

const struct key *key_find(const char *name)
{
    const struct key *key = key_at(0);
    for (size_t next = 1; key && !g_str_equal(key->name, name) && g_strcmp0(key->alias, name) != 0;
         next++) {
        key = key_at(next);
    }
    return key;
}
