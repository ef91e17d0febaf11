#include "replay/fit.h"

#include <tconsim/pins.h>

#include "replay/stand.h"

void fit_drivers(struct panel_setup *setup, struct capture *capture)
{
    const wire_set spare = capture->moved & BUS_WIRES(~panel_bus_wires(&setup->driver.bus));
    if (capture->tied_high & TCON_PIN_GATE_ENABLE && !setup->gate.lacks_enable) {
        notice("GATE_ENABLE is tied high, so the gate driver is taken as with gate.enable = none");
        setup->gate.lacks_enable = true;
    }
    capture->known |= setup->gate.lacks_enable ? TCON_PIN_GATE_ENABLE : 0;
    if (spare) {
        g_autofree char *names = pin_map_list_wires(spare);
        notice("the source driver has no pins for %s: see source.codes_per_clock, source.polarity "
               "and source.data_inversion",
               names);
    }
}

/* The same bits of every lane's code. */
static wire_set code_wires(const struct panel_source_bus *bus, uint64_t bits)
{
    uint64_t wires = 0;
    for (uint32_t lane = 0; lane < bus->lanes; lane++) {
        wires |= bits << TCON_BUS_CODE_SHIFT(lane);
    }
    return BUS_WIRES(wires);
}

static wire_set wanted_bus_wires(const struct panel_source_driver *driver)
{
    const struct panel_source_bus *bus = &driver->bus;
    const wire_set unused = code_wires(bus, TCON_BUS_CODE & ~0U << driver->bits) |
                            (bus->polarity == PANEL_POLARITY_PER_CODE ? 0 : BUS_WIRE(NEGATIVE));
    return BUS_WIRES(panel_bus_wires(bus)) & ~unused;
}

bool fit_allows_picture(const struct panel_setup *setup, const struct tcon_config *config,
                        const struct capture *capture)
{
    const wire_set needed = GATE_WIRES | TCON_PIN_SOURCE_LATCH | select_wires(setup) |
                            BUS_WIRE(START) | BUS_WIRE(CLOCK) |
                            code_wires(&setup->driver.bus, 1U << (setup->driver.bits - 1));
    const wire_set wanted =
        wanted_bus_wires(&setup->driver) | TCON_PIN_SOURCE_POLARITY |
        (config->common_swing_mv ? TCON_PIN_COMMON_HIGH : 0) |
        (config->gate != TCON_GATE_TWO_LEVEL ? TCON_PIN_GATE_DIP : 0) |
        (config->precharge_vm_mv ? TCON_PIN_SOURCE_OFFSET | TCON_PIN_SOURCE_OFFSET_NEGATIVE : 0);
    const bool has_needed = capture_has(capture, needed);
    g_autofree char *lacking = pin_map_list_wires((has_needed ? wanted : needed) & ~capture->known);
    if (*lacking) {
        notice("without %s, %s", lacking,
               has_needed ? "the picture is drawn as if they were low" : "there is no picture");
    }
    return has_needed;
}
