/* A seeded stream of register accesses, DMA addresses and line programs, for guest and host. */
#ifndef RANDOM_ACCESSES_H
#define RANDOM_ACCESSES_H

#include <stdint.h>

#include <tconsim/registers.h>

/* The end of SDRAM, so that a range which leaves the arena also leaves the memory. */
#define ARENA_BYTES 0x10000U
#define ARENA_BASE (TCON_SDRAM_BASE + TCON_SDRAM_BYTES - ARENA_BYTES)

/* The machine under test provides these. */
uint32_t machine_read(uint32_t offset);
void machine_write(uint32_t offset, uint32_t value);
void machine_sleep(uint32_t duration_ns);

/* Prints how far into the panel the accesses got. */
void make_random_accesses(uint8_t *arena, uint32_t seed, uint32_t count);

#endif
