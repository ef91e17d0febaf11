/* Balanced select orders for odd N / m: demux_even.c explains them. */
#ifndef TCON_DEMUX_EVEN_H
#define TCON_DEMUX_EVEN_H

#include <stddef.h>
#include <stdint.h>

/* 2 N rows of N selects, two in a byte, high bits first. NULL: there is no such order. */
const uint8_t *demux_even_order(uint32_t selects, uint32_t flip_period);

#endif
