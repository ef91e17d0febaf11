/* Holds a sweep's input files still: its jobs read copies, which the sweep's folder keeps. */
#ifndef CLI_SWEEP_INPUTS_H
#define CLI_SWEEP_INPUTS_H

#include "sweep/plan.h"

/* Makes this process and its jobs read the files as they were when the sweep began. If the folder
 * has no sound copies, they are taken now, which needs the files unchanged. `folder` is absolute,
 * and the current folder is the plan's home. */
bool inputs_hold(const char *folder, struct plan *plan, GError **error);

#endif
