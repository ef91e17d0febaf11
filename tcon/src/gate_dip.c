/* Three-level gate drive, after patent EP0617398.
 *
 * A falling gate drags its pixel down by Vg Cgs / Ctotal: the kickback. Ctotal changes with the
 * gray level, so no VCOM cancels it for every level. With the storage capacitor on a neighbouring
 * gate line, that line's return from a dip gives the same charge back, whatever Ctotal is:
 *
 *     Vx Cst = Vg Cgs, where Vg = VGH - VGL
 *
 *                  dip-after                    dip-before
 *     VGH          +---+                                +---+
 *     VGL      ----+   |       +----        ----+       |   +----
 *     VGL - Vx         +-------+                +-------+
 *                   1 H   2 H                      2 H   1 H
 *
 * The gate driver shifts a second token for the dip, which enters through TCON_PIN_GATE_DIP. */
#include "gate_dip.h"

#define DIP_AFTER_LINES 3 /* from the start of the pulse, which wins over the dip */

int64_t gate_dip_mv(const struct tcon_config *config)
{
    if (config->gate == TCON_GATE_TWO_LEVEL) {
        return 0;
    }
    if (config->gate_dip_mv >= 0) {
        return config->gate_dip_mv;
    }
    return ((int64_t)config->gate_swing_mv * config->cgs_af + config->cst_af / 2) / config->cst_af;
}

uint32_t gate_dip_start_pins(const struct tcon_config *config, int32_t lines_since_stv)
{
    lines_since_stv -= config->lacks_dummy_line; /* the tokens then have one line less to go */
    if (lines_since_stv <= -(int32_t)lead_lines(config)) {
        return 0;
    }
    const bool dips = lines_since_stv < 0 ? config->gate == TCON_GATE_DIP_BEFORE
                                          : config->gate == TCON_GATE_DIP_AFTER &&
                                                lines_since_stv < DIP_AFTER_LINES;

    return (lines_since_stv == 0 ? TCON_PIN_GATE_START : 0) | (dips ? TCON_PIN_GATE_DIP : 0);
}
