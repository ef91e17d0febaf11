/* What the source driver and the VCOM supply put on the glass. */
#ifndef PANEL_SOLVER_DRIVE_H
#define PANEL_SOLVER_DRIVE_H

#include "solver/circuit/constants.h"
#include "solver/inputs.h"

struct drive {
    const struct constants *constants;
    const struct waveform *waveform; /* NULL before the first latch */
    const uint16_t *levels;
    double moved_v; /* the most by which an output has moved since the strips last heard */
    uint32_t selects;
    bool shorted;
    float common_v, offset_v, reference_gain;
    float rails_ride_v; /* by which VCOM's swing has lifted the gate rails */
    double age_us;      /* since the latch */
};

struct drive drive_at_rest(const struct constants *constants);
void drive_latch(struct drive *drive, const struct waveform *waveform, const uint16_t *levels,
                 float offset_v);
void drive_set_reference_gain(struct drive *drive, float gain);
void drive_set_selects(struct drive *drive, uint32_t selects);
void drive_set_shorted(struct drive *drive, bool shorted);
void drive_set_common(struct drive *drive, float vcom_v, float swung_v);

/* The outputs have moved by up to so much, without a pin change. */
void drive_move(struct drive *drive, double size_v);
void drive_note_sent(struct drive *drive);
void drive_pass_time(struct drive *drive, double duration_us);

/* The selects whose lines do not float. */
static inline uint32_t drive_connected(const struct drive *drive)
{
    if (drive->shorted) {
        return (1U << drive->constants->demux) - 1;
    }
    return drive->waveform ? drive->selects : 0;
}

/* The voltage against ground that the levels count from. */
static inline float drive_middle_v(const struct drive *drive)
{
    return drive->constants->middle_v + drive->offset_v;
}

/* The same, against the common electrode. */
static inline float drive_base_v(const struct drive *drive)
{
    return drive_middle_v(drive) - drive->common_v;
}

#endif
