/* What the gauge asks of its board. On the bench, platform/ has a header of this name. */
#ifndef PICO_BOARD_METER_H
#define PICO_BOARD_METER_H

#include <tconsim/tcon.h>

/* From `tconsim export`. */
extern const uint8_t panel_image[];
extern const size_t panel_image_bytes;
#define TCON_CONFIG_BASE panel_image
#define TCON_CONFIG_BYTES panel_image_bytes

#define board_expect_frame NULL /* real glass has no meter */

/* NULL: the port refused the wiring. */
struct hal *board_open_hal(void);

/* Lends memory for good, aligned to 8. NULL: there is too little. */
void *board_memory(size_t bytes);

/* On this core a row of the dial takes several lines to draw, which is too long between two steps.
 * So the first call hands the stepping to a timer's interrupt, and later ones only report on it. */
bool board_step(struct tcon *tcon, uint32_t *due_ns);
#define tcon_step board_step

#endif
