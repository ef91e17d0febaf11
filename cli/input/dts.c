#include "input/dts.h"

#include <string.h>

#include "input/c_macros.h"

#define MAX_DEPTH 64U
#define MAX_NODES 100000U

struct parser {
    const char *name;
    struct dts *tree;
    struct dts_node *open[MAX_DEPTH];
    unsigned depth;
    GString *statement;
    unsigned statement_line;
    unsigned line;
};

static void free_property(void *pointer)
{
    struct dts_property *property = pointer;
    g_free(property->value);
    g_free(property);
}

static void free_node(void *pointer)
{
    struct dts_node *node = pointer;
    g_hash_table_unref(node->properties);
    g_hash_table_unref(node->children);
    g_free(node->name);
    g_free(node->label);
    g_free(node);
}

void dts_free(struct dts *tree)
{
    g_ptr_array_unref(tree->nodes);
    g_hash_table_unref(tree->labels);
    g_free(tree);
}

static struct dts_node *add_node(struct dts *tree, struct dts_node *parent, const char *name,
                                 unsigned line)
{
    struct dts_node *node = g_new(struct dts_node, 1);
    *node = (struct dts_node){
        .name = g_strdup(name),
        .line = line,
        .parent = parent,
        .properties = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_property),
        .children = g_hash_table_new(g_str_hash, g_str_equal),
    };
    g_ptr_array_add(tree->nodes, node);
    if (parent) {
        g_hash_table_replace(parent->children, node->name, node);
    }
    return node;
}

struct dts_node *dts_resolve(const struct dts *tree, const char *reference)
{
    if (!g_str_has_prefix(reference, "&{")) {
        return *reference == '&' ? g_hash_table_lookup(tree->labels, reference + 1) : NULL;
    }
    struct dts_node *node = tree->nodes->pdata[0];
    g_auto(GStrv) steps = g_strsplit_set(reference + 2, "/}", MAX_DEPTH);
    for (char **step = steps; *step && node; step++) {
        node = **step ? g_hash_table_lookup(node->children, *step) : node;
    }
    return node;
}

/* A node that is opened again, by its name or by a reference, is the same node. */
static struct dts_node *find_node(struct parser *parser, const char *name)
{
    struct dts_node *parent = parser->open[parser->depth];
    if (g_str_equal(name, "/")) {
        return parser->open[0];
    }
    struct dts_node *node = dts_resolve(parser->tree, name);
    return node ? node : g_hash_table_lookup(parent->children, name);
}

static bool open_node(struct parser *parser, GError **error)
{
    if (parser->depth + 1 == MAX_DEPTH || parser->tree->nodes->len == MAX_NODES) {
        return fail(error, STATUS_BAD_INPUT, "%s:%u: too many nodes; the limit is %u, %u deep",
                    parser->name, parser->line, MAX_NODES, MAX_DEPTH - 1);
    }
    g_auto(GStrv) words = g_strsplit(parser->statement->str, ":", MAX_DEPTH);
    guint count = g_strv_length(words);
    const char *name = count ? g_strstrip(words[count - 1]) : "";
    name = strrchr(name, ' ') ? strrchr(name, ' ') + 1 : name;
    struct dts_node *node = find_node(parser, name);
    if (!node) {
        node = add_node(parser->tree, parser->open[parser->depth], name, parser->line);
    }
    for (guint i = 0; i + 1 < count; i++) {
        const char *label = g_strstrip(words[i]);
        g_hash_table_replace(parser->tree->labels, g_strdup(label), node);
        node->label = node->label ? node->label : g_strdup(label);
    }
    parser->open[++parser->depth] = node;
    return true;
}

static void delete_node(struct parser *parser, const char *name)
{
    struct dts_node *node = find_node(parser, name);
    if (node && node->parent) {
        node->deleted = true;
        g_hash_table_remove(node->parent->children, node->name);
    }
}

static void end_statement(struct parser *parser)
{
    static const char drop_node[] = "/delete-node/";
    static const char drop_property[] = "/delete-property/";
    GHashTable *properties = parser->open[parser->depth]->properties;
    char *rest = parser->statement->str;
    char *name = g_strstrip(strsep(&rest, "="));
    if (g_str_has_prefix(name, drop_node)) {
        delete_node(parser, g_strchug(name + strlen(drop_node)));
    } else if (g_str_has_prefix(name, drop_property)) {
        g_hash_table_remove(properties, g_strchug(name + strlen(drop_property)));
    } else if (*name) {
        struct dts_property *property = g_new(struct dts_property, 1);
        *property =
            (struct dts_property){g_strstrip(g_strdup(rest ? rest : "")), parser->statement_line};
        g_hash_table_replace(properties, g_strdup(name), property);
    }
}

/* The end of the /include/, line marker or # comment at `text`; `text` itself if there is none. */
static const char *skip_ignored(const char *text)
{
    const bool is_remark = *text == '#' && !g_ascii_islower(text[1]);
    return is_remark || strncmp(text, "/include/", 9) == 0 ? strchrnul(text, '\n') : text;
}

/* The end of what belongs to a statement as one piece: a string, a path or a single byte. */
static const char *piece_end(const char *text)
{
    const char *at = text + 1;
    if (*text == '"') {
        return c_token_end(text);
    }
    if (text[0] == '&' && text[1] == '{') {
        at += strcspn(at, "}\n");
        return at + (*at == '}');
    }
    return at;
}

static bool read_punctuation(struct parser *parser, char mark, GError **error)
{
    if (mark == '{' && !open_node(parser, error)) {
        return false;
    }
    if (mark != '{') {
        end_statement(parser);
    }
    /* A fragment cut from a larger file may close more nodes than it opens. */
    if (mark == '}' && parser->depth > 0) {
        parser->depth--;
    }
    g_string_truncate(parser->statement, 0);
    return true;
}

static void read_piece(struct parser *parser, const char *start, const char *end)
{
    if (parser->statement->len == 0) {
        parser->statement_line = parser->line;
    }
    if (!g_ascii_isspace(*start)) {
        g_string_append_len(parser->statement, start, end - start);
    } else if (parser->statement->len > 0) {
        g_string_append_c(parser->statement, ' ');
    }
}

static bool read_text(struct parser *parser, const char *at, GError **error)
{
    while (*at) {
        const char *end = skip_ignored(at);
        if (end != at) {
            read_piece(parser, " ", NULL);
        } else if (strchr("{};", *at)) {
            if (!read_punctuation(parser, *end++, error)) {
                return false;
            }
        } else {
            end = piece_end(at);
            read_piece(parser, at, end);
        }
        for (; at < end; at++) {
            parser->line += *at == '\n';
        }
    }
    return true;
}

struct dts *dts_parse(const char *name, const char *text, GError **error)
{
    struct dts *tree = g_new(struct dts, 1);
    *tree = (struct dts){
        .nodes = g_ptr_array_new_with_free_func(free_node),
        .labels = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
    };
    g_autoptr(GString) statement = g_string_new(NULL);
    struct parser parser = {.name = name, .tree = tree, .statement = statement, .line = 1};
    parser.open[0] = add_node(tree, NULL, "/", 1);
    if (!read_text(&parser, text, error)) {
        dts_free(tree);
        return NULL;
    }
    return tree;
}
