/* How long a run is, and the frames that the meter's averages cover. */
#ifndef CLI_SCENARIO_AVERAGING_H
#define CLI_SCENARIO_AVERAGING_H

#include "scenario/scenario.h"

/* The number of frames after which everything repeats. */
struct cycle {
    uint64_t quick_frames; /* polarity, dither, demux order and frame length */
    uint64_t swap_frames;  /* those, with one swap of the phase */
    uint64_t drive_frames; /* and with the swap back */
    uint64_t whole_frames; /* those and the picture; 0 if the picture never repeats */
};

struct cycle averaging_cycle(const struct scenario *scenario);

/* The frame in which a pattern such as `step` changes; 0 if it is no such pattern. */
uint32_t averaging_change_frame(const struct scenario *scenario);

/* An estimate, from the crystal's speed, of the frames that the glass takes to follow a picture. */
uint32_t averaging_start_up_frames(const struct panel_setup *setup, bool is_still);

/* Works out what run.frames and the meter's keys leave to `auto`. */
void averaging_derive(struct scenario *scenario);

#endif
