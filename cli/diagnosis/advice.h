#ifndef CLI_DIAGNOSIS_ADVICE_H
#define CLI_DIAGNOSIS_ADVICE_H

#include "diagnosis/findings.h"

/* Tries settings that might cure the first findings, and gives each the first that does. */
void advice_seek(struct diagnosis *diagnosis, const struct job *job);

#endif
