/* An inversion scheme, worked out into tables for one panel. */
#ifndef TCON_POLARITY_H
#define TCON_POLARITY_H

#include <tconsim/tcon_config.h>

#define LONGEST_PERIOD (2 * TCON_MAX_INVERSION_SPAN)

/* Masks have a bit for each place in a period, set where an even frame is negative. */
struct inversion {
    uint32_t row_period, column_period;
    uint32_t flip_period; /* a source line flips once in so many rows, as the demux sees it */
    uint32_t line_masks[LONGEST_PERIOD];                   /* by row */
    uint32_t output_masks[LONGEST_PERIOD][TCON_MAX_DEMUX]; /* by row and select */
    uint8_t orders[2][TCON_MAX_DEMUX][TCON_MAX_DEMUX];     /* by swap, row and slot: the select */
};

void inversion_plan(struct inversion *inversion, const struct tcon_config *config,
                    enum tcon_inversion_kind kind, uint32_t span);

#endif
