/* The ways in which the tests wire a Pico; common.sh makes the pin maps for them. A test picks one,
 * and any fault, by words that it puts into flash. */
#ifndef RIG_BOARDS_H
#define RIG_BOARDS_H

#include <tconsim/hal_rp2040.h>

extern struct hal_rp2040_board board;

bool is_ordered(const char *word);

/* Sets the clock, fills `board` in and opens the port. */
struct hal *board_open(uint32_t outputs, uint32_t ignored_pins);

#endif
