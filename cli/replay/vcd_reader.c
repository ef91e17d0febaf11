/* Value change dumps (IEEE 1364). Variables with one identifier are one signal. */
#include <math.h>

#include "replay/readers.h"

#define SPACE " \t\f\v"
#define MOST_WORDS 8U
#define DEEPEST_SCOPE 256U
#define LEVELS "01xXzZuUwWhHlL-"

struct vcd {
    struct lines *lines;
    struct recorder *recorder;
    char *rest; /* of the line */
    long double tick_ns;
    GPtrArray *scopes;
    GHashTable *signals; /* identifier to the signal's number */
};

/* Valid until the next call. NULL at the end. */
static char *next_word(struct vcd *vcd)
{
    char *word = vcd->rest ? strtok_r(NULL, SPACE, &vcd->rest) : NULL;
    while (!word && lines_next(vcd->lines)) {
        word = strtok_r(vcd->lines->text->str, SPACE, &vcd->rest);
    }
    return word;
}

/* The first few words up to $end. NULL if that never comes. */
static GPtrArray *read_section(struct vcd *vcd)
{
    g_autoptr(GPtrArray) words = g_ptr_array_new_null_terminated(MOST_WORDS, g_free, true);
    for (const char *word; (word = next_word(vcd));) {
        if (g_str_equal(word, "$end")) {
            return g_steal_pointer(&words);
        }
        if (words->len < MOST_WORDS) {
            g_ptr_array_add(words, g_strdup(word));
        }
    }
    lines_fail(vcd->lines, "the file ends where $end is due");
    return NULL;
}

static void set_timescale(struct vcd *vcd, GPtrArray *words)
{
    static const char *const units[] = {"fs", "ps", "ns", "us", "ms", "s"};
    g_autofree char *text = g_strjoinv("", (char **)words->pdata);
    char *unit;
    const double count = g_ascii_strtod(text, &unit);
    for (size_t index = 0; index < G_N_ELEMENTS(units); index++) {
        if (count > 0 && isfinite(count) && g_ascii_strcasecmp(unit, units[index]) == 0) {
            vcd->tick_ns = count * powl(1000, (long double)index - 2);
            return;
        }
    }
    lines_refuse(vcd->lines, text, "is not a timescale, such as 1 ns or 100 ps");
}

/* Takes a range such as [7:0] off the name. False: it has none. */
static bool take_range(char *name, struct channel *channel)
{
    char *range = strrchr(name, '[');
    const char *colon = range && g_str_has_suffix(range, "]") ? strchr(range, ':') : NULL;
    if (colon) {
        channel->lowest_index = CLAMP(strtol(colon + 1, NULL, 10), -G_MAXINT, G_MAXINT);
        channel->index_step = strtol(range + 1, NULL, 10) < channel->lowest_index ? -1 : 1;
        *range = '\0';
    }
    return colon != NULL;
}

static char *full_name(const struct vcd *vcd, char **words)
{
    GString *name = g_string_new(NULL);
    for (unsigned index = 0; index < vcd->scopes->len; index++) {
        const char *scope = vcd->scopes->pdata[index];
        g_string_append_printf(name, "%s%s", scope, *scope ? "." : "");
    }
    for (char **word = words; *word; word++) {
        g_string_append_printf(name, "%s%s", word > words && **word != '[' ? " " : "", *word);
    }
    return g_string_free(name, false);
}

static void add_channel(struct vcd *vcd, char **name_words, unsigned signal, unsigned width)
{
    g_autofree char *name = full_name(vcd, name_words);
    struct channel channel = {.name = name, .signal = signal, .width = width, .index_step = 1};
    if (width == 1) { /* a vector of one bit also answers to its name as written, NAME[0:0] */
        recorder_add_channel(vcd->recorder, &channel);
    }
    channel.is_vector = take_range(name, &channel) || width > 1;
    if (channel.is_vector) {
        recorder_add_channel(vcd->recorder, &channel);
    }
}

static unsigned declare_signal(struct vcd *vcd, const char *identifier)
{
    unsigned *signal = g_hash_table_lookup(vcd->signals, identifier);
    if (!signal) {
        signal = g_new(unsigned, 1);
        *signal = g_hash_table_size(vcd->signals);
        g_hash_table_insert(vcd->signals, g_strdup(identifier), signal);
    }
    return *signal;
}

static void declare_variable(struct vcd *vcd, GPtrArray *section)
{
    char **words = (char **)section->pdata;
    guint64 width;
    if (section->len < 4 || !g_ascii_string_to_unsigned(words[1], 10, 0, G_MAXINT, &width, NULL)) {
        lines_fail(vcd->lines, "expected $var TYPE WIDTH IDENTIFIER NAME $end");
        return;
    }
    const unsigned signal = declare_signal(vcd, words[2]);
    if (width > 0 && !strstr(words[0], "real") && !g_str_equal(words[0], "string")) {
        add_channel(vcd, words + 3, signal, (unsigned)width);
    }
}

static void declare(struct vcd *vcd, const char *keyword, GPtrArray *words)
{
    if (g_str_equal(keyword, "$timescale")) {
        set_timescale(vcd, words);
    } else if (g_str_equal(keyword, "$var")) {
        declare_variable(vcd, words);
    } else if (g_str_equal(keyword, "$scope") && vcd->scopes->len == DEEPEST_SCOPE) {
        lines_fail(vcd->lines, "scopes are nested more than %u deep", DEEPEST_SCOPE);
    } else if (g_str_equal(keyword, "$scope")) {
        g_ptr_array_add(vcd->scopes, g_strdup(words->len > 1 ? words->pdata[1] : ""));
    } else if (g_str_equal(keyword, "$upscope") && vcd->scopes->len > 0) {
        g_ptr_array_remove_index(vcd->scopes, vcd->scopes->len - 1);
    }
}

/* Returns the first word after the declarations, or NULL. Migen leaves $enddefinitions out. */
static const char *read_header(struct vcd *vcd)
{
    for (const char *word; !vcd->lines->error && (word = next_word(vcd));) {
        if (g_str_has_prefix(word, "$dump") || (*word == '#' && g_ascii_isdigit(word[1]))) {
            return word;
        }
        if (*word != '$') {
            lines_refuse(vcd->lines, word, "is not a declaration, such as $var");
            return NULL;
        }
        g_autofree char *keyword = g_strdup(word);
        g_autoptr(GPtrArray) words = read_section(vcd);
        if (words && g_str_equal(keyword, "$enddefinitions")) {
            return "$end";
        }
        if (words) {
            declare(vcd, keyword, words);
        }
    }
    lines_fail(vcd->lines, "the file ends before $enddefinitions");
    return NULL;
}

static void assume_timescale(struct vcd *vcd, double sample_rate_hz)
{
    vcd->tick_ns = sample_rate_hz > 0 ? 1e9L / sample_rate_hz : 1;
    if (sample_rate_hz <= 0) {
        notice("%s: there is no $timescale, so a step of time is taken to be 1 ns; --sample-rate "
               "gives another number of steps in a second",
               vcd->lines->name);
    }
}

/* `digits` is NULL for a real number or a string, which no wire can take. */
static void change(struct vcd *vcd, const char *identifier, const char *digits)
{
    const unsigned *signal = identifier ? g_hash_table_lookup(vcd->signals, identifier) : NULL;
    if (!signal) {
        lines_refuse(vcd->lines, identifier ? identifier : "", "is the identifier of no $var");
    } else if (!digits && recorder_uses(vcd->recorder, *signal)) {
        lines_refuse(vcd->lines, identifier, "drives a wire, but is given a number or a string");
    } else if (digits && !recorder_set_value(vcd->recorder, *signal, digits)) {
        lines_refuse(vcd->lines, digits, "is not a level: 0, 1, x, z, or U, W, L, H or - of VHDL");
    }
}

/* Migen writes fractions, as in #3.5. */
static bool read_ticks(const char *text, long double *ticks)
{
    guint64 whole = 0;
    if (g_ascii_string_to_unsigned(text, 10, 0, G_MAXUINT64, &whole, NULL)) {
        *ticks = (long double)whole;
        return true;
    }
    char *end;
    *ticks = g_ascii_strtod(text, &end);
    return g_ascii_isdigit(*text) && !*end && !strpbrk(text, "xX");
}

static void read_change(struct vcd *vcd, const char *word)
{
    long double ticks;
    if (strchr(LEVELS, *word)) {
        const char digits[] = {*word, '\0'};
        change(vcd, word[1] ? word + 1 : next_word(vcd), digits);
    } else if (*word == '#' && read_ticks(word + 1, &ticks)) {
        recorder_set_time(vcd->recorder, ticks * vcd->tick_ns);
    } else if (strchr("bB", *word)) {
        g_autofree char *digits = g_strdup(word + 1);
        change(vcd, next_word(vcd), digits);
    } else if (strchr("rRsS", *word)) {
        change(vcd, next_word(vcd), NULL);
    } else if (g_str_equal(word, "$comment")) {
        g_autoptr(GPtrArray) ignored G_GNUC_UNUSED = read_section(vcd);
    } else if (!g_str_has_prefix(word, "$dump") && !g_str_equal(word, "$end")) {
        lines_refuse(vcd->lines, word, "is neither a time, such as #120, nor a change, such as 1!");
    }
}

void vcd_read(struct lines *lines, struct recorder *recorder, double sample_rate_hz)
{
    g_autoptr(GPtrArray) scopes = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GHashTable) signals = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    struct vcd vcd = {lines, recorder, NULL, 0, scopes, signals};
    const char *word = read_header(&vcd);
    if (!word || !recorder_connect(recorder) || !recorder_set_time(recorder, 0)) {
        return;
    }
    if (vcd.tick_ns <= 0) {
        assume_timescale(&vcd, sample_rate_hz);
    }
    for (; word && !lines->error; word = next_word(&vcd)) {
        read_change(&vcd, word);
    }
}
