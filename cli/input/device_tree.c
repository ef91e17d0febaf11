/* The modes of panel-timing and display-timings nodes, after the Linux bindings. */
#include <string.h>

#include "input/c_preprocessor.h"
#include "input/dts.h"
#include "input/modes.h"
#include "input/text.h"

static const struct dts_property *property_of(const struct dts_node *node, const char *name)
{
    return g_hash_table_lookup(node->properties, name);
}

/* A property is one value, or minimum, typical and maximum. The first defect is kept. */
static uint32_t typical(const struct dts_node *node, const char *name, struct video_mode *mode)
{
    const struct dts_property *property = property_of(node, name);
    uint32_t cells[3];
    size_t count = property ? dts_cells(property->value, cells, G_N_ELEMENTS(cells)) : 0;
    /* "800" is four bytes too, but it is a number that was quoted by mistake. */
    const bool is_text =
        count > 0 && *property->value == '"' && g_ascii_isdigit(property->value[1]);
    if ((count == 1 || count == 3) && !is_text) {
        return cells[count / 2];
    }
    if (!*mode->defect && !property) {
        g_snprintf(mode->defect, sizeof mode->defect, "the timing has no %s property", name);
    } else if (!*mode->defect) {
        g_autofree char *excerpt = text_excerpt(property->value);
        mode->line = property->line;
        g_snprintf(mode->defect, sizeof mode->defect,
                   "%s is %s; expected <number> or <min typical max>, with any macro defined in "
                   "this file",
                   name, excerpt);
    }
    return 0;
}

static bool is_deleted(const struct dts_node *node)
{
    return node->deleted || (node->parent && is_deleted(node->parent));
}

static bool is_disabled(const struct dts_node *node)
{
    const struct dts_property *status = property_of(node, "status");
    return (status && !g_str_equal(status->value, "\"okay\"") &&
            !g_str_equal(status->value, "\"ok\"")) ||
           (node->parent && is_disabled(node->parent));
}

static bool is_timing(const struct dts_node *node)
{
    bool sized = property_of(node, "hactive") || property_of(node, "vactive");
    bool placed = node->parent && g_str_has_prefix(node->parent->name, "display-timings");
    return g_str_has_prefix(node->name, "panel-timing") ||
           (sized && (placed || property_of(node, "hsync-len") || !node->parent));
}

static bool same_phandle(const struct dts_property *a, const struct dts_property *b)
{
    uint32_t first = 0;
    uint32_t second = 0;
    return b && dts_cells(a->value, &first, 1) && dts_cells(b->value, &second, 1) &&
           first == second;
}

static bool is_native(const struct dts *tree, const struct dts_node *node)
{
    const struct dts_property *native =
        node->parent ? property_of(node->parent, "native-mode") : NULL;
    if (!native) {
        return false;
    }
    g_autofree char *reference = g_strstrip(g_strdelimit(g_strdup(native->value), "<>", ' '));
    return dts_resolve(tree, reference) == node ||
           (*reference == '&' && !dts_resolve(tree, reference) &&
            g_str_equal(reference + 1, node->name)) ||
           same_phandle(native, property_of(node, "phandle"));
}

static void read_flags(const struct dts_node *node, struct video_mode *mode)
{
    static const char *const ignored[] = {"pixelclk-active", "syncclk-active", "hsync-active",
                                          "vsync-active",    "de-active",      "doubleclk"};
    for (size_t i = 0; i < G_N_ELEMENTS(ignored); i++) {
        if (property_of(node, ignored[i])) {
            g_strlcat(mode->ignored, *mode->ignored ? ", " : "", sizeof mode->ignored);
            g_strlcat(mode->ignored, ignored[i], sizeof mode->ignored);
        }
    }
    if (property_of(node, "doublescan")) {
        g_strlcpy(mode->defect, MODE_DOUBLE_SCANNED, sizeof mode->defect);
    }
    mode->interlaced = property_of(node, "interlaced");
    mode->disabled = is_disabled(node);
}

static struct video_mode read_mode(const struct dts_node *node)
{
    struct video_mode mode = {.line = node->line};
    read_flags(node, &mode);
    g_strlcpy(mode.name, node->name, sizeof mode.name);
    g_strlcpy(mode.label, node->label ? node->label : "", sizeof mode.label);
    mode.timing.pixel_clock_hz = typical(node, "clock-frequency", &mode);
    mode.timing.hactive = typical(node, "hactive", &mode);
    mode.timing.hfront = typical(node, "hfront-porch", &mode);
    mode.timing.hsync = typical(node, "hsync-len", &mode);
    mode.timing.hback = typical(node, "hback-porch", &mode);
    mode.timing.vactive = typical(node, "vactive", &mode);
    mode.timing.vfront = typical(node, "vfront-porch", &mode);
    mode.timing.vsync = typical(node, "vsync-len", &mode);
    mode.timing.vback = typical(node, "vback-porch", &mode);
    return mode;
}

bool device_tree_add_modes(const char *name, const char *text, GArray *modes, GError **error)
{
    static GRegex *of_a_timing;
    text_regex(&of_a_timing, "\\b[hv](?:active|sync-len|front-porch|back-porch)\\b|native-mode");
    g_autofree char *plain = c_preprocess(name, text, of_a_timing, error);
    struct dts *tree = plain ? dts_parse(name, plain, error) : NULL;
    if (!tree) {
        return false;
    }
    for (guint i = 0; i < tree->nodes->len && modes->len < MODES_MAX; i++) {
        const struct dts_node *node = tree->nodes->pdata[i];
        if (is_timing(node) && !is_deleted(node)) {
            struct video_mode mode = read_mode(node);
            mode.preferred = is_native(tree, node);
            g_array_append_val(modes, mode);
        }
    }
    dts_free(tree);
    return true;
}
