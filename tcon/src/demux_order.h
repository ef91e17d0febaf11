/* The order of a row's demux selects: demux_order.c explains it. */
#ifndef TCON_DEMUX_ORDER_H
#define TCON_DEMUX_ORDER_H

#include <tconsim/tcon_config.h>

#define DEMUX_ORDER_ROWS (2 * TCON_MAX_DEMUX)

struct demux {
    uint32_t selects;
    uint32_t shift;
    uint32_t flip_period; /* line c flips on row r when this divides r + c */
    enum tcon_demux_order order;
};

/* Fills one select for each slot. The order repeats after 2 `selects` rows. `swapped` is the
 * other frame of the alternating order. */
void demux_order(const struct demux *demux, uint32_t row, bool swapped, uint8_t *selects);

#endif
