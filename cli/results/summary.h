/* What a run says on the terminal. */
#ifndef CLI_RESULTS_SUMMARY_H
#define CLI_RESULTS_SUMMARY_H

#include "results/verdict.h"

struct headline {
    const char *label;
    char value[64];
};

/* The few figures that head the summary and the report: an array of struct headline. */
GArray *summary_headlines(const struct job *job);

/* Such as `wvga-tn: 800x480 at 60.0 Hz, 8 frames, qemu engine`. */
char *summary_title(const struct job *job);

void summary_print(const struct job *job, const struct verdict *verdict);

/* The last lines of the firmware's text. */
void summary_print_console(const struct job *job, FILE *out);

#endif
