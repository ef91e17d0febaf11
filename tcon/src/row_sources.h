/* Rows as R, G, B bytes, before they become codes. */
#ifndef TCON_ROW_SOURCES_H
#define TCON_ROW_SOURCES_H

#include <tconsim/tcon_config.h>

/* Without padding. */
size_t frame_buffer_row_bytes(const struct tcon_config *config);

void row_from_frame_buffer(const struct tcon_config *config, const uint8_t *pixels, uint8_t *rgb);
void row_from_fallback(const struct tcon_config *config, uint8_t *rgb);

/* Reverses the order of the pixels, but not of the colours in each. */
void row_mirror(const struct tcon_config *config, uint8_t *rgb);

/* Puts the sub-pixels in the order in which the glass and its source driver take them. */
void row_arrange_for_glass(const struct tcon_config *config, uint8_t *rgb);

#endif
