#include "spot.h"

#include <math.h>

/* 18 mm on a 7-inch panel, and 36 mm on a large television, which is what flicker probes see. */
#define SPOT_PIXELS 96U

/* A hard edge would cut through a pattern of polarities, and see more of one than of the other. */
static struct spot_axis centred(uint32_t length)
{
    return length > SPOT_PIXELS
               ? (struct spot_axis){{(length - SPOT_PIXELS) / 2, SPOT_PIXELS}, true}
               : (struct spot_axis){{0, length}, false};
}

static struct spot_axis clipped(uint32_t first, uint32_t count, uint32_t length)
{
    first = first < length ? first : length;
    return (struct spot_axis){{first, count < length - first ? count : length - first}, false};
}

struct spot spot_of(const struct panel_setup *setup)
{
    const struct panel_timing *timing = &setup->video.timing;
    const struct panel_window *window = &setup->meter.window;

    if (window->width == 0) {
        return (struct spot){centred(timing->hactive), centred(timing->vactive)};
    }
    return (struct spot){clipped(window->x, window->width, timing->hactive),
                         clipped(window->y, window->height, timing->vactive)};
}

float spot_weight(const struct spot_axis *axis, uint32_t pixel)
{
    const uint32_t place = pixel - axis->span.first;
    const double count = axis->span.count;

    if (place >= axis->span.count) {
        return 0;
    }
    return (float)((axis->is_soft ? 1 - cos(2 * M_PI * (place + 0.5) / count) : 1) / count);
}
