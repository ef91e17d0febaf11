/* Which of an analyser's channels is which of the panel's wires. */
#ifndef CLI_REPLAY_PIN_MAP_H
#define CLI_REPLAY_PIN_MAP_H

#include "replay/channels.h"
#include "results/wires.h"
#include "support/error.h"

struct pin_map {
    const char *path;
    GPtrArray *entries; /* of struct ini_entry; NULL when there is no file */
};

/* A bit that drives a wire. An HDL simulator may dump a net once for each module that it passes
 * through. The outermost then drives the wire, and the others are copies, which must agree. */
struct connection {
    struct tap tap;
    wire_set wire;
    bool is_copy; /* of the last connection before it that is none */
    char level;   /* for the recorder: 0, 1 or x */
};

struct wiring {
    GArray *connections; /* of struct connection */
    wire_set known, inverted, tied_high;
};

/* `path` may be NULL. The entries are checked by pin_map_connect. */
bool pin_map_read(struct pin_map *map, const char *path, GError **error);
void pin_map_clear(struct pin_map *map);

/* A wire that the map does not name takes the channel of its own name, if there is one. If none
 * has one, the data sheets' words are tried. The caller frees the array of connections. */
bool pin_map_connect(const struct pin_map *map, const char *capture_name,
                     const struct channels *channels, struct wiring *wiring, GError **error);

/* The names of these wires, parted by commas. */
char *pin_map_list_wires(wire_set wires);

#endif
