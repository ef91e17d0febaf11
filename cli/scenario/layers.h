/* Builds the settings up in layers: usual values, presets, parts, files and the command line. */
#ifndef CLI_SCENARIO_LAYERS_H
#define CLI_SCENARIO_LAYERS_H

#include "scenario/settings.h"

/* Starts with each key's usual value. */
struct settings *settings_new(void);

/* Each of these adds a layer, which wins over the earlier ones. */
bool settings_add_entries(struct settings *settings, const GPtrArray *entries, const char *source,
                          const char *folder, GError **error);
bool settings_add_assignment(struct settings *settings, const char *assignment, GError **error);

/* The settings in the order of the key table, and then the expectations. */
GPtrArray *settings_in_order(const struct settings *settings);

#endif
