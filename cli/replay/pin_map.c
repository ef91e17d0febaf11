#include "replay/pin_map.h"

#include <tconsim/pins.h>

#include "input/input.h"
#include "input/text.h"
#include "support/nearest.h"

#define CHANNELS_LISTED 40U

struct connector {
    const struct pin_map *map;
    const char *capture_name;
    const GPtrArray *channels;
    struct wiring *wiring;
    uint64_t named; /* wires that the map has an entry for */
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

char *pin_map_list_wires(uint64_t wires)
{
    g_autoptr(GArray) all = wires_list(TCON_MAX_DEMUX, true);
    GString *list = g_string_new(NULL);
    for (unsigned index = 0; index < all->len; index++) {
        const struct wire *wire = &g_array_index(all, struct wire, index);
        if (wires >> wire->bit & 1) {
            g_string_append_printf(list, "%s%s", list->len ? ", " : "", wire->name);
        }
    }
    return g_string_free(list, false);
}

/* Saleae writes `Channel 0` in CSV and `Channel_0` in VCD. */
static char *fold(const char *name)
{
    g_autofree char *valid = g_utf8_make_valid(name, -1);
    return g_strdelimit(g_utf8_casefold(valid, -1), " ", '_');
}

static bool is_called(const char *channel, const char *folded_name)
{
    g_autofree char *path = fold(channel);
    const size_t extra = strlen(path) - strlen(folded_name);
    return g_str_has_suffix(path, folded_name) && (extra == 0 || path[extra - 1] == '.');
}

/* Returns how many channels have that name, and `found` takes the first. */
static unsigned find_channels(const GPtrArray *channels, const char *name, unsigned *found)
{
    g_autofree char *folded = fold(name);
    unsigned count = 0;
    for (unsigned index = channels->len; index-- > 0;) {
        if (is_called(channels->pdata[index], folded)) {
            *found = index;
            count++;
        }
    }
    return count;
}

static char *list_channels(const GPtrArray *channels)
{
    GString *list = g_string_new(NULL);
    for (unsigned index = 0; index < MIN(channels->len, CHANNELS_LISTED); index++) {
        g_autofree char *name = text_excerpt(channels->pdata[index]);
        g_string_append_printf(list, "%s%s", index ? ", " : "", name);
    }
    g_string_append(list, channels->len > CHANNELS_LISTED ? ", ..." : "");
    return g_string_free(list, false);
}

static bool connect_channel(struct connector *connector, uint64_t wire, const char *name,
                            GError **error)
{
    unsigned channel = 0;
    const unsigned count = find_channels(connector->channels, name, &channel);
    if (count != 1) {
        g_autofree char *excerpt = text_excerpt(name);
        g_autofree char *list = list_channels(connector->channels);
        return fail(error, STATUS_BAD_INPUT, "%s has %s channel called \"%s\"\n  its channels: %s",
                    connector->capture_name, count ? "more than one" : "no", excerpt, list);
    }
    g_array_index(connector->wiring->wires_of_channel, uint64_t, channel) |= wire;
    connector->wiring->known |= wire;
    return true;
}

static bool connect_value(struct connector *connector, uint64_t wire, const char *value,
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
    g_autofree char *key = g_ascii_strup(entry->key, -1);
    struct nearest nearest = {.typed = key};
    if (!g_str_equal(entry->section, "pins")) {
        return fail(error, STATUS_BAD_INPUT, "a pin map has one section, [pins]");
    }
    for (unsigned index = 0; index < wires->len; index++) {
        const struct wire *wire = &g_array_index(wires, struct wire, index);
        if (g_str_equal(wire->name, key)) {
            return connect_value(connector, UINT64_C(1) << wire->bit, entry->value, error);
        }
        nearest_offer(&nearest, wire->name);
    }
    g_autofree char *list = pin_map_list_wires(UINT64_MAX);
    return fail(error, STATUS_BAD_INPUT, "there is no such wire; did you mean %s?\n  allowed: %s",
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

static bool connect_by_name(struct connector *connector, const GArray *wires, GError **error)
{
    for (unsigned index = 0; index < wires->len; index++) {
        const struct wire *wire = &g_array_index(wires, struct wire, index);
        unsigned channel;
        if (!(connector->named >> wire->bit & 1) &&
            find_channels(connector->channels, wire->name, &channel) > 0 &&
            !connect_channel(connector, UINT64_C(1) << wire->bit, wire->name, error)) {
            return false;
        }
    }
    g_autofree char *list = list_channels(connector->channels);
    return connector->wiring->known ||
           fail(error, STATUS_BAD_INPUT,
                "%s: no channel has the name of a wire: say which is which with --pins\n"
                "  its channels: %s",
                connector->capture_name, list);
}

bool pin_map_connect(const struct pin_map *map, const char *capture_name, const GPtrArray *channels,
                     struct wiring *wiring, GError **error)
{
    g_autoptr(GArray) wires = wires_list(TCON_MAX_DEMUX, true);
    struct connector connector = {map, capture_name, channels, wiring, 0};
    *wiring = (struct wiring){.wires_of_channel = g_array_new(false, true, sizeof(uint64_t))};
    g_array_set_size(wiring->wires_of_channel, channels->len);
    return connect_entries(&connector, wires, error) && connect_by_name(&connector, wires, error);
}
