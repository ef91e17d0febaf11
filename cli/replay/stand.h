/* A panel with no firmware, for captured pins to drive. */
#ifndef CLI_REPLAY_STAND_H
#define CLI_REPLAY_STAND_H

#include "replay/capture.h"
#include "scenario/scenario.h"

/* By this time the panel is ready for the capture's first edge. */
#define STAND_READY_NS UINT64_C(10000000)

#define BUS_WIRE(name) BUS_WIRES(TCON_BUS_##name)
#define GATE_WIRES (TCON_PIN_GATE_START | TCON_PIN_GATE_CLOCK | TCON_PIN_GATE_ENABLE)

/* The demux selects that the panel has. */
static inline wire_set select_wires(const struct panel_setup *setup)
{
    const uint32_t demux = setup->circuit.demux;
    return demux > 1 ? ((UINT64_C(1) << demux) - 1) << TCON_SELECT_SHIFT : 0;
}

/* Supplies what came before the capture: raises `rails`, and loads the analog levels of `config`.
 * Frames are numbered by the scans that start with the backlight on. */
struct panel *stand_create(const struct panel_setup *setup, const struct tcon_config *config,
                           const struct panel_host *host, const char *folder, uint32_t rails,
                           GError **error);

#endif
