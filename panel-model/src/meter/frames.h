/* What the meter does at the two ends of a scan: it completes a frame's figures, adds them to the
 * averages, and decides whether the run is over. */
#ifndef PANEL_METER_FRAMES_H
#define PANEL_METER_FRAMES_H

#include "meter/meter.h"

/* Starts to measure the frame that is on the glass, whose holds the new scan will end. */
void meter_start_measuring(struct meter *meter);
void meter_scan_ends(struct meter *meter);

/* Ends the run while the panel sleeps. The frames so far are all that it has. */
void meter_end_asleep(struct meter *meter);

#endif
