/* Which techniques and timings the driver ICs allow. */
#ifndef TCON_DRIVER_CHECK_H
#define TCON_DRIVER_CHECK_H

#include <tconsim/tcon_config.h>

/* Call this only for a configuration that has passed every other check. */
struct tcon_refusal driver_check(const struct tcon_config *config);

#endif
