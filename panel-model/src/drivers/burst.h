/* One load as the sequencer puts it on the data bus. */
#ifndef PANEL_DRIVERS_BURST_H
#define PANEL_DRIVERS_BURST_H

#include <stdbool.h>

#include <tconsim/registers.h>

struct burst_format {
    uint32_t lanes, lead_clocks;
    bool falling_edge, waits_for_latch;
};

struct burst {
    struct burst_format format;
    const uint16_t *levels;
    uint32_t count;
    uint32_t start_clocks; /* at least 1 */
};

/* From the register SOURCE_BUS. */
struct burst_format burst_format_of(uint32_t source_bus);

/* The bytes that a load reads, and the levels that it makes of them. */
uint32_t burst_load_bytes(const struct tcon_load_descriptor *load, uint32_t outputs);
void burst_gather(uint16_t *levels, const struct tcon_load_descriptor *load, const uint8_t *codes,
                  uint32_t count);

uint32_t burst_clocks(const struct burst *burst);

/* The bus during one clock, with the clock's own bit low. */
uint64_t burst_word(const struct burst *burst, uint32_t clock);

#endif
