/* The gauge's picture. A GUI library would take its place. */
#ifndef GAUGE_DIAL_H
#define GAUGE_DIAL_H

#include <stdint.h>

#define DIAL_FULL_SCALE 1000

struct dial {
    int32_t width, height; /* pixels */
    int32_t value;         /* 0 to DIAL_FULL_SCALE */
};

/* Paints one row, in RGB565. */
void dial_draw_row(const struct dial *dial, int32_t row, uint16_t *pixels);

#endif
