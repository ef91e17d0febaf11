#include "drivers/supplies.h"

#define RAMP_NS 500000U
#define HOLD_UP_NS 5000000U

static bool fails(const struct supplies *supplies, uint32_t rail, enum panel_rail_failure failure)
{
    return supplies->faults->rail == rail && supplies->faults->rail_failure == failure;
}

static bool ramping(const struct supplies *supplies, uint32_t rail)
{
    return supplies->ramps >> rail & 1 &&
           supplies->monitor->now_ns - supplies->switched_ns[rail] < RAMP_NS;
}

static uint64_t drop_ns(const struct supplies *supplies, uint32_t rail)
{
    return supplies->switched_ns[rail] + (uint64_t)(supplies->faults->rail_drop_s * 1e9);
}

static bool has_risen(const struct supplies *supplies, uint32_t rail)
{
    return supplies->enabled >> rail & 1 && !ramping(supplies, rail) &&
           !fails(supplies, rail, PANEL_RAIL_NEVER_RISES);
}

static bool is_good(const struct supplies *supplies, uint32_t rail)
{
    if (supplies->enabled >> rail & 1) {
        return has_risen(supplies, rail) && !(fails(supplies, rail, PANEL_RAIL_DROPS) &&
                                              supplies->monitor->now_ns >= drop_ns(supplies, rail));
    }
    if (fails(supplies, rail, PANEL_RAIL_NEVER_FALLS)) {
        return supplies->ever_enabled >> rail & 1;
    }
    return ramping(supplies, rail);
}

static bool may_switch(const struct supplies *supplies, uint32_t rail, bool on)
{
    if (on) {
        return rail == 0 || has_risen(supplies, rail - 1);
    }
    return rail + 1 == TCON_RAIL_COUNT ||
           (!(supplies->enabled >> (rail + 1) & 1) && !ramping(supplies, rail + 1));
}

/* A rail has failed when it does not follow its enable, and is not merely on its way. */
bool supplies_have_failed(const struct supplies *supplies)
{
    const uint32_t rail = supplies->faults->rail % TCON_RAIL_COUNT;

    return supplies->had_failed ||
           (!ramping(supplies, rail) && is_good(supplies, rail) != (supplies->enabled >> rail & 1));
}

void supplies_switch(struct supplies *supplies, uint32_t pins)
{
    supplies->had_failed = supplies_have_failed(supplies);
    for (uint32_t rail = 0; rail < TCON_RAIL_COUNT; rail++) {
        const bool on = pins & TCON_PIN_RAIL(rail);

        if (on != (supplies->enabled >> rail & 1)) {
            if (!may_switch(supplies, rail, on)) {
                VIOLATE(supplies->monitor, RAIL_ORDER);
            }
            const uint32_t ramps = on || is_good(supplies, rail);

            supplies->ramps = (supplies->ramps & ~(1U << rail)) | ramps << rail;
            supplies->enabled ^= 1U << rail;
            supplies->ever_enabled |= 1U << rail;
            supplies->switched_ns[rail] = supplies->monitor->now_ns;
        }
    }
}

uint32_t supplies_power_good(const struct supplies *supplies)
{
    uint32_t good = 0;

    for (uint32_t rail = 0; rail < TCON_RAIL_COUNT; rail++) {
        good |= is_good(supplies, rail) ? TCON_INPUT_POWER_GOOD(rail) : 0;
    }
    return good;
}

uint64_t supplies_usable_until_ns(const struct supplies *supplies)
{
    const uint32_t rail = supplies->faults->rail % TCON_RAIL_COUNT;

    return fails(supplies, rail, PANEL_RAIL_DROPS) ? drop_ns(supplies, rail) + HOLD_UP_NS
                                                   : UINT64_MAX;
}

bool supplies_usable(const struct supplies *supplies)
{
    for (uint32_t rail = 0; rail < TCON_RAIL_COUNT; rail++) {
        if (!has_risen(supplies, rail)) {
            return false;
        }
    }
    return supplies->monitor->now_ns < supplies_usable_until_ns(supplies);
}
