/* Findings about the run itself: late lines, a broken protocol, missing frames and missing light.
 */
#ifndef CLI_DIAGNOSIS_RUN_RULES_H
#define CLI_DIAGNOSIS_RUN_RULES_H

#include "diagnosis/findings.h"

/* False: the run went so wrong that the glass has nothing more to tell. */
bool run_rules_examine(struct diagnosis *diagnosis, const struct job *job);

#endif
