/* The ways in which the tests wire a Pico. common.sh makes the pin maps for them. */
#ifndef RIG_BOARDS_H
#define RIG_BOARDS_H

#include <tconsim/hal_rp2040.h>

enum wiring {
    WIRING_18_BITS, /* three lanes, on all 26 pins */
    WIRING_6_BITS,  /* one lane, with the dip, four selects, and the power sequence */
    WIRING_CLASH,   /* STV on a data wire */
};

struct hal_rp2040_board board_for(enum wiring wiring, uint32_t outputs);

#endif
