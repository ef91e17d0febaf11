/* Sends a level beyond the one wanted, so that the crystal gets there within a frame. */
#ifndef TCON_OVERDRIVE_H
#define TCON_OVERDRIVE_H

#include <tconsim/tcon_config.h>

struct overdrive;

size_t overdrive_memory_bytes(const struct tcon_config *config);

/* `memory` is aligned to 4. Every sub-pixel starts as black. */
struct overdrive *overdrive_init(const struct tcon_config *config, void *memory);

void overdrive_row(struct overdrive *overdrive, uint32_t row, uint8_t *levels);
void overdrive_note_black(struct overdrive *overdrive, uint32_t row);

#endif
