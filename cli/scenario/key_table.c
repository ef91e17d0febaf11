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
