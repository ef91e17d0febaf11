/* The order of the demux selects, after patent CN1581277.
 *
 * One driver output serves N source lines in turn. A line that has been written floats, and a
 * neighbour that then flips its polarity drags it along, which shows as vertical streaks:
 *
 *     dVline = dVneighbour Ccoupling / Cline
 *
 * So the lines that flip on this row are written first (inverted-first). Balanced also moves the
 * order on with each row, and alternating reverses each half of it in every other frame. Balanced,
 * for N = 4 under 2h2v:
 *
 *               |  row 0   |  row 1   |
 *     select 0   __##______ ____##____
 *     select 1   ____##____ ##________
 *     select 2   ##________ ______##__
 *     select 3   ______##__ __##______ */
#include "demux_order.h"

#include "demux_even.h"

/* In an even group or in an odd one. */
static bool flips(const struct demux *demux, uint32_t row, uint32_t select)
{
    return (row + select) % demux->flip_period == 0 ||
           (row + select + demux->shift) % demux->flip_period == 0;
}

static uint8_t *list_selects(const struct demux *demux, uint32_t row, bool flipping, bool falling,
                             uint8_t *next)
{
    for (uint32_t index = 0; index < demux->selects; index++) {
        const uint32_t select = falling ? demux->selects - 1 - index : index;

        if (flips(demux, row, select) == flipping) {
            *next++ = (uint8_t)select;
        }
    }
    return next;
}

/* Rows that lie N apart have the same flipping lines, so the swapped order starts half-way down. */
static void list_even(const struct demux *demux, const uint8_t *digits, uint32_t row,
                      uint8_t *selects)
{
    for (uint32_t slot = 0; slot < demux->selects; slot++) {
        const uint32_t at = row % (2 * demux->selects) * demux->selects + slot;

        selects[slot] = at % 2 ? digits[at / 2] % 16 : digits[at / 2] / 16;
    }
}

/* The flipping lines move one select down with each row. Moving row 0's whole order along with
 * them takes every line through every slot, and so through the same write conditions. */
static void list_balanced(const struct demux *demux, uint32_t row, bool swapped, uint8_t *selects)
{
    const uint8_t *even = demux->shift % demux->flip_period == 0
                              ? demux_even_order(demux->selects, demux->flip_period)
                              : NULL;

    if (even) {
        list_even(demux, even, row + (swapped ? demux->selects : 0), selects);
        return;
    }
    list_selects(demux, 0, false, swapped, list_selects(demux, 0, true, !swapped, selects));
    for (uint32_t slot = 0; slot < demux->selects; slot++) {
        selects[slot] =
            (uint8_t)((selects[slot] + demux->selects - row % demux->selects) % demux->selects);
    }
}

void demux_order(const struct demux *demux, uint32_t row, bool swapped, uint8_t *selects)
{
    if (demux->order == TCON_ORDER_FIXED) {
        for (uint32_t slot = 0; slot < demux->selects; slot++) {
            selects[slot] = (uint8_t)slot;
        }
    } else if (demux->order == TCON_ORDER_INVERTED_FIRST) {
        list_selects(demux, row, false, false, list_selects(demux, row, true, false, selects));
    } else {
        list_balanced(demux, row, swapped && demux->order == TCON_ORDER_ALTERNATING, selects);
    }
}
