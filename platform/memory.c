/* The board's memory. */
#include <tconsim/board.h>

#include "layout.h"

#define ALIGNMENT 8U

struct pool {
    uintptr_t next, end;
};

static void *take(struct pool *pool, size_t bytes)
{
    if (bytes > pool->end - pool->next) {
        return NULL;
    }
    void *memory = (void *)pool->next;
    pool->next += (bytes + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    return memory;
}

void *board_memory(size_t bytes)
{
    static struct pool sram = {(uintptr_t)board_heap_end, TCON_SRAM_BASE + TCON_SRAM_BYTES};
    static struct pool sdram = {TCON_SDRAM_BASE, TCON_PICTURE_BASE};
    void *memory = take(&sram, bytes);

    return memory != NULL ? memory : take(&sdram, bytes);
}

size_t board_stack_used_bytes(void)
{
    const uint32_t *word = board_stack_start;

    while (word < board_stack_end && *word == STACK_PAINT) {
        word++;
    }
    return (uintptr_t)board_stack_end - (uintptr_t)word;
}
