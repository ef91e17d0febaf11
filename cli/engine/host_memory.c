#include "engine/host_memory.h"

#include <glib.h>
#include <tconsim/registers.h>

#define WINDOW_BASE 0x30000000U
#define WINDOW_BYTES 0x10000U

bool host_region_allocate(struct host_region *region, size_t size)
{
    region->bytes = g_try_malloc0(size);
    region->size = region->bytes ? size : 0;
    return region->size == size;
}

void host_memory_clear(struct host_memory *memory)
{
    g_free(memory->sram.bytes);
    g_free(memory->sdram.bytes);
    g_free(memory->picture.bytes);
}

static uint32_t address_in(const struct host_region *region, uint32_t base, const void *pointer)
{
    uintptr_t offset = (uintptr_t)pointer - (uintptr_t)region->bytes;
    return offset < region->size ? base + (uint32_t)offset : 0;
}

uint32_t host_memory_address(struct host_memory *memory, const void *pointer)
{
    uint32_t address = address_in(&memory->sram, TCON_SRAM_BASE, pointer) |
                       address_in(&memory->sdram, TCON_SDRAM_BASE, pointer) |
                       address_in(&memory->picture, TCON_PICTURE_BASE, pointer);
    if (address != 0 || !pointer) {
        return address;
    }
    uint32_t window = memory->next_window++ % HOST_WINDOWS;
    memory->windows[window] = pointer;
    return WINDOW_BASE + window * WINDOW_BYTES;
}

static uint8_t *map_in(const struct host_region *region, uint32_t offset, uint32_t bytes)
{
    return offset < region->size && bytes <= region->size - offset ? region->bytes + offset : NULL;
}

uint8_t *host_memory_map(struct host_memory *memory, uint32_t address, uint32_t bytes, bool write)
{
    if (address >= TCON_PICTURE_BASE) {
        return map_in(&memory->picture, address - TCON_PICTURE_BASE, bytes);
    }
    if (address >= TCON_SDRAM_BASE) {
        return map_in(&memory->sdram, address - TCON_SDRAM_BASE, bytes);
    }
    uint32_t window = (address - WINDOW_BASE) / WINDOW_BYTES;
    if (window < HOST_WINDOWS && memory->windows[window] && !write) {
        struct host_region region = {(uint8_t *)memory->windows[window], WINDOW_BYTES};
        return map_in(&region, address % WINDOW_BYTES, bytes);
    }
    return map_in(&memory->sram, address - TCON_SRAM_BASE, bytes);
}
