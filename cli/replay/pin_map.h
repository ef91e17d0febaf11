/* Which of an analyser's channels is which of the panel's wires. */
#ifndef CLI_REPLAY_PIN_MAP_H
#define CLI_REPLAY_PIN_MAP_H

#include "results/wires.h"
#include "support/error.h"

struct pin_map {
    const char *path;
    GPtrArray *entries; /* of struct ini_entry; NULL when there is no file */
};

/* Masks are as in wire_levels. */
struct wiring {
    GArray *wires_of_channel; /* of uint64_t */
    uint64_t known, inverted, tied_high;
};

/* `path` may be NULL. The entries are checked by pin_map_connect. */
bool pin_map_read(struct pin_map *map, const char *path, GError **error);
void pin_map_clear(struct pin_map *map);

/* A wire that the map does not name takes the channel of its own name, if there is one. A
 * channel's name may have scopes before it, parted by dots. The caller frees the array. */
bool pin_map_connect(const struct pin_map *map, const char *capture_name, const GPtrArray *channels,
                     struct wiring *wiring, GError **error);

/* The names of these wires, parted by commas. */
char *pin_map_list_wires(uint64_t wires);

#endif
