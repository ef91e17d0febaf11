/* Says which figures a run could not give, or gave for only a part of what it showed. */
#ifndef CLI_RESULTS_NOTES_H
#define CLI_RESULTS_NOTES_H

#include "diagnosis/findings.h"
#include "results/verdict.h"

void notes_add(struct verdict *verdict, const struct job *job, const struct diagnosis *diagnosis);

#endif
