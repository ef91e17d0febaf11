/* Decides whether a finished run passes. */
#ifndef CLI_RESULTS_JUDGE_H
#define CLI_RESULTS_JUDGE_H

#include "results/verdict.h"

/* Diagnoses the run, and holds it to its limits and to [expect]. */
struct verdict *judge_job(const struct job *job);

#endif
