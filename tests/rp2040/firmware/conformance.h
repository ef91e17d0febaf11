#ifndef RIG_CONFORMANCE_H
#define RIG_CONFORMANCE_H

#include <tconsim/hal_rp2040.h>

/* Runs the suite on an open port. Returns the number of broken rules. */
uint32_t conformance_run(struct hal *hal, const struct hal_rp2040_board *board);

#endif
