/* The state machine that shifts one load into the source driver, and then waits for its latch. */
#ifndef HAL_RP2040_BUS_PROGRAM_H
#define HAL_RP2040_BUS_PROGRAM_H

#include <hardware/pio.h>
#include <tconsim/hal_rp2040.h>

struct bus_machine {
    PIO pio;
    uint32_t index, cycle_ns;
    const struct hal_rp2040_board *board;
    uint8_t origin, length; /* of its program */
    bool waits_for_latch;
};

/* Claims the machine, and gives it the bus's pads. */
struct bus_machine bus_machine_claim(const struct hal_rp2040_board *board, uint32_t cycle_ns);

/* NULL, or why the machine cannot drive this bus. */
const char *bus_program_check(const struct bus_machine *machine, const struct hal_source_bus *bus);

/* Replaces the program, which takes a code from each word of its FIFO. Returns the nanoseconds from
 * the latch, or from a load's first code if that comes later, to the end of that load. */
uint32_t bus_program_start(struct bus_machine *machine, const struct hal_source_bus *bus);

/* Gives up a load that still waits for its latch, if there is one. DMA must have ended. */
void bus_program_drop_load(const struct bus_machine *machine);

#endif
