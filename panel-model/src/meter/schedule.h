/* Which frames the averages cover, and where the run ends. The run is cut into averages, aligned so
 * that the last one ends with the run's last frame. Only this changes run.frames and
 * meter.measure_frames, in the panel's own copy of the setup. */
#ifndef PANEL_METER_SCHEDULE_H
#define PANEL_METER_SCHEDULE_H

#include <tconsim/panel_setup.h>

bool schedule_starts_average(const struct panel_setup *setup, int64_t frame);
bool schedule_ends_average(const struct panel_setup *setup, int64_t frame);
bool schedule_in_last_average(const struct panel_setup *setup, int64_t frame);

/* Whether a frame's picture is one of those to keep. */
bool schedule_keeps_picture(const struct panel_setup *setup, int64_t frame);

void schedule_start(struct panel_setup *setup);

/* These are for when `measured` frames are done, and the next is on the glass. The first adds about
 * so many frames as make `wanted`; false if the run may not grow. The second has the averages cover
 * whole cycles of so many frames, if there is time for that. */
bool schedule_lengthen(struct panel_setup *setup, uint32_t measured, uint32_t wanted);
void schedule_cover(struct panel_setup *setup, uint32_t measured, uint32_t cycle);

#endif
