#include "input/c_macros.h"

#include <string.h>

#define MAX_DEPTH 64U
#define MAX_WORK ((size_t)64 << 20)
#define WORK_OF_A_CALL 64U
#define WORD_BYTES G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS "_"
#define SPACE " \t\n"

struct macro {
    char **parameters; /* NULL if it takes no brackets */
    char *body;
    bool expanding; /* within its own text, a macro's name is left alone */
};

static bool expand(struct c_macros *macros, const char *text, unsigned depth, GString *out);

static void free_macro(void *pointer)
{
    struct macro *macro = pointer;
    g_strfreev(macro->parameters);
    g_free(macro->body);
    g_free(macro);
}

void c_macros_init(struct c_macros *macros)
{
    *macros = (struct c_macros){g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_macro),
                                MAX_WORK};
}

void c_macros_clear(struct c_macros *macros)
{
    g_hash_table_unref(macros->by_name);
}

const char *c_token_end(const char *text)
{
    const char *at = text + 1;
    if (*text != '"') {
        return g_ascii_isalnum(*text) || *text == '_' ? at + strspn(at, WORD_BYTES) : at;
    }
    while (*at && *at != '"' && *at != '\n') {
        at += at[0] == '\\' && at[1] ? 2 : 1;
    }
    return at + (*at == '"');
}

/* Reads (a, f(b, c)) and moves `*text` past it. NULL if the bracket never closes. */
static char **take_list(const char **text)
{
    g_autoptr(GStrvBuilder) items = g_strv_builder_new();
    const char *start = *text + 1;
    unsigned depth = 0;
    for (const char *at = start; *at; at = c_token_end(at)) {
        if (depth == 0 && (*at == ',' || *at == ')')) {
            g_autofree char *item = g_strndup(start, (gsize)(at - start));
            g_strv_builder_add(items, g_strstrip(g_strdelimit(item, "\n", ' ')));
            start = at + 1;
        }
        if (*at == ')' && depth == 0) {
            *text = start;
            return g_strv_builder_end(items);
        }
        depth = depth + (*at == '(') - (*at == ')');
    }
    return NULL;
}

void c_macros_define(struct c_macros *macros, const char *definition)
{
    const char *rest = definition + strspn(definition, WORD_BYTES);
    char *name = g_strndup(definition, (gsize)(rest - definition));
    struct macro *macro = g_new0(struct macro, 1);
    macro->parameters = *rest == '(' ? take_list(&rest) : NULL;
    macro->body = g_strstrip(g_strdup(rest));
    g_hash_table_replace(macros->by_name, name, macro);
}

static bool spend(struct c_macros *macros, size_t work)
{
    macros->work_left -= MIN(work, macros->work_left);
    return macros->work_left > 0;
}

static const char *argument_for(const struct macro *macro, char **arguments, const char *word,
                                size_t length)
{
    for (size_t i = 0; arguments && arguments[i]; i++) {
        if (strncmp(macro->parameters[i], word, length) == 0 && !macro->parameters[i][length]) {
            return arguments[i];
        }
    }
    return NULL;
}

/* An argument is expanded before it goes in, unless ## joins it to its neighbour. */
static bool fill_in(struct c_macros *macros, const struct macro *macro, char **arguments,
                    unsigned depth, GString *out)
{
    const size_t count = arguments ? g_strv_length(arguments) : 0;
    bool joined = false;
    for (const char *at = macro->body; *at;) {
        const char *end = c_token_end(at);
        const char *next = end + strspn(end, SPACE);
        const bool joins = strncmp(next, "##", 2) == 0;
        const char *argument = argument_for(macro, arguments, at, (size_t)(end - at));
        if (!spend(macros, count + (size_t)(next - at) + (argument ? strlen(argument) : 0))) {
            return false;
        }
        if (!argument) {
            g_string_append_len(out, at, end - at);
        } else if (joins || joined) {
            g_string_append(out, argument);
        } else if (!expand(macros, argument, depth + 1, out)) {
            return false;
        }
        joined = joins;
        at = joins ? next + 2 + strspn(next + 2, SPACE) : end;
    }
    return true;
}

/* NULL unless as many arguments follow as the macro has parameters. */
static char **take_arguments(struct c_macros *macros, const struct macro *macro, const char **text)
{
    const char *end = *text + strspn(*text, SPACE);
    const bool opens = *end == '(';
    g_auto(GStrv) arguments = opens ? take_list(&end) : NULL;
    spend(macros, (size_t)(end - *text) + (opens && !arguments ? strlen(end) : 0));
    if (!arguments || g_strv_length(arguments) != g_strv_length(macro->parameters)) {
        return NULL;
    }
    *text = end;
    return g_steal_pointer(&arguments);
}

static bool call(struct c_macros *macros, struct macro *macro, char **arguments, unsigned depth,
                 GString *out)
{
    g_autoptr(GString) body = g_string_new(NULL);
    bool complete = spend(macros, WORK_OF_A_CALL) && fill_in(macros, macro, arguments, depth, body);
    macro->expanding = true;
    complete = complete && expand(macros, body->str, depth + 1, out);
    macro->expanding = false;
    return complete;
}

static struct macro *find_macro(const struct c_macros *macros, const char *word, const char *end)
{
    if (!g_ascii_isalpha(*word) && *word != '_') {
        return NULL;
    }
    g_autofree char *name = g_strndup(word, (gsize)(end - word));
    struct macro *macro = g_hash_table_lookup(macros->by_name, name);
    return macro && !macro->expanding ? macro : NULL;
}

static bool expand(struct c_macros *macros, const char *text, unsigned depth, GString *out)
{
    for (const char *at = text; *at;) {
        const char *end = c_token_end(at);
        struct macro *macro = find_macro(macros, at, end);
        g_auto(GStrv) arguments =
            macro && macro->parameters ? take_arguments(macros, macro, &end) : NULL;
        if (depth > MAX_DEPTH || !spend(macros, (size_t)(end - at))) {
            return false;
        }
        if (!macro || (macro->parameters && !arguments)) {
            g_string_append_len(out, at, end - at);
            at = end;
        } else if (!call(macros, macro, arguments, depth, out)) {
            return false;
        }
        for (; at < end; at++) { /* the arguments may have spanned lines */
            g_string_append(out, *at == '\n' ? "\n" : "");
        }
    }
    return true;
}

bool c_macros_expand(struct c_macros *macros, const char *text, GString *out)
{
    return expand(macros, text, 0, out);
}
