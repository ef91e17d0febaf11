/* The scenarios in cli/presets, built into the tool. */
#ifndef CLI_SCENARIO_PRESETS_H
#define CLI_SCENARIO_PRESETS_H

#include "support/error.h"

#define DEFAULT_PRESET "wvga-tn"

struct preset {
    const char *name;
    const char *text; /* its first line is a comment that describes it */
};

/* NULL past the last. */
const struct preset *preset_at(size_t index);
const struct preset *preset_find(const char *name, GError **error);

#endif
