/* report.html: one page that needs no other file. */
#ifndef CLI_REPORT_REPORT_H
#define CLI_REPORT_REPORT_H

#include "results/output.h"
#include "results/verdict.h"

/* Takes its pictures from those that are staged already. */
bool report_stage(const struct job *job, const struct verdict *verdict, struct output *output,
                  GError **error);

#endif
