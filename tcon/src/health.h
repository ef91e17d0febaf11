/* The first failure of a run. Any part of the controller can report one, and every part checks for
 * one before it goes on. */
#ifndef TCON_HEALTH_H
#define TCON_HEALTH_H

#include <tconsim/tcon.h>

#include "log.h"

struct health {
    struct hal *hal;
    enum tcon_status status;
};

static inline bool is_healthy(const struct health *health)
{
    return health->status == TCON_OK;
}

/* Later failures mostly follow from the first, so its status stands. */
static inline void health_note(struct health *health, enum tcon_status status)
{
    health->status = is_healthy(health) ? status : health->status;
}

static inline void health_fail_port(struct health *health, const char *reason)
{
    log_text(health->hal, reason);
    health_note(health, TCON_HAL_FAILED);
}

#endif
