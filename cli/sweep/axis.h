/* One --vary: a scenario key and the values that it takes. */
#ifndef CLI_SWEEP_AXIS_H
#define CLI_SWEEP_AXIS_H

#include "scenario/keys.h"

#define SWEEP_MAX_JOBS 100000U

enum axis_kind {
    AXIS_GRID,
    AXIS_CHOICE,
    AXIS_UNIFORM,
    AXIS_LOG_UNIFORM,
    AXIS_NORMAL
};

struct axis {
    char *name;
    const struct key *key; /* NULL for an expectation */
    enum axis_kind kind;
    enum unit unit;
    char *prefix;         /* before each generated number, as in flat:0..255 */
    GPtrArray *values;    /* texts, for a grid or a choice */
    double first, second; /* a distribution's arguments */
    bool numeric;         /* every value is one quantity */
    bool logarithmic;
};

/* `spec` is KEY=VALUES. */
struct axis *axis_parse(const char *spec, GError **error);
void axis_free(void *pointer);

/* The text for a number, at the resolution that the key has. */
char *axis_format(const struct axis *axis, double value);

/* The value of a numeric axis's text. */
double axis_number(const struct axis *axis, const char *text);

/* Depends on the seed, the key's name and the sample alone: more keys or samples change no draw. */
char *axis_draw(const struct axis *axis, uint32_t seed, uint32_t sample);

#endif
