#include "meter/photometer.h"

#include <math.h>

#include "array/readout.h"
#include "meter/signals.h"
#include "video/source.h"

#define SAMPLES_IN_FRAME 64.0
#define SPARE_TIME 1.25 /* the frames may run later than the source sent them */

/* A sample has the backlight's mean over its interval, so a fast pulse does not alias. */
static void catch_up(struct photometer *photometer, uint64_t now_ns)
{
    if (photometer->interval_ns > 0 && photometer->level > 0) {
        const double first =
            ((double)photometer->level_since_ns - photometer->start_ns) / photometer->interval_ns;
        const double end = fmin(((double)now_ns - photometer->start_ns) / photometer->interval_ns,
                                PANEL_LIGHT_SAMPLES);

        for (uint32_t at = (uint32_t)fmin(fmax(first, 0), PANEL_LIGHT_SAMPLES); at < end; at++) {
            photometer->backlight[at] +=
                photometer->level * (float)(fmin(at + 1, end) - fmax(at, first));
        }
    }
    photometer->lit_ns += photometer->level * (double)(now_ns - photometer->level_since_ns);
    photometer->level_since_ns = now_ns;
}

void photometer_set_backlight(struct photometer *photometer, uint64_t now_ns, float level)
{
    catch_up(photometer, now_ns);
    photometer->level = level;
}

float photometer_take_backlight(struct photometer *photometer, uint64_t now_ns)
{
    const double duration_ns = (double)(now_ns - photometer->mean_since_ns);

    catch_up(photometer, now_ns);

    const float mean =
        duration_ns > 0 ? (float)(photometer->lit_ns / duration_ns) : photometer->level;

    photometer->lit_ns = 0;
    photometer->mean_since_ns = now_ns;
    return mean;
}

void photometer_start(struct photometer *photometer, struct array *array,
                      const struct panel_setup *setup, struct panel_window window,
                      uint64_t start_ns)
{
    const double longest_s =
        SPARE_TIME * setup->meter.measure_frames * source_longest_frame_s(setup);

    photometer->start_ns = (double)start_ns;
    photometer->interval_ns =
        1e9 * fmax(panel_frame_time_s(&setup->video.timing) / SAMPLES_IN_FRAME,
                   longest_s / PANEL_LIGHT_SAMPLES);
    array_start_light_log(array, (struct panel_span){window.y, window.height}, start_ns,
                          photometer->interval_ns);
}

void photometer_conclude(struct photometer *photometer, struct array *array, uint64_t end_ns,
                         struct panel_figures *figures)
{
    double light[PANEL_LIGHT_SAMPLES];

    if (photometer->interval_ns == 0) {
        return;
    }
    const uint32_t count =
        (uint32_t)fmin(((double)end_ns - photometer->start_ns) / photometer->interval_ns + 1e-3,
                       PANEL_LIGHT_SAMPLES);

    array_read_light_log(array, count, light);
    for (uint32_t at = 0; at < count; at++) {
        light[at] *= photometer->backlight[at];
    }
    if (count >= 2) {
        const struct flicker flicker = signal_flicker(light, count, 1e-9 * photometer->interval_ns);

        figures->flicker_ripple_percent = 100 * signal_contrast(light, count);
        figures->flicker_db = fmax(figures->flicker_db, flicker.jeita_db);
        figures->flicker_contrast_percent =
            fmax(figures->flicker_contrast_percent, 100 * flicker.slow_contrast);
    }
}
