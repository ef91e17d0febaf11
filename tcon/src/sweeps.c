/* The orders of demux_order.c suppose that the source lines still hold the row above. Twice they do
 * not: row 0 finds whatever the retrace left, and a precharge has flipped every line. Then the
 * lines that really flip are moved to the front.
 *
 * That is enough while no two of them are neighbours. But under 4h4v a precharge leaves three lines
 * in four to flip, and a driven retrace leaves all of them at another level. So the selects are
 * swept a second time with the same codes. No line moves far in that sweep, so none is dragged.
 *
 *     precharge, 2h2v    | -1 | -3 | -2 | -0 |  1 |  3 |  2 |  0 |      -s: select s, mirrored
 *     precharge, 4h4v    |-3|-2|-1|    -0    |3|2|1 |0 |3|2|1 |0 |
 *
 * The patent gives a table of orders for N = 4 under 2h2v, by the row alone. With a retrace that
 * holds, row 0 keeps to that table unless second_sweep says otherwise. */
#include "sweeps.h"

static bool is_ordered(const struct tcon_config *config, const struct line_data *data)
{
    return config->demux_order != TCON_ORDER_FIXED && data->inversion &&
           data->inversion->flip_period > 1;
}

static bool follows_retrace(const struct tcon_config *config, const struct line_data *data)
{
    const bool keeps_table = config->demux == 4 && data->inversion->flip_period == 2 &&
                             config->blanking == TCON_BLANKING_HOLD && !config->precharge &&
                             config->second_sweep == TCON_SWEEP_AUTO;

    return data->row == 0 && !data->is_blank && !keeps_table;
}

bool sweeps_want_second(const struct tcon_config *config, const struct line_data *data)
{
    if (config->demux == 1 || !data->inversion || data->is_blank) {
        return false;
    }
    if (config->second_sweep >= (data->row == 0 ? TCON_SWEEP_FIRST_ROW : TCON_SWEEP_EVERY_ROW)) {
        return true;
    }
    return is_ordered(config, data) && (follows_retrace(config, data) ||
                                        (config->precharge && data->inversion->flip_period > 2));
}

/* Bit 0 for an even output, and bit 1 for an odd one. */
static uint32_t negative_outputs(const struct line_data *data, uint32_t select)
{
    const uint32_t mask =
        data->inversion ? inversion_output_mask(data->inversion, data->row, select) : 0;

    return (data->inverted ? ~mask : mask) & 3;
}

/* Selects that flip alike keep their order. */
static void put_flipping_first(const struct tcon_config *config, const struct line_data *data,
                               const struct line_data *last, uint8_t *selects)
{
    uint8_t flips[TCON_MAX_DEMUX];

    for (uint32_t slot = 0; slot < (uint32_t)config->demux; slot++) {
        const uint8_t select = selects[slot];
        const uint32_t changed = negative_outputs(data, select) ^ negative_outputs(last, select) ^
                                 (config->precharge ? 3 : 0);
        const uint8_t count = (uint8_t)(changed / 2 + changed % 2);
        uint32_t place = slot;

        for (; place > 0 && flips[place - 1] < count; place--) {
            flips[place] = flips[place - 1];
            selects[place] = selects[place - 1];
        }
        flips[place] = count;
        selects[place] = select;
    }
}

void sweeps_order(const struct tcon_config *config, const struct line_data *data,
                  const struct line_data *last, uint8_t *selects)
{
    const uint32_t demux = (uint32_t)config->demux;
    const uint8_t *planned =
        demux > 1 && data->inversion ? data->inversion->orders[data->row % (2 * demux)] : NULL;

    for (uint32_t slot = 0; slot < demux; slot++) {
        selects[slot] = (uint8_t)(planned ? planned[slot] >> 4 * data->swapped & 15U : slot);
    }
    if (is_ordered(config, data) && !data->is_blank &&
        (config->precharge || follows_retrace(config, data))) {
        put_flipping_first(config, data, last, selects);
    }
}
