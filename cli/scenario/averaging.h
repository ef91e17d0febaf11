/* The frames that the meter's averages cover. */
#ifndef CLI_SCENARIO_AVERAGING_H
#define CLI_SCENARIO_AVERAGING_H

#include "scenario/scenario.h"

/* The number of frames after which everything repeats. */
struct cycle {
    uint64_t drive_frames; /* polarity, dither, demux order and frame length */
    uint64_t whole_frames; /* those and the picture; 0 if the picture never repeats */
};

struct cycle averaging_cycle(const struct scenario *scenario);

/* Works out what the meter's keys leave to `auto`. */
void averaging_derive(struct scenario *scenario);

#endif
