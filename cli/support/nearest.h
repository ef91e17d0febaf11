/* Finds the known name that a mistyped one was most likely meant to be. */
#ifndef CLI_SUPPORT_NEAREST_H
#define CLI_SUPPORT_NEAREST_H

#include <stddef.h>

struct nearest {
    const char *typed;
    const char *name; /* the best so far; NULL at first */
    size_t distance;
};

/* Insertions, deletions, changes and swaps of neighbours that turn one text into the other. */
size_t edit_distance(const char *from, const char *to);

void nearest_offer(struct nearest *nearest, const char *name);
void nearest_offer_at(struct nearest *nearest, const char *name, size_t distance);

#endif
