#include "support/nearest.h"

#include <glib.h>

#define LONGEST 64U

size_t edit_distance(const char *from, const char *to)
{
    size_t rows = strnlen(from, LONGEST);
    size_t columns = strnlen(to, LONGEST);
    size_t cost[LONGEST + 1][LONGEST + 1];
    for (size_t i = 0; i <= rows; i++) {
        for (size_t j = 0; j <= columns; j++) {
            size_t best = i + j;
            if (i > 0 && j > 0) {
                best = MIN(cost[i - 1][j], cost[i][j - 1]) + 1;
                best = MIN(best, cost[i - 1][j - 1] + (from[i - 1] != to[j - 1]));
            }
            if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1]) {
                best = MIN(best, cost[i - 2][j - 2] + 1);
            }
            cost[i][j] = best;
        }
    }
    return cost[rows][columns];
}

void nearest_offer_at(struct nearest *nearest, const char *name, size_t distance)
{
    if (!nearest->name || distance < nearest->distance) {
        nearest->name = name;
        nearest->distance = distance;
    }
}

void nearest_offer(struct nearest *nearest, const char *name)
{
    nearest_offer_at(nearest, name, edit_distance(nearest->typed, name));
}
