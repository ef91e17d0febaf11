/* The line sequencer: a queue of timed pin programs, with DMA to the source driver. */
#ifndef PANEL_BOARD_SEQUENCER_H
#define PANEL_BOARD_SEQUENCER_H

#include "drivers/module.h"

struct program {
    uint64_t start_ns;
    struct tcon_line_descriptor line;
    struct tcon_step_descriptor steps[TCON_MAX_STEPS];
    struct tcon_load_descriptor loads[TCON_MAX_LOADS];
};

struct sequencer {
    const struct panel_host *host;
    struct module *module;
    struct program queue[TCON_QUEUE_LINES];
    uint32_t source_bus; /* the SOURCE_BUS register */
    uint16_t levels[3 * PANEL_MAX_WIDTH];
    uint32_t head, count;
    uint32_t steps_done, loads_done; /* of the program at the head */
};

/* Queues the line descriptor at the guest's `address`. Writes the line's start to `start_ns`, if it
 * has a valid one. */
enum tcon_queue_result sequencer_queue(struct sequencer *sequencer, uint32_t address,
                                       uint64_t *start_ns);

uint64_t sequencer_next_event_ns(const struct sequencer *sequencer);

/* Does what is due at sequencer_next_event_ns. */
void sequencer_step(struct sequencer *sequencer);

#endif
