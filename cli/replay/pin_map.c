#include "replay/pin_map.h"

#include <tconsim/pins.h>

#include "input/input.h"
#include "input/text.h"
#include "support/nearest.h"

struct connector {
    const struct pin_map *map;
    const char *capture_name;
    const struct channels *channels;
    struct wiring *wiring;
    wire_set named; /* wires that the map has an entry for */
};

bool pin_map_read(struct pin_map *map, const char *path, GError **error)
{
    *map = (struct pin_map){path, path ? ini_read_file(path, error) : NULL};
    return !path || map->entries;
}

void pin_map_clear(struct pin_map *map)
{
    g_clear_pointer(&map->entries, g_ptr_array_unref);
}

char *pin_map_list_wires(wire_set wires)
{
    g_autoptr(GArray) all = wires_list(TCON_MAX_DEMUX, WHOLE_BUS);
    GString *list = g_string_new(NULL);
    for (unsigned index = 0; index < all->len; index++) {
        const struct wire *wire = &g_array_index(all, struct wire, index);
        if (wires >> wire->bit & 1) {
            g_string_append_printf(list, "%s%s", list->len ? ", " : "", wire->name);
        }
    }
    return g_string_free(list, false);
}

static size_t scope_length(const char *name)
{
    const char *dot = strrchr(name, '.');
    return dot ? (size_t)(dot + 1 - name) : 0;
}

/* Moves the tap whose scope holds all the others to the front. False: there is none. */
static bool put_outermost_first(GArray *taps)
{
    struct tap *all = (struct tap *)taps->data;
    for (unsigned index = 1; index < taps->len; index++) {
        if (scope_length(all[index].name) < scope_length(all[0].name)) {
            const struct tap outer = all[index];
            all[index] = all[0];
            all[0] = outer;
        }
    }
    const size_t length = scope_length(all[0].name);
    for (unsigned index = 1; index < taps->len; index++) {
        if (scope_length(all[index].name) == length ||
            strncmp(all[index].name, all[0].name, length) != 0) {
            return false;
        }
    }
    return true;
}

static bool connect_channel(struct connector *connector, wire_set wire, const char *name,
                            GError **error)
{
    g_autoptr(GArray) taps = channels_find(connector->channels, name);
    g_autofree char *excerpt = text_excerpt(name);
    if (taps->len == 0) {
        g_autofree char *list = channels_list(connector->channels);
        return fail(error, STATUS_BAD_INPUT, "%s has no channel called \"%s\"\n  its channels: %s",
                    connector->capture_name, excerpt, list);
    }
    if (!put_outermost_first(taps)) {
        g_autofree char *list = channels_list_taps(taps);
        return fail(error, STATUS_BAD_INPUT,
                    "%s has more than one channel called \"%s\": give its full name with --pins\n"
                    "  they are: %s",
                    connector->capture_name, excerpt, list);
    }
    for (unsigned index = 0; index < taps->len; index++) {
        const struct connection connection = {g_array_index(taps, struct tap, index), wire,
                                              index > 0, 'x'};
        g_array_append_val(connector->wiring->connections, connection);
    }
    connector->wiring->known |= wire;
    return true;
}

static bool connect_value(struct connector *connector, wire_set wire, const char *value,
                          GError **error)
{
    struct wiring *wiring = connector->wiring;
    const bool is_high = g_ascii_strcasecmp(value, "high") == 0;
    const size_t negation = g_ascii_strncasecmp(value, "not ", 4) == 0 ? 4 : *value == '!';
    connector->named |= wire;
    if (is_high || g_ascii_strcasecmp(value, "low") == 0) {
        wiring->known |= wire;
        wiring->tied_high |= is_high ? wire : 0;
        return true;
    }
    wiring->inverted |= negation ? wire : 0;
    value += negation + strspn(value + negation, " \t");
    return g_ascii_strcasecmp(value, "none") == 0 || connect_channel(connector, wire, value, error);
}

static bool connect_entry(struct connector *connector, const GArray *wires,
                          const struct ini_entry *entry, GError **error)
{
    const struct wire_words *words = wire_words_find(entry->key);
    g_autofree char *key = g_ascii_strup(words ? words->name : entry->key, -1);
    struct nearest nearest = {.typed = key};
    if (!g_str_equal(entry->section, "pins")) {
        return fail(error, STATUS_BAD_INPUT, "a pin map has one section, [pins]");
    }
    for (unsigned index = 0; index < wires->len; index++) {
        const struct wire *wire = &g_array_index(wires, struct wire, index);
        if (g_str_equal(wire->name, key)) {
            return connector->named >> wire->bit & 1
                       ? fail(error, STATUS_BAD_INPUT, "that is %s, which the map has already", key)
                       : connect_value(connector, WIRE_AT(wire->bit), entry->value, error);
        }
        nearest_offer(&nearest, wire->name);
    }
    g_autofree char *list = pin_map_list_wires(~(wire_set)0);
    return fail(error, STATUS_BAD_INPUT,
                "there is no such wire; did you mean %s?\n  allowed: %s, and the words that "
                "`tconsim keys pins` lists",
                nearest.name, list);
}

static bool connect_entries(struct connector *connector, const GArray *wires, GError **error)
{
    const GPtrArray *entries = connector->map->entries;
    for (unsigned index = 0; entries && index < entries->len; index++) {
        const struct ini_entry *entry = entries->pdata[index];
        if (!connect_entry(connector, wires, entry, error)) {
            g_autofree char *key = text_excerpt(entry->key);
            g_prefix_error(error, "%s:%u: %s: ", connector->map->path, entry->line, key);
            return false;
        }
    }
    return true;
}

/* `names` are parted by spaces. The first that a channel has is taken. */
static bool connect_if_present(struct connector *connector, const struct wire *wire,
                               const char *names, GError **error)
{
    g_auto(GStrv) list = g_strsplit(names, " ", -1);
    for (char **name = list; *name && !(connector->named >> wire->bit & 1); name++) {
        g_autoptr(GArray) taps = channels_find(connector->channels, *name);
        if (taps->len > 0) {
            return connect_channel(connector, WIRE_AT(wire->bit), *name, error);
        }
    }
    return true;
}

static bool connect_by_name(struct connector *connector, const GArray *wires, bool uses_words,
                            GError **error)
{
    for (unsigned index = 0; index < wires->len; index++) {
        const struct wire *wire = &g_array_index(wires, struct wire, index);
        const struct wire_words *words = uses_words ? wire_words_find(wire->name) : NULL;
        if (!connect_if_present(connector, wire, words ? words->words : wire->name, error)) {
            return false;
        }
    }
    return true;
}

static bool connect_by_words(struct connector *connector, const GArray *wires, GError **error)
{
    if (!connect_by_name(connector, wires, true, error)) {
        return false;
    }
    if (!connector->wiring->known) {
        g_autofree char *list = channels_list(connector->channels);
        return fail(error, STATUS_BAD_INPUT,
                    "%s: no channel has the name of a wire: say which is which with --pins\n"
                    "  its channels: %s",
                    connector->capture_name, list);
    }
    g_autofree char *list = pin_map_list_wires(connector->wiring->known);
    notice("%s: by their data-sheet names, channels are taken as %s, each active high; --pins can "
           "say otherwise",
           connector->capture_name, list);
    return true;
}

bool pin_map_connect(const struct pin_map *map, const char *capture_name,
                     const struct channels *channels, struct wiring *wiring, GError **error)
{
    g_autoptr(GArray) wires = wires_list(TCON_MAX_DEMUX, WHOLE_BUS);
    struct connector connector = {map, capture_name, channels, wiring, 0};
    *wiring = (struct wiring){.connections = g_array_new(false, false, sizeof(struct connection))};
    return connect_entries(&connector, wires, error) &&
           connect_by_name(&connector, wires, false, error) &&
           (wiring->known || connect_by_words(&connector, wires, error));
}
