/* The video source's built-in test patterns. */
#ifndef TCONSIM_PANEL_PATTERNS_H
#define TCONSIM_PANEL_PATTERNS_H

#include <tconsim/panel_setup.h>

struct panel_pattern_argument {
    const char *name;            /* NULL after the last */
    uint32_t least, most, usual; /* its range and its default */
};

struct panel_pattern_info {
    const char *name;    /* as in video.pattern */
    const char *purpose; /* what it shows, and which fault that reveals */
    struct panel_pattern_argument arguments[PANEL_PATTERN_ARGUMENTS];
};

/* Kinds count from 0. Returns NULL past the last. */
const struct panel_pattern_info *panel_pattern_info(uint32_t kind);

/* The kind that has this name, or the one past the last. */
uint32_t panel_pattern_kind(const char *name);

/* One row of one frame, as R, G, B bytes. */
void panel_pattern_row(const struct panel_pattern *pattern, uint32_t width, uint32_t height,
                       uint32_t frame, uint32_t row, uint8_t *rgb);

#endif
