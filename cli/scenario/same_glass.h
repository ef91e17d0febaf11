/* Some `auto` values of the glass are read from its drive. A --set or a sweep drives the glass that
 * the preset and the file describe, so they are read from the drive that those give. */
#ifndef CLI_SCENARIO_SAME_GLASS_H
#define CLI_SCENARIO_SAME_GLASS_H

#include "scenario/scenario.h"

/* `described` holds the settings as they were before the first --set. A value that would now come
 * out otherwise is spelt out, so that settings.ini gives the same glass again. */
bool same_glass_keep(struct scenario *scenario, const struct settings *described, GError **error);

#endif
