/* Gives the natively compiled firmware's memory the 32-bit addresses that the panel's DMA takes. */
#ifndef CLI_ENGINE_HOST_MEMORY_H
#define CLI_ENGINE_HOST_MEMORY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define HOST_WINDOWS 64U

struct host_region {
    uint8_t *bytes;
    size_t size;
};

struct host_memory {
    struct host_region sram, sdram, picture;
    /* Anything else, such as the stack, is read through windows that are reused in turn. */
    const void *windows[HOST_WINDOWS];
    uint32_t next_window;
};

bool host_region_allocate(struct host_region *region, size_t size);
void host_memory_clear(struct host_memory *memory);

uint32_t host_memory_address(struct host_memory *memory, const void *pointer);
uint8_t *host_memory_map(struct host_memory *memory, uint32_t address, uint32_t bytes, bool write);

#endif
