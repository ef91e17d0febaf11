#include "polarity.h"

static uint32_t phase_of(enum tcon_inversion_kind kind, uint32_t span, uint32_t row,
                         uint32_t column)
{
    switch (kind) {
    case TCON_INVERT_ROW:
        return row;
    case TCON_INVERT_COLUMN:
        return column;
    case TCON_INVERT_LINES:
        return row / span + column;
    case TCON_INVERT_DIAGONAL:
        return (row + column) / span;
    case TCON_INVERT_ROWS:
        return row / span;
    default:
        return 0;
    }
}

static uint32_t column_of(const struct tcon_config *config, uint32_t output, uint32_t select)
{
    const uint32_t demux = (uint32_t)config->demux;
    const uint32_t shift = output % 2 ? (uint32_t)config->demux_shift : 0;

    return output * demux + (select + shift) % demux;
}

static uint32_t output_mask(const struct inversion *inversion, const struct tcon_config *config,
                            uint32_t row, uint32_t select)
{
    uint32_t mask = 0;

    for (uint32_t output = 0; output < inversion->column_period; output++) {
        const uint32_t column = column_of(config, output, select);

        mask |= (inversion->line_masks[row] >> column % inversion->column_period & 1) << output;
    }
    return mask;
}

/* Every pattern repeats, or is inverted, after `span` rows, and repeats after 2 `span` outputs. */
bool inversion_suits_driver(const struct tcon_config *config, int32_t kind, int32_t span)
{
    const enum tcon_inversion_kind pattern = (enum tcon_inversion_kind)kind;
    const uint32_t rows = (uint32_t)span;
    const uint32_t step = config->polarity == TCON_POLARITY_ALTERNATE;

    for (uint32_t at = 0;
         config->polarity != TCON_POLARITY_PER_CODE && at < rows * (uint32_t)config->demux; at++) {
        const uint32_t row = at % rows;
        const uint32_t first = phase_of(pattern, rows, row, column_of(config, 0, at / rows));

        for (uint32_t output = 1; output <= 2 * rows; output++) {
            if ((phase_of(pattern, rows, row, column_of(config, output, at / rows)) + first +
                 output * step) %
                2) {
                return false;
            }
        }
    }
    return true;
}

static void plan_orders(struct inversion *inversion, const struct tcon_config *config)
{
    const struct demux demux = {(uint32_t)config->demux, (uint32_t)config->demux_shift,
                                inversion->flip_period, (enum tcon_demux_order)config->demux_order};

    for (uint32_t row = 0; row < 2 * demux.selects; row++) {
        uint8_t usual[TCON_MAX_DEMUX];
        uint8_t swapped[TCON_MAX_DEMUX];

        demux_order(&demux, row, false, usual);
        demux_order(&demux, row, true, swapped);
        for (uint32_t slot = 0; slot < demux.selects; slot++) {
            inversion->orders[row][slot] = (uint8_t)(usual[slot] | swapped[slot] << 4);
        }
    }
}

void inversion_plan(struct inversion *inversion, const struct tcon_config *config,
                    enum tcon_inversion_kind kind, uint32_t span)
{
    inversion->flip_period = kind == TCON_INVERT_DIAGONAL ? span : 1;
    inversion->column_period = 2 * inversion->flip_period;
    inversion->span_rows =
        kind == TCON_INVERT_LINES || kind == TCON_INVERT_ROWS ? span : inversion->flip_period;
    inversion->span_flips = kind == TCON_INVERT_FRAME || kind == TCON_INVERT_COLUMN
                                ? 0
                                : UINT32_MAX >> (32 - inversion->column_period);
    for (uint32_t row = 0; row < inversion->span_rows; row++) {
        inversion->line_masks[row] = 0;
        for (uint32_t column = 0; column < inversion->column_period; column++) {
            inversion->line_masks[row] |= phase_of(kind, span, row, column) % 2 << column;
        }
        for (uint32_t select = 0; select < (uint32_t)config->demux; select++) {
            inversion->output_masks[row][select] = output_mask(inversion, config, row, select);
        }
    }
    plan_orders(inversion, config);
}
