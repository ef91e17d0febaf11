#ifndef CLI_DIAGNOSIS_RULES_H
#define CLI_DIAGNOSIS_RULES_H

#include "diagnosis/findings.h"

#define OFF_MARGIN_V 6.6 /* by which a good VGL lies under the lowest pixel plus the threshold */

/* Names the causes of what the glass did in a job that has run. It gives no advice yet. */
void rules_diagnose(struct diagnosis *diagnosis, const struct job *job);

#endif
