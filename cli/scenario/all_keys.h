/* The whole table of scenario keys. */
#ifndef CLI_SCENARIO_ALL_KEYS_H
#define CLI_SCENARIO_ALL_KEYS_H

#include "scenario/keys.h"

/* NULL past the last. Keys of one section are together, and come after those that they need. */
const struct key *key_at(size_t index);
const struct key *key_find(const char *name);

#endif
