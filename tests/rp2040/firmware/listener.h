/* Stands in for a source driver: a spare state machine reads the pads at each bus clock. */
#ifndef RIG_LISTENER_H
#define RIG_LISTENER_H

#include <tconsim/hal_rp2040.h>

void listener_start(const struct hal_rp2040_board *board);

/* The code that an output took at the last latch, or all ones if no whole load came before it. */
uint32_t listener_code(uint32_t output);

#endif
