/* Crosstalk-cancelling precharge: precharge.c explains it. */
#ifndef TCON_PRECHARGE_H
#define TCON_PRECHARGE_H

#include <tconsim/tcon_config.h>

/* The first part of a line, which the precharge takes; 0 if it is off. */
uint32_t precharge_ns(const struct tcon_config *config, uint32_t line_ns);

/* POL and the offset pins, for latching the last line's codes again. `last_pol` is the POL that
 * they had, and `subtracts_vm` says that it is an alternating Vm's turn to be negative. */
uint32_t precharge_pins(const struct tcon_config *config, bool last_pol, bool subtracts_vm);

#endif
