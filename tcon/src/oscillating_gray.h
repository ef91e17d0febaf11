/* Oscillating gray scale: oscillating_gray.c explains it. */
#ifndef TCON_OSCILLATING_GRAY_H
#define TCON_OSCILLATING_GRAY_H

#include <stdint.h>

/* For each tick of a period, the signals that are high. `tick_count` is a power of two. */
void oscillating_gray_ticks(uint8_t *ticks, uint32_t tick_count);

#endif
