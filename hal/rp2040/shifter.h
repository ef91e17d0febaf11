/* Queues the lines' loads, and hands them to the bus machine one at a time. */
#ifndef HAL_RP2040_SHIFTER_H
#define HAL_RP2040_SHIFTER_H

#include "bus_program.h"

/* A line's loads are still needed after the player has freed the line's place, so there is room for
 * the loads of two more lines. */
#define SHIFTER_PLACES ((HAL_MIN_QUEUE_LINES + 2) * HAL_MAX_LOADS)

struct shifter_load {
    const uint8_t *even; /* output 0's code */
    uint32_t latch_ns;
    int16_t odd; /* from there to output 1's */
    uint8_t stride;
};

/* What the next line's loads have to wait for. */
struct shifter_plan {
    uint32_t pins;
    uint32_t latch_ns, shifted_ns; /* of the last load */
    uint32_t free_ns;              /* when its latch lets the next begin */
    uint32_t load_count;           /* of the last line */
};

struct shifter {
    struct bus_machine machine;
    uint32_t outputs, channel;
    uint32_t shift_ns, gather_ns; /* for one load */
    /* Written by the caller's thread. */
    struct shifter_plan queued, prepared;
    volatile uint32_t next_to_fill;
    /* Written by the interrupt. */
    volatile uint32_t next_to_send;
    uint32_t sent_latch_ns;
    struct shifter_load loads[SHIFTER_PLACES];
    uint8_t gathered[HAL_RP2040_MAX_GATHERED_OUTPUTS];
};

/* `handler` must call shifter_interrupt. */
void shifter_start(struct shifter *shifter, const struct hal_rp2040_board *board, uint32_t cycle_ns,
                   void (*handler)(void));
void shifter_interrupt(struct shifter *shifter);

/* NULL, or why that cannot be done. */
const char *shifter_set_bus(struct shifter *shifter, const struct hal_source_bus *bus);

/* Copies a line's loads into the next free places, without queueing them. Returns HAL_QUEUED if
 * they can be shifted in time. Set `is_idle` if every line has run: the stored times are then
 * stale, and are ignored. */
enum hal_queue_result shifter_prepare(struct shifter *shifter, const struct hal_line *line,
                                      bool is_idle);

/* Queues the prepared loads. Call it with interrupts masked. */
void shifter_commit(struct shifter *shifter);

#endif
