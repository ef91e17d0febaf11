/* The four rails, and the order that the driver ICs need them in. */
#ifndef PANEL_DRIVERS_SUPPLIES_H
#define PANEL_DRIVERS_SUPPLIES_H

#include <tconsim/pins.h>

#include "drivers/monitor.h"

struct supplies {
    const struct panel_faults *faults;
    struct monitor *monitor;
    uint32_t enabled; /* bit n for rail n */
    uint32_t ever_enabled;
    bool had_failed; /* by the time of an earlier switch */
    uint32_t ramps;  /* since its last switch; a rail that was not up has nowhere to fall from */
    uint64_t switched_ns[TCON_RAIL_COUNT];
};

void supplies_switch(struct supplies *supplies, uint32_t pins);

/* Whether the failure that the bench asks for has happened by now. */
bool supplies_have_failed(const struct supplies *supplies);

/* TCON_INPUT_POWER_GOOD bits. */
uint32_t supplies_power_good(const struct supplies *supplies);

/* Whether the drivers can work now. A rail that fails holds up for a few milliseconds. */
bool supplies_usable(const struct supplies *supplies);

/* When a failing rail will have run down, while all are enabled; UINT64_MAX if none fails. */
uint64_t supplies_usable_until_ns(const struct supplies *supplies);

#endif
