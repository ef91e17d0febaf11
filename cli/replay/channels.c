#include "replay/channels.h"

#include "input/text.h"

#define NAMES_LISTED 40U
#define LONGEST_LISTED_CHARACTERS 200
#define MOST_TAPS 64U

struct entry {
    struct channel channel;
    const char *folded;
};

struct spelling {
    const char *typed, *folded;
};

enum fit {
    FIT_NONE,
    FIT_FOLDED_END,
    FIT_END,
    FIT_FOLDED_WHOLE,
    FIT_WHOLE
};

struct search {
    GArray *taps;
    enum fit best;
};

void channels_init(struct channels *channels)
{
    *channels = (struct channels){.entries = g_array_new(false, false, sizeof(struct entry)),
                                  .names = g_string_chunk_new(4096)};
}

void channels_clear(struct channels *channels)
{
    g_array_unref(channels->entries);
    g_string_chunk_free(channels->names);
}

/* Saleae writes `Channel 0` in CSV and `Channel_0` in VCD. Simulators differ on the space before
 * an index, and on the backslash of an escaped name. */
static char *fold(const char *name)
{
    g_autofree char *valid = g_utf8_make_valid(name + (*name == '.'), -1);
    char *folded = g_utf8_casefold(valid, -1);
    char *out = folded;
    for (const char *at = folded; *at; at++) {
        if (*at != '\\' && !(*at == ' ' && at[1] == '[')) {
            *out++ = *at;
        }
    }
    *out = '\0';
    return g_strdelimit(folded, " ", '_');
}

bool channels_add(struct channels *channels, const struct channel *channel)
{
    g_autofree char *decoded = text_decode("", channel->name, strlen(channel->name), NULL);
    const char *name = decoded ? g_strstrip(decoded) : "";
    g_autofree char *folded = fold(name);
    struct entry entry = {*channel, g_string_chunk_insert(channels->names, folded)};
    entry.channel.name = g_string_chunk_insert(channels->names, name);
    g_array_append_val(channels->entries, entry);
    channels->signal_count = MAX(channels->signal_count, channel->signal + 1);
    channels->name_bytes += strlen(name) + 1;
    return channels->name_bytes <= (size_t)CHANNELS_MAX_NAME_MB << 20;
}

static bool ends_in(const char *path, const char *name)
{
    return g_str_has_suffix(path, name) && strlen(path) > strlen(name) &&
           path[strlen(path) - strlen(name) - 1] == '.';
}

static enum fit fit_of(const struct entry *entry, struct spelling name)
{
    if (g_str_equal(entry->folded, name.folded)) {
        return g_str_equal(entry->channel.name, name.typed) ? FIT_WHOLE : FIT_FOLDED_WHOLE;
    }
    if (ends_in(entry->folded, name.folded)) {
        return ends_in(entry->channel.name, name.typed) ? FIT_END : FIT_FOLDED_END;
    }
    return FIT_NONE;
}

static void offer(struct search *search, enum fit fit, const struct channel *channel, unsigned bit)
{
    if (fit == FIT_NONE || fit < search->best) {
        return;
    }
    if (fit > search->best) {
        search->best = fit;
        g_array_set_size(search->taps, 0);
    }
    for (unsigned index = 0; index < search->taps->len; index++) {
        const struct tap *known = &g_array_index(search->taps, struct tap, index);
        if (known->signal == channel->signal && known->bit == bit) {
            return;
        }
    }
    if (search->taps->len < MOST_TAPS) {
        const struct tap tap = {channel->name, channel->signal, bit};
        g_array_append_val(search->taps, tap);
    }
}

/* The NAME of NAME[n], or NULL. */
static char *split_index(const char *name, gint64 *index)
{
    const char *bracket = strrchr(name, '[');
    if (!bracket || !g_str_has_suffix(bracket, "]")) {
        return NULL;
    }
    g_autofree char *digits = g_strndup(bracket + 1, strlen(bracket) - 2);
    return g_ascii_string_to_signed(digits, 10, -G_MAXINT, G_MAXINT, index, NULL)
               ? g_strchomp(g_strndup(name, (gsize)(bracket - name)))
               : NULL;
}

GArray *channels_find(const struct channels *channels, const char *name)
{
    struct search search = {g_array_new(false, false, sizeof(struct tap)), FIT_NONE};
    gint64 index = 0;
    g_autofree char *folded = fold(name);
    g_autofree char *stem = split_index(name, &index);
    g_autofree char *folded_stem = stem ? fold(stem) : NULL;
    for (unsigned number = 0; number < channels->entries->len; number++) {
        const struct entry *entry = &g_array_index(channels->entries, struct entry, number);
        const struct channel *channel = &entry->channel;
        const gint64 bit = (index - channel->lowest_index) * channel->index_step;
        if (channel->width == 1) {
            offer(&search, fit_of(entry, (struct spelling){name, folded}), channel, 0);
        }
        if (stem && channel->is_vector && bit >= 0 && bit < channel->width) {
            offer(&search, fit_of(entry, (struct spelling){stem, folded_stem}), channel,
                  (unsigned)bit);
        }
    }
    return search.taps;
}

/* The end of a long name tells it from its neighbours, so that is the part to show. */
static void list_name(GString *list, const char *name)
{
    const long extra = g_utf8_strlen(name, -1) - LONGEST_LISTED_CHARACTERS;
    g_string_append_printf(list, "%s%s", list->len ? ", " : "", extra > 0 ? "..." : "");
    for (const char *at = g_utf8_offset_to_pointer(name, MAX(extra, 0)); *at; at++) {
        g_string_append_c(list, g_ascii_iscntrl(*at) ? ' ' : *at);
    }
}

char *channels_list(const struct channels *channels)
{
    GString *list = g_string_new(NULL);
    for (unsigned index = 0; index < MIN(channels->entries->len, NAMES_LISTED); index++) {
        const struct channel *channel =
            &g_array_index(channels->entries, struct entry, index).channel;
        list_name(list, channel->name);
        if (channel->is_vector) {
            g_string_append_printf(list, "[%ld:%ld]",
                                   channel->lowest_index +
                                       channel->index_step * ((long)channel->width - 1),
                                   channel->lowest_index);
        }
    }
    g_string_append(list, channels->entries->len > NAMES_LISTED ? ", ..." : "");
    return g_string_free(list, false);
}

char *channels_list_taps(const GArray *taps)
{
    GString *list = g_string_new(NULL);
    for (unsigned index = 0; index < taps->len; index++) {
        list_name(list, g_array_index(taps, struct tap, index).name);
    }
    return g_string_free(list, false);
}
