/* An inversion scheme, worked out into tables for one panel. */
#ifndef TCON_POLARITY_H
#define TCON_POLARITY_H

#include "demux_order.h"

/* Masks have a bit for each place in a column period, set where an even frame is negative. They
 * are kept for the first `span_rows` rows. The next so many have those in `span_flips` inverted. */
struct inversion {
    uint32_t span_rows, span_flips;
    uint32_t column_period;
    uint32_t flip_period; /* a source line flips once in so many rows, as the demux sees it */
    uint32_t line_masks[TCON_MAX_INVERSION_SPAN];                   /* by row */
    uint32_t output_masks[TCON_MAX_INVERSION_SPAN][TCON_MAX_DEMUX]; /* by row and select */
    /* By row and slot: the select in the low four bits, and the swapped order's in the high. */
    uint8_t orders[DEMUX_ORDER_ROWS][TCON_MAX_DEMUX];
};

static inline uint32_t inversion_flips(const struct inversion *inversion, uint32_t row)
{
    return row / inversion->span_rows % 2 * inversion->span_flips;
}

/* A bit for each source line. */
static inline uint32_t inversion_line_mask(const struct inversion *inversion, uint32_t row)
{
    return inversion->line_masks[row % inversion->span_rows] ^ inversion_flips(inversion, row);
}

/* A bit for each driver output, while one demux select conducts. */
static inline uint32_t inversion_output_mask(const struct inversion *inversion, uint32_t row,
                                             uint32_t select)
{
    return inversion->output_masks[row % inversion->span_rows][select] ^
           inversion_flips(inversion, row);
}

/* Whether the source driver can give its outputs those signs at every latch. */
bool inversion_suits_driver(const struct tcon_config *config, int32_t kind, int32_t span);

void inversion_plan(struct inversion *inversion, const struct tcon_config *config,
                    enum tcon_inversion_kind kind, uint32_t span);

#endif
