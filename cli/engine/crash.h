#ifndef CLI_ENGINE_CRASH_H
#define CLI_ENGINE_CRASH_H

#include "engine/job.h"

/* For a run that crashed, in lines that each start with a newline: the exception, and the function
 * and source line as far as the firmware's ELF file tells them. */
char *crash_explain(const struct job *job, const char *firmware);

#endif
