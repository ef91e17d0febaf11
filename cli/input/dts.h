/* Device-tree source as a tree. dtc cannot do this for us: users bring fragments, and board files
 * whose includes they do not have. */
#ifndef CLI_INPUT_DTS_H
#define CLI_INPUT_DTS_H

#include <stdint.h>

#include "support/error.h"

struct dts_property {
    char *value; /* as the preprocessor leaves it */
    unsigned line;
};

struct dts_node {
    char *name;
    char *label; /* the first, or NULL */
    unsigned line;
    bool deleted;
    struct dts_node *parent;
    GHashTable *properties; /* name to struct dts_property */
    GHashTable *children;   /* name to struct dts_node */
};

struct dts {
    GPtrArray *nodes;   /* in the order written; the first is the root */
    GHashTable *labels; /* label to struct dts_node */
};

/* `text` has been through c_preprocess. */
struct dts *dts_parse(const char *name, const char *text, GError **error);
void dts_free(struct dts *tree);

/* The node that &label or &{/path} names, or NULL. */
struct dts_node *dts_resolve(const struct dts *tree, const char *reference);

/* Evaluates a value such as <0 0x2c (40 + 4)>. Returns the number of cells, or 0 if there are
 * more than `capacity` or they are not all 32-bit numbers. */
size_t dts_cells(const char *value, uint32_t *cells, size_t capacity);

#endif
