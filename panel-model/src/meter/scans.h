#ifndef PANEL_METER_SCANS_H
#define PANEL_METER_SCANS_H

#include "meter/frames.h"

/* Call this when the gate driver's token reaches row 0. */
void meter_scan_begins(struct meter *meter);

/* While it is paused, up to the next scan, a frame buffer's frames do not count as overdue. */
void meter_set_paused(struct meter *meter, bool is_paused);

/* When the next frame will have waited too long for its scan. The glass is then measured as it
 * stands, by meter_time_out. */
uint64_t meter_deadline_ns(const struct meter *meter);
void meter_time_out(struct meter *meter);

#endif
