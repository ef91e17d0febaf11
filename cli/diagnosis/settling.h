/* Whether a run was long enough for its figures to be those of the panel, and not of its start. */
#ifndef CLI_DIAGNOSIS_SETTLING_H
#define CLI_DIAGNOSIS_SETTLING_H

#include "diagnosis/findings.h"

/* The input stood still, and the glass had come to rest before the averages began. */
bool settling_is_at_rest(const struct job *job);

/* Adds `unsettled` if it was too short. Call this after the other rules. */
void settling_examine(struct diagnosis *diagnosis, const struct job *job);

#endif
