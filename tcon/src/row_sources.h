/* Rows that do not come from the video input, as R, G, B bytes. */
#ifndef TCON_ROW_SOURCES_H
#define TCON_ROW_SOURCES_H

#include <tconsim/tcon_config.h>

void row_from_frame_buffer(const struct tcon_config *config, const void *frame_buffer, uint32_t row,
                           uint8_t *rgb);
void row_from_fallback(const struct tcon_config *config, uint8_t *rgb);

#endif
