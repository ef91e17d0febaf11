/* Finds the frames that mix two pictures, because the firmware drew into the buffer on show. Such a
 * frame has rows with the new pixels on the glass, and earlier rows that were scanned too soon to
 * get theirs. */
#ifndef PANEL_METER_TEARING_H
#define PANEL_METER_TEARING_H

#include "solver/array.h"
#include "video/pictures.h"

#define NO_TEAR (-1)

struct tearing {
    const struct panel_setup *setup;
    struct pictures *pictures;
    /* Of the scan that is under way. */
    uint32_t written_count;
    uint32_t *written; /* the rows, in the order of the scan */
    bool *is_redrawn;  /* by row: its buffer had changed by the time that it was written */
    uint8_t *redrawn;  /* what those rows held then */
    bool has_redrawn_row;
    bool has_stale_row; /* one that changed after it had been written */
};

struct tear {
    int32_t row; /* the first that shows pixels drawn after the frame began, or NO_TEAR */
    bool is_mixed;
};

/* False if memory runs out. Close it either way. */
bool tearing_open(struct tearing *tearing, const struct panel_setup *setup,
                  struct pictures *pictures);
void tearing_close(struct tearing *tearing);

/* Call this once for each row in a scan, as it is written. */
void tearing_note_row(struct tearing *tearing, uint32_t frame, uint32_t row);

/* The array must be drained. */
struct tear tearing_end_scan(struct tearing *tearing, const struct array *array, uint32_t frame);

#endif
