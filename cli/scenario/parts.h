/* Driver ICs as files of keys: those in cli/parts, built into the tool, or the user's own. */
#ifndef CLI_SCENARIO_PARTS_H
#define CLI_SCENARIO_PARTS_H

#include "input/input.h"
#include "scenario/presets.h"

#define SOURCE_PART_KEY "source.part"
#define GATE_PART_KEY "gate.part"

/* NULL past the last, or if there is none of that name. */
const struct preset *part_at(size_t index);
const struct preset *part_find(const char *name);

/* The entries of a built-in part, or of a file as seen from `folder`, which must be a driver of
 * that `section`. `source` takes the name that messages give it. */
GPtrArray *part_read(const char *section, const char *name, const char *folder, char **source,
                     GError **error);

#endif
