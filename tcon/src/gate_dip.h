/* Three-level gate drive: gate_dip.c explains it. */
#ifndef TCON_GATE_DIP_H
#define TCON_GATE_DIP_H

#include <tconsim/tcon_config.h>

/* Lines that are scanned before row 0: gate line -1, and its dip if that comes first. */
static inline uint32_t lead_lines(const struct tcon_config *config)
{
    return config->gate == TCON_GATE_DIP_BEFORE ? 3 : 1;
}

/* And after the last row: gate line R, and the clocks that end its dip. */
static inline uint32_t tail_lines(const struct tcon_config *config)
{
    return config->gate == TCON_GATE_DIP_AFTER ? 4 : 1;
}

/* Vx, the depth below VGL; 0 for two levels. An automatic dip needs a cst_af above 0. */
int64_t gate_dip_mv(const struct tcon_config *config);

/* The gate driver's start pins, STV and the dip's, for a line that lies so far after STV. */
uint32_t gate_dip_start_pins(const struct tcon_config *config, int32_t lines_since_stv);

#endif
