#ifndef CLI_RESULTS_VCD_H
#define CLI_RESULTS_VCD_H

#include "engine/job.h"

/* Writes the recorded pins and probes as a value change dump. A failed write shows on the stream.
 */
void vcd_write(const struct job *job, FILE *out);

#endif
