/* What a controller holds. controller.c runs it, and requests.c uses only the first two members. */
#ifndef TCON_CONTROLLER_H
#define TCON_CONTROLLER_H

#include "power.h"
#include "scan.h"

enum stage {
    STAGE_POWERING_UP,
    STAGE_SCANNING,
    STAGE_DARK, /* the backlight is off, and the scan goes on through a long off-delay */
    STAGE_POWERING_DOWN,
    STAGE_ASLEEP,
    STAGE_STANDBY,
    STAGE_ENDED,
};

struct tcon {
    const struct tcon_config *config;
    struct mailbox mailbox;
    enum stage stage;
    enum stage after_power_down;
    uint32_t due_ns;
    struct health health;
    struct power power;
    struct scan scan;
};

#endif
