/* Sets a key from what other keys say, unless the user has set it since. */
#ifndef CLI_SCENARIO_DERIVED_VALUES_H
#define CLI_SCENARIO_DERIVED_VALUES_H

#include "scenario/scenario.h"

struct derived_value {
    const char *name;
    double value;
    const char *source; /* the key that it follows from */
    const char *basis;  /* how, in a few words */
    bool is_guess;
};

/* Fails if the key does not allow the value. */
bool derived_value_set(struct scenario *scenario, struct derived_value derived, GError **error);

bool derived_values_set(struct scenario *scenario, const struct derived_value *list, size_t count,
                        GError **error);

#endif
