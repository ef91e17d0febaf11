/* Finds the frames in a capture. */
#ifndef CLI_REPLAY_SCANS_H
#define CLI_REPLAY_SCANS_H

#include "replay/capture.h"

/* From the gate clock that reads a start pulse up to the next. Without a dummy line, row 0's data
 * come before that clock, so each scan begins a little sooner. */
struct scan {
    size_t first, end; /* edges */
    uint64_t duration_ns;
};

/* An array of struct scan: those that start with the backlight on. The last is left out if the
 * capture ends before its last row does. */
GArray *scans_find(const struct capture *capture, const struct panel_setup *setup);

/* Tells the user if the gate clock is not that of `timing`, which is then another panel's. */
void scans_compare_line_time(const struct capture *capture, const struct panel_timing *timing);

#endif
