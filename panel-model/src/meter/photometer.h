/* The light of the meter's window from moment to moment, over the frames that are averaged last. */
#ifndef PANEL_METER_PHOTOMETER_H
#define PANEL_METER_PHOTOMETER_H

#include <tconsim/panel_results.h>

#include "array/array.h"

struct photometer {
    float level; /* of the backlight, from 0 to 1 */
    uint64_t level_since_ns;
    double lit_ns; /* the level's integral, since the mean was last taken */
    uint64_t mean_since_ns;

    double start_ns, interval_ns; /* of the samples; the interval is 0 until they start */
    float backlight[PANEL_LIGHT_SAMPLES];
};

void photometer_set_backlight(struct photometer *photometer, uint64_t now_ns, float level);

/* The backlight's mean level since the last call. */
float photometer_take_backlight(struct photometer *photometer, uint64_t now_ns);

void photometer_start(struct photometer *photometer, struct array *array,
                      const struct panel_setup *setup, struct panel_window window,
                      uint64_t start_ns);

/* Adds what the samples up to `end_ns` show to the flicker figures. Every hold that began before
 * then must have ended. */
void photometer_conclude(struct photometer *photometer, struct array *array, uint64_t end_ns,
                         struct panel_figures *figures);

#endif
