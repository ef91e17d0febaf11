/* The report's two charts, each a whole section with inline SVG, or nothing without data. */
#ifndef CLI_REPORT_CHARTS_H
#define CLI_REPORT_CHARTS_H

#include "engine/job.h"

void report_luminance_chart(const struct job *job, FILE *out);
void report_timing_chart(const struct job *job, FILE *out);

#endif
