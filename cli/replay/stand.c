#include "replay/stand.h"

#include <errno.h>
#include <tconsim/hal_sequencer.h>
#include <tconsim/tcon.h>

#define RAIL_STEP_NS UINT64_C(1000000)

static uint32_t read_register(void *panel, uint32_t offset)
{
    uint32_t value = 0;
    panel_read(panel, 0, offset, &value);
    return value;
}

static void write_register(void *panel, uint32_t offset, uint32_t value)
{
    panel_write(panel, 0, offset, value);
}

/* Nothing here uses DMA. */
static uint32_t no_address(void *context G_GNUC_UNUSED, const void *memory G_GNUC_UNUSED)
{
    return 0;
}

static void stage_levels(struct panel *panel, const struct tcon_config *config)
{
    struct hal_host_bus bus = {panel, read_register, write_register, NULL, no_address};
    struct hal hal;
    hal_sequencer_init(&hal, &bus);
    tcon_stage_levels(&hal, config);
}

struct panel *stand_create(const struct panel_setup *setup, const struct tcon_config *config,
                           const struct panel_host *host, const char *folder, uint32_t rails,
                           GError **error)
{
    g_autofree struct panel_setup *own = g_memdup2(setup, sizeof *setup);
    if (own->video.source == PANEL_SOURCE_VIDEO) {
        own->video.source = PANEL_SOURCE_RGB888;
    }
    own->run.watchdog_instructions = 0;
    if (rails) { /* the capture begins after the power-up */
        own->driver.settle_s = 0;
    }
    own->faults = (struct panel_faults){0};
    struct panel *panel = panel_create(own, host, folder);
    if (!panel) {
        fail(error, STATUS_MACHINE, "cannot set the panel up: %s", g_strerror(errno));
        return NULL;
    }
    stage_levels(panel, config);
    for (uint32_t count = 1; count <= TCON_RAIL_COUNT; count++) {
        panel_drive(panel, count * RAIL_STEP_NS, rails & (TCON_PIN_RAIL(count) - 1), 0);
    }
    panel_drive(panel, STAND_READY_NS - 2 * RAIL_STEP_NS, rails | TCON_PIN_LEVELS_LOAD, 0);
    panel_drive(panel, STAND_READY_NS - RAIL_STEP_NS, rails, 0);
    return panel;
}
