/* Value change dumps (IEEE 1364). Bit n of a vector is the channel NAME[n]. */
#include <math.h>

#include "replay/readers.h"

#define SPACE " \t\f\v"
#define MOST_WORDS 8U
#define WIDEST_VECTOR 64U
#define DEEPEST_SCOPE 64U

/* Several variables may share an identifier. */
struct variable {
    unsigned first_channel; /* the lowest bit's */
    unsigned width;         /* 0: it has no channels, as a real number has none */
    struct variable *alias;
};

struct vcd {
    struct lines *lines;
    struct recorder *recorder;
    char *rest; /* of the line */
    long double tick_ns;
    GPtrArray *scopes, *variables;
    GHashTable *by_identifier;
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

/* Takes a range such as [7:0] off the name. */
static void take_range(char *name, unsigned width, long *lowest, long *step)
{
    char *range = strrchr(name, '[');
    const char *colon = range ? strchr(range, ':') : NULL;
    *lowest = colon ? CLAMP(strtol(colon + 1, NULL, 10), -G_MAXINT, G_MAXINT) : 0;
    *step = colon && strtol(range + 1, NULL, 10) < *lowest ? -1 : 1;
    if (colon && width > 1) {
        *range = '\0';
    }
}

static char *full_name(const struct vcd *vcd, char **words)
{
    GString *name = g_string_new(NULL);
    for (unsigned index = 0; index < vcd->scopes->len; index++) {
        g_string_append_printf(name, "%.64s.", (char *)vcd->scopes->pdata[index]);
    }
    for (char **word = words; *word; word++) {
        g_string_append_printf(name, "%s%.64s", word > words && **word != '[' ? " " : "", *word);
    }
    return g_string_free(name, false);
}

static void add_channels(struct vcd *vcd, char **name_words, unsigned width)
{
    g_autofree char *name = full_name(vcd, name_words);
    long lowest;
    long step;
    take_range(name, width, &lowest, &step);
    for (unsigned bit = 0; bit < width; bit++) {
        g_autofree char *numbered = g_strdup_printf("%s[%ld]", name, lowest + step * (long)bit);
        recorder_add_channel(vcd->recorder, width > 1 ? numbered : name);
    }
}

static void declare_variable(struct vcd *vcd, GPtrArray *section)
{
    char **words = (char **)section->pdata;
    guint64 width;
    if (section->len < 4 || !g_ascii_string_to_unsigned(words[1], 10, 0, G_MAXINT, &width, NULL)) {
        lines_fail(vcd->lines, "expected $var TYPE WIDTH IDENTIFIER NAME $end");
        return;
    }
    const bool is_logic = !g_str_has_prefix(words[0], "real") && width <= WIDEST_VECTOR;
    struct variable *variable = g_new(struct variable, 1);
    *variable = (struct variable){vcd->recorder->channels->len, is_logic ? (unsigned)width : 0,
                                  g_hash_table_lookup(vcd->by_identifier, words[2])};
    g_ptr_array_add(vcd->variables, variable);
    g_hash_table_insert(vcd->by_identifier, g_strdup(words[2]), variable);
    add_channels(vcd, words + 3, variable->width);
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

static bool read_header(struct vcd *vcd)
{
    for (const char *word; !vcd->lines->error && (word = next_word(vcd));) {
        if (*word != '$') {
            return lines_refuse(vcd->lines, word, "is not a declaration, such as $var");
        }
        g_autofree char *keyword = g_strdup(word);
        g_autoptr(GPtrArray) words = read_section(vcd);
        if (words && g_str_equal(keyword, "$enddefinitions")) {
            return vcd->tick_ns > 0 || lines_fail(vcd->lines, "there is no $timescale above");
        }
        if (words) {
            declare(vcd, keyword, words);
        }
    }
    return lines_fail(vcd->lines, "the file ends before $enddefinitions");
}

/* A value that is shorter than its vector is padded on the left. */
static void change(struct vcd *vcd, const char *identifier, const char *levels)
{
    const struct variable *variable =
        identifier ? g_hash_table_lookup(vcd->by_identifier, identifier) : NULL;
    const size_t length = strlen(levels);
    const char *padding = *levels == '1' ? "0" : levels;
    if (!variable) {
        lines_refuse(vcd->lines, identifier ? identifier : "", "is the identifier of no $var");
    }
    for (; variable; variable = variable->alias) {
        for (unsigned bit = 0; bit < variable->width; bit++) {
            const char *level = bit < length ? &levels[length - 1 - bit] : padding;
            if (!recorder_set_level(vcd->recorder, variable->first_channel + bit, *level)) {
                lines_refuse(vcd->lines, levels, "is not a level: 0, 1, x or z");
            }
        }
    }
}

static void read_change(struct vcd *vcd, const char *word)
{
    guint64 ticks;
    if (strchr("01xXzZ", *word)) {
        change(vcd, word + 1, (char[]){*word, '\0'});
    } else if (*word == '#' &&
               g_ascii_string_to_unsigned(word + 1, 10, 0, G_MAXUINT64, &ticks, NULL)) {
        recorder_set_time(vcd->recorder, (long double)ticks * vcd->tick_ns);
    } else if (strchr("bBrR", *word)) {
        g_autofree char *levels = g_strdup(word + 1);
        change(vcd, next_word(vcd), levels);
    } else if (g_str_equal(word, "$comment")) {
        g_autoptr(GPtrArray) ignored G_GNUC_UNUSED = read_section(vcd);
    } else if (!g_str_has_prefix(word, "$dump") && !g_str_equal(word, "$end")) {
        lines_refuse(vcd->lines, word, "is neither a time, such as #120, nor a change, such as 1!");
    }
}

void vcd_read(struct lines *lines, struct recorder *recorder)
{
    g_autoptr(GPtrArray) scopes = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) variables = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GHashTable) table = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    struct vcd vcd = {lines, recorder, NULL, 0, scopes, variables, table};
    if (read_header(&vcd) && recorder_connect(recorder) && recorder_set_time(recorder, 0)) {
        for (const char *word; !lines->error && (word = next_word(&vcd));) {
            read_change(&vcd, word);
        }
    }
}
