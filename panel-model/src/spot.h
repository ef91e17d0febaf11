/* The part of the glass that the meter's photodetector sees. */
#ifndef PANEL_SPOT_H
#define PANEL_SPOT_H

#include <tconsim/panel_setup.h>

/* One direction of the spot, in pixels. */
struct spot_axis {
    struct panel_span span;
    bool is_soft; /* its weight falls towards its ends */
};

struct spot {
    struct spot_axis across, down;
};

/* The meter's window if the setup has one, and otherwise a spot at the centre. */
struct spot spot_of(const struct panel_setup *setup);

/* The weights add up to 1, and are 0 outside the span. */
float spot_weight(const struct spot_axis *axis, uint32_t pixel);

#endif
