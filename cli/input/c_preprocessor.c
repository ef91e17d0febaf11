#include "input/c_preprocessor.h"

#include <string.h>

#include "input/c_expression.h"
#include "input/c_macros.h"
#include "input/text.h"

#define MAX_DEPTH 64U
#define USE_CPP "run the file through `cpp -P -undef -x assembler-with-cpp` first"

/* An #if with its #elif and #else. */
struct condition {
    bool active, done;   /* this branch is read; no later one will be */
    unsigned doubt_line; /* where it tested a name that an included file may define, or 0 */
};

struct preprocessor {
    const char *name;
    const GRegex *vital;
    struct c_macros macros;
    struct condition open[MAX_DEPTH]; /* the first stands for the file */
    unsigned depth, line, pending_line;
    bool has_include, has_told;
    const char *rest;       /* the lines after this one */
    GString *pending, *out; /* text before and after its macros are replaced */
    GError **error;
};

static const char *comment_end(const char *text)
{
    if (text[0] == '/' && text[1] == '*') {
        const char *end = strstr(text + 2, "*/");
        return end ? end + 2 : text + strlen(text);
    }
    return text[0] == '/' && text[1] == '/' ? strchrnul(text, '\n') : NULL;
}

/* Takes the next line without its comments. A comment or a backslash may carry a directive over
 * several lines; the result is how many line ends went by. */
static unsigned take_line(const char **text, GString *line)
{
    const char *at = *text;
    const bool is_directive = at[strspn(at, " \t")] == '#';
    g_string_truncate(line, 0);
    unsigned count = 0;
    while (*at && *at != '\n') {
        const char *end = at[0] == '\\' && at[1] == '\n' ? at + 2 : comment_end(at);
        if (!end) {
            end = c_token_end(at);
            g_string_append_len(line, at, end - at);
        } else if (*at == '/') {
            g_string_append_c(line, ' ');
        }
        for (const bool is_comment = *at == '/'; at < end; at++) {
            if (*at == '\n' && is_comment && !is_directive) {
                g_string_append_c(line, '\n');
            }
            count += *at == '\n';
        }
    }
    *text = at + (*at == '\n');
    return count + 1;
}

static bool refuse(const struct preprocessor *pre, unsigned line, const char *complaint)
{
    return fail(pre->error, STATUS_BAD_INPUT, "%s:%u: %s; " USE_CPP, pre->name, line, complaint);
}

static bool flush(struct preprocessor *pre)
{
    const bool complete = c_macros_expand(&pre->macros, pre->pending->str, pre->out);
    const unsigned first_line = pre->pending_line;
    g_string_truncate(pre->pending, 0);
    pre->pending_line = pre->line;
    return complete ||
           refuse(pre, first_line, "the macros below nest too deeply or grow too large");
}

/* `#ifndef NAME` with `#define NAME` below it is an include guard or a default. */
static bool is_defined_next(const struct preprocessor *pre, const char *name)
{
    const char *at = pre->rest + strspn(pre->rest, " \t\n#");
    if (strncmp(at, "define", 6) != 0) {
        return false;
    }
    at += 6 + strspn(at + 6, " \t");
    return strncmp(at, name, strlen(name)) == 0 && c_token_end(at) == at + strlen(name);
}

static bool is_defined(struct preprocessor *pre, const char *word)
{
    g_autofree char *name = g_strndup(word, *word ? (gsize)(c_token_end(word) - word) : 0);
    if (g_hash_table_contains(pre->macros.by_name, name)) {
        return true;
    }
    if (!is_defined_next(pre, name)) {
        pre->open[pre->depth].doubt_line = pre->has_include ? pre->line : 0;
        if (!pre->has_told) {
            g_autofree char *excerpt = text_excerpt(name);
            notice("%s:%u: %s counts as undefined; if your build defines it, " USE_CPP, pre->name,
                   pre->line, excerpt);
        }
        pre->has_told = true;
    }
    return false;
}

/* Replaces `defined NAME` by 0 or 1, and with `all_names` any other name by 0. */
static GString *replace_names(struct preprocessor *pre, const char *at, bool all_names)
{
    GString *out = g_string_new(NULL);
    for (const char *end; *at; at = end) {
        end = c_token_end(at);
        if (end - at == 7 && strncmp(at, "defined", 7) == 0) {
            const char *name = end + strspn(end, " \t(");
            const bool bracketed = memchr(end, '(', (size_t)(name - end)) != NULL;
            g_string_append(out, is_defined(pre, name) ? " 1 " : " 0 ");
            end = *name ? c_token_end(name) : name;
            end += strspn(end, " \t");
            end += bracketed && *end == ')';
        } else if (all_names && (g_ascii_isalpha(*at) || *at == '_')) {
            is_defined(pre, at);
            g_string_append(out, " 0 ");
        } else {
            g_string_append_len(out, at, end - at);
        }
    }
    return out;
}

static bool evaluate(struct preprocessor *pre, const char *keyword, const char *text, bool *holds)
{
    if (g_str_has_suffix(keyword, "def")) {
        *holds = is_defined(pre, text) != g_str_has_suffix(keyword, "ndef");
        return true;
    }
    g_autoptr(GString) tested = replace_names(pre, text, false);
    g_autoptr(GString) expanded = g_string_new(NULL);
    const bool complete = c_macros_expand(&pre->macros, tested->str, expanded);
    g_autoptr(GString) numbers = replace_names(pre, expanded->str, true);
    const char *at = numbers->str;
    gint64 value = 0;
    const bool valid = complete && c_expression_read(&at, &value) && !*at;
    *holds = value != 0;
    return valid || refuse(pre, pre->line, "this condition cannot be worked out");
}

static bool start_branch(struct preprocessor *pre, const char *keyword, const char *text)
{
    struct condition *condition = &pre->open[pre->depth];
    condition->active = !condition->done;
    if (condition->active && !g_str_equal(keyword, "else") &&
        !evaluate(pre, keyword, text, &condition->active)) {
        return false;
    }
    condition->done |= condition->active;
    return true;
}

static bool open_condition(struct preprocessor *pre, const char *keyword, const char *text)
{
    if (pre->depth + 1 == MAX_DEPTH) {
        return refuse(pre, pre->line, "#if is nested too deeply");
    }
    const struct condition *outer = &pre->open[pre->depth++];
    pre->open[pre->depth] =
        (struct condition){.done = !outer->active, .doubt_line = outer->doubt_line};
    return start_branch(pre, keyword, text);
}

/* A fragment cut from a larger file may end a condition that it never opened. */
static bool obey(struct preprocessor *pre, const char *keyword, const char *text)
{
    const bool active = pre->open[pre->depth].active;
    if (g_str_has_prefix(keyword, "if")) {
        return open_condition(pre, keyword, text);
    }
    if (g_str_has_prefix(keyword, "el") && pre->depth > 0) {
        return start_branch(pre, keyword, text);
    }
    if (g_str_equal(keyword, "endif") && pre->depth > 0) {
        pre->depth--;
    } else if (active && g_str_equal(keyword, "define")) {
        c_macros_define(&pre->macros, text);
    } else if (active && g_str_equal(keyword, "undef")) {
        g_hash_table_remove(pre->macros.by_name, text);
    } else if (active && g_str_equal(keyword, "include")) {
        pre->has_include = true;
    }
    return true;
}

static bool read_line(struct preprocessor *pre, const char *line)
{
    /* A property's name may start with # too, as in #address-cells. */
    static GRegex *directive;
    text_regex(&directive, "(?-i)\\A\\s*#[ \\t]*(include|define|undef|(?:el)?if(?:n?def)?|else|"
                           "endif|error|warning|pragma|line)(?![-\\w])(.*)");
    const struct condition *condition = &pre->open[pre->depth];
    if (condition->doubt_line && g_regex_match(pre->vital, line, 0, NULL)) {
        return refuse(pre, condition->doubt_line,
                      "an included file may decide this condition, and #include is not followed");
    }
    g_autoptr(GMatchInfo) match = NULL;
    if (!strchr(line, '#') || !g_regex_match(directive, line, 0, &match)) {
        g_string_append(pre->pending, condition->active ? line : "");
        return true;
    }
    g_autofree char *keyword = g_match_info_fetch(match, 1);
    g_autofree char *text = g_match_info_fetch(match, 2);
    return flush(pre) && obey(pre, keyword, g_strstrip(text));
}

static bool read_lines(struct preprocessor *pre)
{
    g_autoptr(GString) line = g_string_new(NULL);
    while (*pre->rest) {
        unsigned count = take_line(&pre->rest, line);
        const size_t start = pre->pending->len;
        if (!read_line(pre, line->str)) {
            return false;
        }
        pre->line += count;
        for (size_t at = start; at < pre->pending->len; at++) {
            count -= pre->pending->str[at] == '\n';
        }
        for (; count > 0; count--) {
            g_string_append_c(pre->pending, '\n');
        }
    }
    return flush(pre);
}

char *c_preprocess(const char *name, const char *text, const GRegex *vital, GError **error)
{
    g_autoptr(GString) pending = g_string_new(NULL);
    struct preprocessor pre = {.name = name,
                               .vital = vital,
                               .open = {{.active = true}},
                               .line = 1,
                               .pending_line = 1,
                               .rest = text,
                               .pending = pending,
                               .out = g_string_new(NULL),
                               .error = error};
    c_macros_init(&pre.macros);
    const bool complete = read_lines(&pre);
    c_macros_clear(&pre.macros);
    return g_string_free(pre.out, !complete);
}
