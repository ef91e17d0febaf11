/* Crosstalk is one point's light with a window and without it, so it takes a second run. */
#ifndef CLI_ENGINE_CROSSTALK_H
#define CLI_ENGINE_CROSSTALK_H

#include "engine/engine.h"

/* If the job showed a window in a flat field, shows the field alone, and fills in the job's
 * figures. They stay unknown if the firmware draws its own picture, or cannot be run twice without
 * harm. `qemu` is NULL for the host engine. */
bool crosstalk_measure(struct job *job, const struct qemu_options *qemu, GError **error);

#endif
