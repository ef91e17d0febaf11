#ifndef CLI_DIAGNOSIS_RULES_H
#define CLI_DIAGNOSIS_RULES_H

#include "diagnosis/findings.h"

/* Names the causes of what the glass did in a job that has run. It gives no advice yet. */
void rules_diagnose(struct diagnosis *diagnosis, const struct job *job);

#endif
