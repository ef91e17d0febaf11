#ifndef TCON_CONFIG_LOAD_H
#define TCON_CONFIG_LOAD_H

#include <tconsim/tcon.h>

/* If it is not, logs why. */
bool config_is_accepted(struct hal *hal, struct tcon_refusal refusal);

#endif
