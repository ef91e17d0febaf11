/* How the expected picture changes from frame to frame: as a whole, and in each tile. This tells
 * what stands still from what moves by, and both from what blinks. */
#ifndef PANEL_METER_RHYTHM_H
#define PANEL_METER_RHYTHM_H

#include <tconsim/panel_results.h>

#define RHYTHM_REMEMBERED_FRAMES (4U * PANEL_MAX_MEASURE_FRAMES)

struct rhythm {
    uint32_t width, tile_count;
    uint32_t frames, still_frames;
    uint64_t *sums;   /* of each tile's input: a ring of PANEL_LONGEST_BLINK_FRAMES + 1 frames */
    uint8_t *matches; /* by cycle and tile: frames in a row that equalled the one a cycle before */
    uint64_t whole_sums[RHYTHM_REMEMBERED_FRAMES]; /* a ring */
};

/* False if memory runs out. Close it either way. */
bool rhythm_open(struct rhythm *rhythm, const struct panel_timing *timing);
void rhythm_close(struct rhythm *rhythm);

/* Rows may come in any order. `lighting` changes when the backlight's brightness does. */
void rhythm_add_row(struct rhythm *rhythm, uint32_t row, const uint8_t *input);
void rhythm_end_frame(struct rhythm *rhythm, uint64_t lighting);

/* For how many of the last frames the whole input has repeated in this cycle; 0 if it has not. */
uint32_t rhythm_repeating_frames(const struct rhythm *rhythm, uint32_t cycle);

/* The common cycle, up to `most`, of the tiles whose even and odd frames keep differing; or 0. */
uint32_t rhythm_blink_frames(const struct rhythm *rhythm, uint32_t most);

/* Writes 1 for each tile that is in passing over averages of so many frames, and 0 for the others.
 * Returns the count of the former. */
uint32_t rhythm_mark_passing(const struct rhythm *rhythm, uint32_t frames, uint8_t *marks);

#endif
