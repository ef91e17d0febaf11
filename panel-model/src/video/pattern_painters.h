#ifndef PANEL_VIDEO_PATTERN_PAINTERS_H
#define PANEL_VIDEO_PATTERN_PAINTERS_H

#include <tconsim/panel_patterns.h>

/* One row that is to be painted. */
struct canvas {
    const uint32_t *arguments;
    uint32_t width, height, frame, row;
    uint8_t *rgb;
};

void paint_card(const struct canvas *canvas);

/* False: every frame is like the first. */
bool pattern_moves(const struct panel_pattern *pattern);

#endif
